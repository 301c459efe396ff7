// Finds the clauses that have the same linerals up to sign, by a hash that adds over the linerals.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "solver/problem/clause_store.h"

namespace xnfkit::solver {

class ClauseGroups {
 public:
  // The signs of a clause fit in a word.
  static constexpr size_t kMaxWidth = 30;

  using Group = std::span<const ClauseIndex>;

  // Groups of at least two binary clauses, or three wider ones. Hashes may collide.
  explicit ClauseGroups(const ClauseStore& clauses);
  ClauseGroups(const ClauseGroups&) = delete;
  ClauseGroups& operator=(const ClauseGroups&) = delete;

  // In the order of their first clauses, which keeps the formula's locality.
  const std::vector<Group>& groups() const { return groups_; }

 private:
  std::vector<ClauseIndex> members_;
  std::vector<Group> groups_;
};

// Appends each clause to the list of its hash, if there is such a list.
void CollectByHash(const ClauseStore& clauses,
                   FlatHashMap<uint64_t, std::vector<ClauseIndex>>& lists);

}  // namespace xnfkit::solver
