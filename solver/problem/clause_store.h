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
    removed_.resize(input.size());
  }
  void Add(ClauseId id, ClauseView clause) {
    owned_.Add(clause);
    owned_ids_.push_back(id);
    removed_.push_back(0);
  }
  // A removed clause can still be read, and is still in the proof.
  void Remove(ClauseIndex index) { removed_[index] = 1; }
  // Drops the removed clauses that are not borrowed, which changes the others' indices.
  void Compact() {
    const ClauseList clauses = std::exchange(owned_, {});
    const std::vector<ClauseId> ids = std::exchange(owned_ids_, {});
    const std::vector<uint8_t> removed(removed_.begin() + borrowed_count_, removed_.end());
    removed_.resize(borrowed_count_);
    for (size_t index = 0; index < ids.size(); ++index) {
      if (removed[index] == 0) Add(ids[index], clauses[index]);
    }
  }

  ClauseIndex size() const { return static_cast<ClauseIndex>(removed_.size()); }
  ClauseView operator[](ClauseIndex index) const {
    return index < borrowed_count_ ? (*borrowed_)[index] : owned_[index - borrowed_count_];
  }
  ClauseId id(ClauseIndex index) const {
    return index < borrowed_count_ ? ClauseId{index} + 1 : owned_ids_[index - borrowed_count_];
  }
  bool is_removed(ClauseIndex index) const { return removed_[index] != 0; }

 private:
  const ClauseList* borrowed_ = nullptr;
  ClauseIndex borrowed_count_ = 0;
  ClauseList owned_;
  std::vector<ClauseId> owned_ids_;
  std::vector<uint8_t> removed_;
};

}  // namespace xnfkit::solver
