// Clauses that enforce limits, for the searchers that know only clauses. They are proved, and so
// not trusted. Counts and limits are in inner variables, and the clauses in the user's.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "solver/problem/count.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

using LoggedClauses = std::vector<LoggedClause>;

// How large a unary counter may be for each of its terms, when counters for so many terms are made
// together. The measure is the terms in the sums of its proof.
size_t UnaryBudgetByTerm(size_t all_terms);

// Outputs over one count, which serve many limits.
class Counter {
 public:
  virtual ~Counter() = default;

  // Whether it can enforce the limit, and no better counter has become affordable.
  virtual bool Suits(const CountLimit& limit, size_t budget) = 0;
  virtual void Enforce(const CountLimit& limit, LoggedClauses& clauses) = 0;
};

// The counter that propagates best among those that the limit's size allows. Adds its clauses.
std::unique_ptr<Counter> MakeCounter(Context& context, const ProblemModel& problem,
                                     const CountLimit& limit, size_t budget,
                                     LoggedClauses& clauses);
// About what that takes.
Ticks PriceOfCounter(const CountLimit& limit);
// For a limit with weights of 1 that asks only for a few false terms: counts those, adds the
// clauses and returns true. Such a counter serves no other limit.
bool EnforceByFalseTerms(Context& context, const CountLimit& limit, size_t budget,
                         LoggedClauses& clauses);

// The parts of MakeCounter.

// Null if it would be too large.
std::unique_ptr<Counter> MakeUnaryCounter(Context& context, const ProblemModel& problem,
                                          const CountLimit& limit, size_t budget,
                                          LoggedClauses& clauses);
bool IsUnaryAffordable(const Context& context, const CountLimit& limit, size_t budget);
std::unique_ptr<Counter> MakeAdderCounter(Context& context, const Count& count,
                                          LoggedClauses& clauses);

struct WeightedPart {
  ProvedBound bound;
  Weight multiplier = 1;
};
// Proves the bound that results when the count is added to the left side of `negated_outputs`: that
// the outputs read no more than the count. It is the sum of the parts, which are then deleted.
ProvedBound ProveFromParts(Context& context, const Count& count, Bound negated_outputs,
                           std::span<const WeightedPart> parts);

}  // namespace xnfkit::solver
