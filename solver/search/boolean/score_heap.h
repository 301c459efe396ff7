// VSIDS: atoms in a heap by a score that recent conflicts dominate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/core/literal.h"

namespace xnfkit::solver::boolean {

class ScoreHeap {
 public:
  void AddAtom(double score) {
    scores_.push_back(score);
    positions_.push_back(kAbsent);
    Insert(static_cast<Atom>(scores_.size() - 1));
  }

  bool empty() const { return heap_.empty(); }
  Atom top() const { return heap_[0]; }
  double increment() const { return increment_; }
  double ScoreOf(Atom atom) const { return scores_[atom]; }

  void Insert(Atom atom) {
    if (positions_[atom] != kAbsent) return;
    heap_.push_back(atom);
    SiftUp(atom, heap_.size() - 1);
  }
  void Pop() {
    positions_[top()] = kAbsent;
    const Atom last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) SiftDown(last);
  }
  void Bump(Atom atom) {
    scores_[atom] += increment_;
    if (positions_[atom] != kAbsent) SiftUp(atom, positions_[atom]);
  }
  void Decay(double factor) {
    increment_ /= factor;
    if (increment_ < kRescaleAbove) return;
    for (double& score : scores_) score /= increment_;
    increment_ = 1;
  }

 private:
  static constexpr uint32_t kAbsent = 0xffffffff;
  static constexpr double kRescaleAbove = 1e150;

  void Place(Atom atom, size_t position) {
    heap_[position] = atom;
    positions_[atom] = static_cast<uint32_t>(position);
  }
  void SiftUp(Atom atom, size_t position) {
    const double score = scores_[atom];
    while (position > 0 && scores_[heap_[(position - 1) / 2]] < score) {
      Place(heap_[(position - 1) / 2], position);
      position = (position - 1) / 2;
    }
    Place(atom, position);
  }
  void SiftDown(Atom atom) {
    const double score = scores_[atom];
    const size_t size = heap_.size();
    size_t position = 0;
    for (size_t child = 1; child < size; child = 2 * position + 1) {
      if (child + 1 < size) child += scores_[heap_[child + 1]] > scores_[heap_[child]] ? 1 : 0;
      if (scores_[heap_[child]] <= score) break;
      Place(heap_[child], position);
      position = child;
    }
    Place(atom, position);
  }

  std::vector<double> scores_;
  std::vector<uint32_t> positions_;
  std::vector<Atom> heap_;
  double increment_ = 1;
};

}  // namespace xnfkit::solver::boolean
