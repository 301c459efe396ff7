// The root formula's clauses, by the index of their arrival.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/clause.h"

namespace xnfkit::solver {

using ClauseIndex = uint32_t;

class ClauseStore {
 public:
  ClauseIndex Add(ClauseId id, ClauseView clause) {
    clauses_.Add(clause);
    ids_.push_back(id);
    removed_.push_back(false);
    return size() - 1;
  }
  // A removed clause can still be read, and is still in the proof.
  void Remove(ClauseIndex index) { removed_[index] = true; }

  ClauseIndex size() const { return static_cast<ClauseIndex>(ids_.size()); }
  ClauseView operator[](ClauseIndex index) const { return clauses_[index]; }
  ClauseId id(ClauseIndex index) const { return ids_[index]; }
  bool is_removed(ClauseIndex index) const { return removed_[index]; }

 private:
  ClauseList clauses_;
  std::vector<ClauseId> ids_;
  std::vector<bool> removed_;
};

}  // namespace xnfkit::solver
