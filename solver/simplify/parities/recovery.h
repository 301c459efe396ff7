// Parity recovery: equations that clauses imply, derived with proof steps. A lineral counts as one
// opaque literal here, and no step relies on a unit, so the order of the steps does not matter.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "solver/core/context.h"
#include "solver/core/linerals.h"
#include "solver/core/results.h"
#include "solver/problem/clause_store.h"

namespace xnfkit::solver {

// Each function appends logged clauses to `parities`, and returns false if it was
// interrupted. RecoverXors then goes on with what is left, and RecoverExactlyOnes starts afresh.

// All 2^(k-1) clauses of an XOR of k linerals are removed in exchange for that XOR; shorter
// clauses may stand in for some. So are the clauses that any other linear clause expands to.
bool RecoverXors(Context& context, ClauseStore& clauses, std::vector<LoggedClause>& parities);

// If binary clauses let at most one lineral of a clause hold, its linerals have an odd sum. These
// sums replace nothing, so they are derived only if `is_worthwhile` says so of them all.
bool RecoverExactlyOnes(Context& context, const ClauseStore& clauses,
                        const std::function<bool(const std::vector<Lineral>&)>& is_worthwhile,
                        std::vector<LoggedClause>& parities);

// Counts hashes in a few bytes apiece, erring only upwards. It turns most clauses away before
// anything is sorted or looked up.
class CountingFilter {
 public:
  explicit CountingFilter(size_t expected) : counts_(std::bit_ceil(2 * expected + 1)) {}

  void Add(uint64_t hash) {
    uint8_t& count = counts_[hash & (counts_.size() - 1)];
    if (count < UINT8_MAX) ++count;
  }
  void Prefetch(uint64_t hash) const { __builtin_prefetch(&counts_[hash & (counts_.size() - 1)]); }
  bool MayReach(uint64_t hash, size_t count) const {
    return counts_[hash & (counts_.size() - 1)] >= std::min<size_t>(count, UINT8_MAX);
  }

 private:
  std::vector<uint8_t> counts_;
};

}  // namespace xnfkit::solver
