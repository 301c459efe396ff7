#include "solver/api/cardinality.h"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include "formats/linerals.h"

namespace xnfkit::api {
namespace {

// The totalizer of Bailleux and Boufkhad, cut off at the bound, with the upward implications alone.
class Totalizer {
 public:
  Totalizer(size_t bound, Variables& variables) : bound_(bound), variables_(variables) {}

  ClauseList Encode(std::span<const Lineral> linerals) && {
    Count(linerals, /*is_root=*/true);
    return std::move(clauses_);
  }

 private:
  // Entry i is true if more than i of the linerals are.
  using Unary = std::vector<Lineral>;

  // NOLINTNEXTLINE(misc-no-recursion)
  Unary Count(std::span<const Lineral> linerals, bool is_root) {
    if (linerals.size() == 1) return {linerals[0]};
    const Unary left = Count(linerals.first(linerals.size() / 2), false);
    const Unary right = Count(linerals.subspan(linerals.size() / 2), false);
    Unary sum(is_root ? 0 : std::min(linerals.size(), bound_));
    Variable next = variables_.TakeHidden(sum.size());
    for (Lineral& digit : sum) digit.variables = {next++};
    for (size_t i = 0; i <= left.size(); ++i) {
      for (size_t j = 0; j <= right.size() && i + j <= bound_ + 1; ++j) {
        if (i + j == 0 || (is_root && i + j <= bound_)) continue;
        Clause clause;
        if (i > 0) clause.Add(NegationOf(left[i - 1]));
        if (j > 0) clause.Add(NegationOf(right[j - 1]));
        if (i + j <= bound_) clause.Add(sum[i + j - 1]);
        clauses_.Add(clause);
      }
    }
    return sum;
  }

  const size_t bound_;
  Variables& variables_;
  ClauseList clauses_;
};

}  // namespace

Weight TotalOf(std::span<const Weight> weights, Weight start) {
  for (const Weight weight : weights) {
    if (weight > kMaxTotalWeight - start) throw Error("the weights add up to more than 2^63 - 1");
    start += weight;
  }
  return start;
}

std::vector<Weight> WeightsFor(size_t lineral_count, const Solver::Weights& weights) {
  if (!weights.empty() && weights.size() != lineral_count)
    throw Error(Concat("there are ", weights.size(), " weights for ", lineral_count, " linerals"));
  std::vector<Weight> all = weights;
  all.resize(lineral_count, 1);
  return all;
}

std::optional<Bound> MakeBound(std::span<const Lineral> linerals, std::vector<Weight> weights,
                               Relation relation, Weight limit,
                               const std::optional<Lineral>& only_if) {
  const Weight total = TotalOf(weights);
  const bool is_most = relation == Relation::kAtMost;
  Bound bound{.linerals = {}, .weights = {}, .at_least = limit};
  if (is_most) bound.at_least = total - std::min(limit, total);
  if (bound.at_least == 0) return std::nullopt;
  if (bound.at_least > total) {
    // Nothing meets it, and the limit may be more than a k line can hold.
    bound.at_least = 1;
  } else {
    for (const Lineral& lineral : linerals)
      bound.linerals.Add(is_most ? NegationOf(lineral) : lineral);
    bound.weights = std::move(weights);
  }
  if (only_if) {
    if (!bound.weights.empty() && bound.at_least > kMaxTotalWeight - total)
      throw Error("the weights add up to more than 2^63 - 1, with that which only_if needs");
    bound.linerals.Add(NegationOf(*only_if));
    bound.weights.push_back(bound.at_least);
  }
  return bound;
}

ClauseList EncodeBound(const Bound& bound, Variables& variables) {
  assert(TotalOf(bound.weights) == bound.weights.size());
  std::vector<Lineral> negations;
  for (const LineralView lineral : bound.linerals) negations.push_back(CopyOf(NegationOf(lineral)));
  if (bound.at_least < negations.size())
    return Totalizer(negations.size() - bound.at_least, variables).Encode(negations);
  ClauseList units;
  for (const LineralView lineral : bound.linerals) units.Add(ClauseOf({lineral}));
  if (bound.at_least > negations.size()) units.Add({});
  return units;
}

}  // namespace xnfkit::api
