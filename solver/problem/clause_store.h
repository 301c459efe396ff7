// The problem's clauses, by the index of their arrival.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "formats/clause.h"

namespace xnfkit::solver {

using ClauseIndex = uint32_t;

class ClauseStore {
 public:
  // The first clauses, which have the ids 1, 2, ... and are not copied.
  void Borrow(const ClauseList& input) {
    borrowed_ = &input;
    borrowed_count_ = static_cast<ClauseIndex>(input.size());
    states_.resize(input.size());
  }
  void Add(ClauseId id, ClauseView clause) {
    owned_.Add(clause);
    owned_ids_.push_back(id);
    states_.push_back(State::kOpen);
  }
  // Either way the clause counts as removed, and can still be read. One that the units satisfy is
  // *settled*: it stays in the proof, and can still be part of a gate.
  void Settle(ClauseIndex index) { states_[index] = State::kSettled; }
  void Remove(ClauseIndex index) { states_[index] = State::kGone; }
  // Drops the removed clauses that are not borrowed, which changes the others' indices.
  void Compact() {
    const ClauseList clauses = std::exchange(owned_, {});
    const std::vector<ClauseId> ids = std::exchange(owned_ids_, {});
    const std::vector<State> states(states_.begin() + borrowed_count_, states_.end());
    states_.resize(borrowed_count_);
    for (size_t index = 0; index < ids.size(); ++index) {
      if (states[index] == State::kOpen) Add(ids[index], clauses[index]);
    }
  }

  ClauseIndex size() const { return static_cast<ClauseIndex>(states_.size()); }
  ClauseView operator[](ClauseIndex index) const {
    return index < borrowed_count_ ? (*borrowed_)[index] : owned_[index - borrowed_count_];
  }
  ClauseId id(ClauseIndex index) const {
    return index < borrowed_count_ ? ClauseId{index} + 1 : owned_ids_[index - borrowed_count_];
  }
  bool is_removed(ClauseIndex index) const { return states_[index] != State::kOpen; }
  bool is_gone(ClauseIndex index) const { return states_[index] == State::kGone; }

 private:
  enum class State : uint8_t { kOpen, kSettled, kGone };

  const ClauseList* borrowed_ = nullptr;
  ClauseIndex borrowed_count_ = 0;
  ClauseList owned_;
  std::vector<ClauseId> owned_ids_;
  std::vector<State> states_;
};

}  // namespace xnfkit::solver
