// Turns bounds into the problem's limits, and those into clauses once a searcher needs them. The
// clauses that it gives are in the user's variables, and logged.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "common/hash_map.h"
#include "solver/simplify/counters/counter.h"

namespace xnfkit::solver {

class BoundKeeper {
 public:
  BoundKeeper(Context& context, ProblemModel& problem) : context_(context), problem_(problem) {}

  // The formula's bound with that number.
  void AddBound(const Bound& bound, uint64_t number, LoggedClauses& clauses);
  // The same count for equal terms and weights, in whatever order.
  std::shared_ptr<const Count> Share(Count count);
  // A limit without a guard takes the place of looser ones.
  void AddLimit(CountLimit limit);
  // For a guard that will never be assumed again.
  void DropLimitsGuardedBy(const Lineral& guard);
  // Logs that the guard is false, or the empty clause: no count is low enough for the premise.
  void Refute(const CountLimit& limit, LoggedClauses& clauses);

  // 0 if all limits are encoded.
  Ticks PriceOfCounters() const;
  // False if it is interrupted, with some limits done.
  bool Encode(LoggedClauses& clauses);
  // Of the limits that are not encoded. In inner variables.
  bool AreKeptBy(const Assignment& values) const;

 private:
  void Encode(const CountLimit& limit, size_t budget, LoggedClauses& clauses);

  Context& context_;
  ProblemModel& problem_;
  FlatHashMap<std::vector<uint64_t>, std::shared_ptr<const Count>> counts_;
  FlatHashMap<const Count*, std::unique_ptr<Counter>> counters_;
  // Of each count's limit that has no guard.
  FlatHashMap<const Count*, Weight> tightest_;
  // The limits before this one are encoded.
  size_t encoded_ = 0;
};

}  // namespace xnfkit::solver
