// Half adders bring the terms down to their sum over GF(2), so the true ones are that sum and twice
// the true carries. Neither few carries nor many then allow a gap.
#include "solver/search/branching/parity_gap.h"

#include <array>
#include <cassert>
#include <deque>
#include <vector>

#include "formats/linerals.h"
#include "solver/core/linerals.h"
#include "solver/search/branching/costs.h"

namespace xnfkit::solver::branching {
namespace {

// Its inputs are its sum and twice its carry.
struct HalfAdder {
  Lineral left;
  Lineral right;
  Lineral sum;
  Definition carry;
};

Lineral FalseAt(Lineral lineral, bool value) {
  lineral.negated ^= value;
  return lineral;
}

// That the inputs are at least the outputs, or at most. A tree knows nothing of the sum, so it only
// takes each of the four cases.
ProvedBound ProveHalf(Context& context, const HalfAdder& adder, bool at_least) {
  const Bound bound{
      .linerals =
          ClauseOf({FalseAt(adder.left, !at_least), FalseAt(adder.right, !at_least),
                    FalseAt(adder.sum, at_least), FalseAt(CopyOf(adder.carry.holds()), at_least)}),
      .weights = {1, 1, 1, 2},
      .at_least = at_least ? Weight{3} : Weight{2}};
  const Definition claim = Define(context, bound);
  ProofLog& proof = context.proof;
  const auto join = [&proof](const Clause& lemma, const std::array<ClauseId, 2>& cases) {
    const ClauseId id = proof.AddOuter(lemma, cases);
    for (const ClauseId one : cases) proof.Delete(one);
    return id;
  };
  const auto prove_case = [&](bool left, bool right) {
    TreeStep step(ClauseOf({claim.holds(), FalseAt(adder.left, left), FalseAt(adder.right, right),
                            FalseAt(adder.sum, left != right)}));
    const bool carries = left && right;
    step.Case(carries ? adder.carry.fails() : adder.carry.holds());
    step.Add(carries ? step.CiteConverse(adder.carry.id) : step.Cite(adder.carry.id));
    step.Close();
    step.Add(step.CiteConverse(claim.id));
    step.Close();
    return step.Log(proof);
  };
  const auto prove_left = [&](bool left) {
    return join(ClauseOf({claim.holds(), FalseAt(adder.left, left)}),
                {prove_case(left, false), prove_case(left, true)});
  };
  return {claim.id, join(ClauseOf({claim.holds()}), {prove_left(false), prove_left(true)}),
          bound.at_least};
}

}  // namespace

std::optional<ParityGaps> ParityGaps::Of(const ProblemModel& problem, const Count& count) {
  if (count.terms.empty() || !count.HasEqualWeights()) return std::nullopt;
  Clause terms;
  for (const Lineral& term : count.terms) terms.Add(term);
  const Lineral reduced = problem.Reduce(SumOf(terms));
  return reduced.variables.empty() ? std::optional(ParityGaps(count, reduced.negated))
                                   : std::nullopt;
}

Weight ParityGaps::Lower(Weight most) const {
  const Weight weight = count_->weights.front();
  const Weight ones = most / weight;
  return ones > 0 && (ones % 2 == 1) != is_odd_ ? (ones - 1) * weight : most;
}

Ticks ParityGaps::PriceOfProof() const { return cost::kProveHalfAdder * count_->terms.size(); }

ClauseId ParityGaps::Prove(Context& context, Weight most, const Definition& wide,
                           const Definition& narrow) const {
  assert(Lower(most) < most);
  ProofLog& proof = context.proof;
  std::deque<Lineral> sums;
  for (const Lineral& term : count_->terms) sums.push_back(context.variables.ToOuter(term));
  Bound few_carries;
  std::vector<ProvedBound> at_most;
  std::vector<ProvedBound> at_least;
  while (sums.size() > 1) {
    const HalfAdder adder{sums[0], sums[1], SumOf(sums[0], sums[1]),
                          Define(context, {ClauseOf({sums[0], sums[1]}), {1, 1}, 2})};
    sums.erase(sums.begin(), sums.begin() + 2);
    sums.push_back(adder.sum);
    at_most.push_back(ProveHalf(context, adder, /*at_least=*/false));
    at_least.push_back(ProveHalf(context, adder, /*at_least=*/true));
    proof.Delete(adder.carry.id);
    few_carries.linerals.Add(adder.carry.fails());
    few_carries.weights.push_back(1);
  }
  const Weight weight = count_->weights.front();
  few_carries.at_least = few_carries.weights.size() - Lower(most) / weight / 2;
  const Definition few = Define(context, few_carries);
  const ClauseId parity = proof.AddOuter(ClauseOf({FalseAt(sums.front(), !is_odd_)}), {});

  TreeStep step(ClauseOf({wide.fails(), narrow.holds()}));
  step.Case(few.holds());
  for (const bool are_few : {true, false}) {
    step.Add(are_few ? step.CiteConverse(narrow.id) : step.Cite(wide.id));
    step.Add(are_few ? step.Cite(few.id) : step.CiteConverse(few.id), 2 * weight);
    for (const ProvedBound& half : are_few ? at_most : at_least) step.AddProved(half, weight);
    if (are_few != is_odd_) step.Add(step.Cite(parity), weight);
    step.Close();
  }
  const ClauseId lemma = step.Log(proof);
  for (const std::vector<ProvedBound>* halves : {&at_most, &at_least}) {
    for (const ProvedBound& half : *halves) proof.Delete(half.id);
  }
  proof.Delete(few.id);
  return lemma;
}

}  // namespace xnfkit::solver::branching
