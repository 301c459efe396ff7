#include <bit>
#include <cassert>
#include <memory>

#include "formats/linerals.h"
#include "solver/core/linerals.h"
#include "solver/simplify/counters/counter.h"
#include "solver/simplify/counters/user_adders.h"

namespace xnfkit::solver {
namespace {

// Proves that an adder's outputs are worth its inputs, by cases on those.
class AdderProof {
 public:
  AdderProof(Context& context, const UserAdders::Adder& adder) : context_(context), adder_(adder) {}

  ProvedBound Prove() {
    Bound bound{{}, std::vector<Weight>(adder_.inputs.size() + 1, 1), adder_.inputs.size()};
    Clause even;
    for (const Literal input : adder_.inputs) {
      bound.linerals.Add(Outer(Not(input)));
      even.Add(Outer(input));
    }
    bound.linerals.Add(Outer(adder_.sum));
    even.Add(Outer(Not(adder_.sum)));
    if (adder_.carry != kFalseLiteral) {
      bound.linerals.Add(Outer(adder_.carry));
      bound.weights.push_back(2);
    }
    const Definition claim = Define(context_, bound);
    const ClauseId parity = context_.proof.AddOuter(ClauseOf({SumOf(even)}), {});
    TreeStep step(ClauseOf({claim.holds()}));
    loss_ = step.CiteConverse(claim.id);
    std::vector<TreeStep::TableLiteral> listed;
    for (const Literal input : adder_.inputs) listed.push_back(step.List(Outer(input)));
    listed.push_back(step.List(Outer(adder_.sum)));
    parity_ = step.CiteParity(parity, listed);
    Split(step, 0, 0);
    const ProvedBound proved{claim.id, step.Log(context_.proof), bound.at_least};
    context_.proof.Delete(parity);
    return proved;
  }

 private:
  Lineral Outer(Literal literal) const {
    return context_.variables.ToOuter(LineralOfVariable(literal));
  }

  // The inputs before `next` have these values.
  void Split(TreeStep& step, size_t next, uint32_t values) {
    const auto close_by = [&step](TreeStep::Premise premise) {
      step.Add(premise);
      step.Close();
    };
    if (next < adder_.inputs.size()) {
      step.Case(Outer(adder_.inputs[next]));
      Split(step, next + 1, values | 1U << next);
      return Split(step, next + 1, values);
    }
    if (std::popcount(values) >= 2) {
      const ClauseId clause = adder_.carry_clauses[values == 0b101 ? 1 : values == 0b110 ? 2 : 0];
      if (adder_.carry == kFalseLiteral) return close_by(step.Cite(clause));
      step.Case(Outer(Not(adder_.carry)));
      close_by(step.Cite(clause));
    }
    if (std::popcount(values) % 2 == 1) {
      step.Case(Outer(Not(adder_.sum)));
      close_by(parity_);
    }
    close_by(loss_);
  }

  Context& context_;
  const UserAdders::Adder& adder_;
  TreeStep::Premise loss_ = 0;
  TreeStep::Premise parity_ = 0;
};

// Proves the limit by cases on the outputs: each breaks a veto, or reads too little.
class ComparisonProof {
 public:
  ComparisonProof(Context& context, const UserAdders& tree, const ProvedBound& no_loss)
      : context_(context), tree_(tree), no_loss_(no_loss) {}

  ProvedBound Prove() {
    for (const UserAdders::Veto& veto : tree_.vetoes) {
      Clause clause;
      for (size_t index = 0; index < tree_.outputs.terms.size(); ++index) {
        const Lineral& output = tree_.outputs.terms[index];
        if ((veto.outputs >> index & 1) != 0)
          clause.Add({output.variables, output.negated != ((veto.falsifying >> index & 1) != 0)});
      }
      vetoes_.push_back(context_.proof.Add(clause, {&veto.source, veto.source != 0 ? 1U : 0U}));
    }
    within_ = tree_.terms.DefineAtMost(context_, tree_.most);
    TreeStep step(ClauseOf({within_.holds()}));
    Split(step, 0, 0, tree_.outputs.total);
    const ClauseId unit = step.Log(context_.proof);
    for (const ClauseId veto : vetoes_) context_.proof.Delete(veto);
    return {within_.id, unit, tree_.terms.total - tree_.most};
  }

 private:
  // The outputs before `next` have these values, and then all can read no more than `reach`.
  void Split(TreeStep& step, size_t next, uint32_t values, Weight reach) {
    for (size_t index = 0; index < vetoes_.size(); ++index) {
      if (!tree_.vetoes[index].IsBrokenBy((1U << next) - 1, values)) continue;
      step.Add(step.Cite(vetoes_[index]));
      return step.Close();
    }
    if (reach <= tree_.most) {
      step.Add(step.CiteConverse(within_.id));
      step.AddProved(no_loss_);
      return step.Close();
    }
    // With all values given, `reach` is a reading that no veto forbids.
    assert(next < tree_.outputs.terms.size());
    step.Case(context_.variables.ToOuter(tree_.outputs.terms[next]));
    Split(step, next + 1, values | 1U << next, reach);
    Split(step, next + 1, values, reach - tree_.outputs.weights[next]);
  }

  Context& context_;
  const UserAdders& tree_;
  const ProvedBound no_loss_;
  std::vector<ClauseId> vetoes_;
  Definition within_;
};

}  // namespace

CountLimit ProveUserAdders(Context& context, const UserAdders& tree) {
  CountLimit limit{
      .count = std::make_shared<Count>(tree.terms), .most = tree.most, .is_encoded = true};
  if (!context.proof.is_written()) return limit;
  std::vector<WeightedPart> parts;
  parts.reserve(tree.adders.size());
  for (const UserAdders::Adder& adder : tree.adders)
    parts.push_back({AdderProof(context, adder).Prove(), adder.weight});
  Bound negated_terms{.linerals = {}, .weights = tree.terms.weights, .at_least = tree.terms.total};
  for (const Lineral& term : tree.terms.terms)
    negated_terms.linerals.Add(context.variables.ToOuter(NegationOf(term)));
  const ProvedBound no_loss = ProveFromParts(context, tree.outputs, negated_terms, parts);
  limit.premise = ComparisonProof(context, tree, no_loss).Prove();
  return limit;
}

}  // namespace xnfkit::solver
