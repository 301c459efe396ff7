#include "solver/simplify/counters/counter.h"

#include <algorithm>

#include "formats/linerals.h"

namespace xnfkit::solver {

size_t UnaryBudgetByTerm(size_t all_terms) {
  // These take about a second to write and to check.
  constexpr size_t kForAll = 30'000'000;
  // An adder takes the first. The second suffices for limits up to about a hundred.
  constexpr size_t kLeast = 1500;
  constexpr size_t kMost = 30'000;
  return std::clamp(kForAll / (all_terms + 1), kLeast, kMost);
}

std::unique_ptr<Counter> MakeCounter(Context& context, const ProblemModel& problem,
                                     const CountLimit& limit, size_t budget,
                                     LoggedClauses& clauses) {
  std::unique_ptr<Counter> counter = MakeUnaryCounter(context, problem, limit, budget, clauses);
  return counter ? std::move(counter) : MakeAdderCounter(context, *limit.count, clauses);
}

Ticks PriceOfCounter(const CountLimit& limit) {
  constexpr Ticks kOutput = 2000;
  // Beyond these it would be a totalizer or an adder, which have fewer.
  constexpr Weight kMostOutputsByTerm = 32;
  constexpr Weight kMostOutputs = 100'000;
  const Weight outputs =
      std::min({limit.most, limit.count->total - limit.most, kMostOutputsByTerm});
  return kOutput * std::min(limit.count->terms.size() * (outputs + 1), kMostOutputs);
}

ProvedBound ProveFromParts(Context& context, const Count& count, Bound negated_outputs,
                           std::span<const WeightedPart> parts) {
  ProofLog& proof = context.proof;
  if (!proof.is_written()) return {.id = 0, .unit = 0, .at_least = 0};
  Bound& whole = negated_outputs;
  for (const Lineral& term : count.terms) whole.linerals.Add(context.variables.ToOuter(term));
  whole.weights.insert(whole.weights.end(), count.weights.begin(), count.weights.end());
  const Definition claim = Define(context, whole);
  TreeStep step(ClauseOf({claim.holds()}));
  step.Add(step.CiteConverse(claim.id));
  for (const WeightedPart& part : parts) step.AddProved(part.bound, part.multiplier);
  step.Close();
  const ProvedBound proved{claim.id, step.Log(proof), whole.at_least};
  for (const WeightedPart& part : parts) {
    proof.Delete(part.bound.id);
    if (part.bound.unit != 0) proof.Delete(part.bound.unit);
  }
  return proved;
}

}  // namespace xnfkit::solver
