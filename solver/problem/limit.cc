#include "solver/problem/limit.h"

#include <algorithm>
#include <cassert>
#include <functional>

#include "formats/linerals.h"

namespace xnfkit::solver {

bool Count::HasEqualWeights() const {
  return std::ranges::adjacent_find(weights, std::not_equal_to()) == weights.end();
}

Clause Limit::Unless(const Context& context) const {
  return guard ? ClauseOf({context.variables.ToOuter(NegationOf(*guard))}) : Clause();
}

Definition Count::DefineAtMost(Context& context, Weight most) const {
  assert(most <= total);
  Bound bound{.linerals = {}, .weights = weights, .at_least = total - most};
  for (const Lineral& term : terms) bound.linerals.Add(context.variables.ToOuter(NegationOf(term)));
  return Define(context, bound);
}

}  // namespace xnfkit::solver
