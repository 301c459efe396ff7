#include "solver/problem/count.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <utility>

#include "formats/linerals.h"

namespace xnfkit::solver {

bool Count::HasEqualWeights() const {
  return std::ranges::adjacent_find(weights, std::not_equal_to()) == weights.end();
}

NormalSum Normalize(ClauseView linerals, std::span<const Weight> weights, VariableMap& variables) {
  NormalSum sum;
  // For each set of variables, in the order of first use: the weights of its two signs.
  std::vector<std::pair<Lineral, std::array<Weight, 2>>> signs;
  FlatHashMap<std::vector<Variable>, size_t> places;
  const Weight* weight = weights.data();
  for (const LineralView lineral : linerals) {
    Lineral inner = variables.ToInner(LineralView{lineral.variables});
    const auto [place, is_new] = places.try_emplace(inner.variables, signs.size());
    if (is_new) signs.emplace_back(std::move(inner), std::array<Weight, 2>());
    signs[place->second].second[lineral.negated ? 1 : 0] += *weight++;
  }
  for (auto& [term, of_sign] : signs) {
    const auto [plain, negated] = of_sign;
    sum.constant += term.variables.empty() ? negated : std::min(plain, negated);
    if (term.variables.empty() || plain == negated) continue;
    term.negated = negated > plain;
    sum.count.terms.push_back(std::move(term));
    sum.count.total +=
        sum.count.weights.emplace_back(std::max(plain, negated) - std::min(plain, negated));
  }
  return sum;
}

Clause CountLimit::Unless(const Context& context) const {
  return guard ? ClauseOf({context.variables.ToOuter(NegationOf(*guard))}) : Clause();
}

LoggedClause ProveFromLimit(Context& context, const CountLimit* limit, ClauseView consequence,
                            const std::function<void(TreeStep&)>& add_terms) {
  Clause clause = limit != nullptr ? limit->Unless(context) : Clause();
  for (const LineralView lineral : consequence) clause.Add(lineral);
  TreeStep step(clause);
  if (limit != nullptr) step.AddProved(limit->premise);
  if (add_terms) add_terms(step);
  step.Close();
  return {step.Log(context.proof), std::move(clause)};
}

Definition Count::DefineAtMost(Context& context, Weight most) const {
  assert(most <= total);
  Bound bound{.linerals = {}, .weights = weights, .at_least = total - most};
  for (const Lineral& term : terms) bound.linerals.Add(context.variables.ToOuter(NegationOf(term)));
  return Define(context, bound);
}

}  // namespace xnfkit::solver
