#include "solver/search/enumerator/refutation.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "solver/core/linerals.h"
#include "solver/search/enumerator/costs.h"

namespace xnfkit::solver::enumerator {

Refutation::Refutation(Context& context, const ClauseStore& clauses, const Circuit& circuit,
                       std::span<const Lineral> assumptions, InputMask inner)
    : context_(context),
      clauses_(clauses),
      circuit_(circuit),
      assumptions_(assumptions),
      planner_(circuit, inner),
      simulation_(circuit, inner),
      table_hints_(circuit.tables.size()),
      check_hints_(circuit.checks.size()),
      failed_checks_(size_t{1} << std::popcount(inner)),
      equations_(circuit.nodes.size()) {
  for (const std::vector<uint32_t>* inputs : {&simulation_.inner(), &simulation_.outer()}) {
    for (const uint32_t input : *inputs)
      decisions_.push_back(circuit.nodes[input].name.variables[0]);
  }
  std::reverse(decisions_.begin(), decisions_.end());
  for (const uint32_t node : planner_.equations())
    equation_hints_.push_back(Prepare(planner_.ForEquation(node)));
}

const Product& Refutation::ProductAt(uint32_t node) const {
  return circuit_.products[circuit_.nodes[node].gate];
}

ClauseId Refutation::LogForGood(ClauseView lemma, std::span<const ClauseId> hints) {
  return gate_lemmas_.emplace_back(context_.proof.Add(lemma, hints));
}

// factor ∨ ¬output.
ClauseId Refutation::BoundOf(uint32_t node, uint32_t factor) {
  const Product& product = ProductAt(node);
  if (product.bounds[factor] != 0) return product.bounds[factor];
  ClauseId& id = bounds_[{node, factor}];
  if (id == 0) {
    id = LogForGood(ClauseOf({product.factors[factor], NegationOf(product.output)}),
                    std::array{product.bounds[0], product.closing});
  }
  return id;
}

// Another factor is false, or the output equals the passed one. Returns 0 if that is a unit.
ClauseId Refutation::PassingOf(Term term) {
  const Product& product = ProductAt(term.node);
  if (product.bounds[term.passed] == 0) return product.closing;
  ClauseId& id = passings_[term];
  if (id == 0) {
    Clause lemma;
    for (uint32_t factor = 0; factor < product.factors.size(); ++factor) {
      if (factor != term.passed) lemma.Add(NegationOf(product.factors[factor]));
    }
    lemma.Add(NegationOf(SumOf(product.output, product.factors[term.passed])));
    id = LogForGood(lemma, std::array{product.bounds[term.passed], product.closing});
  }
  return product.factors.size() > 1 ? id : 0;
}

// The same two clauses for a sum of products with a common factor. It may be common only under the
// assumptions.
Refutation::Hint Refutation::GroupOf(const std::vector<Term>& terms) {
  Lineral outputs;
  Lineral passed;
  std::vector<ClauseId> bounds;
  std::vector<ClauseId> passings;
  for (const Term& term : terms) {
    outputs = SumOf(outputs, ProductAt(term.node).output);
    passed = SumOf(passed, ProductAt(term.node).factors[term.passed]);
    bounds.push_back(BoundOf(term.node, 1 - term.passed));
    passings.push_back(PassingOf(term));
  }
  // No factor of the earliest product holds an output of the group, so neither clause is a unit.
  const Term first = std::ranges::min(terms);
  const Lineral& common = ProductAt(first.node).factors[1 - first.passed];
  const auto log = [this](LineralView left, LineralView right, std::span<const ClauseId> hints) {
    StartLemma(0, 0);
    lemma_.Add(left);
    lemma_.Add(right);
    return LogForGood(lemma_, hints);
  };
  const ClauseId bound = log(common, NegationOf(outputs), bounds);
  return {.factors = {{circuit_.nodes[first.node].operands[1 - first.passed], bound}},
          .passing = log(NegationOf(common), NegationOf(SumOf(outputs, passed)), passings)};
}

Refutation::Hints Refutation::Prepare(const Plan& plan) {
  Hints hints{.equations = plan.equations, .gates = {}};
  for (const std::vector<Term>& terms : plan.gates) {
    if (terms.size() > 1) {
      hints.gates.push_back(GroupOf(terms));
      continue;
    }
    const Term term = terms[0];
    if (circuit_.nodes[term.node].kind == Node::Kind::kTable) {
      hints.gates.push_back({.table = &circuit_.nodes[term.node]});
      continue;
    }
    Hint hint{.passing = PassingOf(term)};
    const std::vector<Literal>& factors = circuit_.nodes[term.node].operands;
    for (uint32_t factor = 0; factor < factors.size(); ++factor) {
      if (factor != term.passed)
        hint.factors.emplace_back(factors[factor], BoundOf(term.node, factor));
    }
    if (hint.passing != 0) hints.gates.push_back(std::move(hint));
  }
  return hints;
}

bool Refutation::FindFailedChecks() {
  Block open;
  for (uint32_t point = 0; point < failed_checks_.size(); ++point) open.Flip(point);
  for (uint32_t check = 0; check < circuit_.checks.size() && !open.IsZero(); ++check) {
    Block failures = open & simulation_.Failures(circuit_.checks[check]);
    open = open ^ failures;
    if (!failures.IsZero() && !check_hints_[check]) {
      const Plan plan = planner_.ForCheck(circuit_.checks[check]);
      check_hints_[check] = Prepare(plan);
      assumed_nodes_.insert(plan.equations.begin(), plan.equations.end());
    }
    for (uint32_t point = 0; !failures.IsZero(); failures.Flip(point)) {
      point = failures.FirstPoint();
      failed_checks_[point] = check;
    }
  }
  return open.IsZero();
}

// The negation of the first `depth` decisions on the way to the leaf.
void Refutation::StartLemma(uint64_t leaf, size_t depth) {
  lemma_.clear();
  hints_.clear();
  for (const Lineral& assumption : assumptions_) lemma_.Add(NegationOf(assumption));
  for (size_t level = 0; level < depth; ++level)
    lemma_.AddLiteral(decisions_[level], (leaf >> (decisions_.size() - 1 - level) & 1) != 0);
}

ClauseId Refutation::TableHint(const Node& node, uint32_t point, Ticks& ticks) {
  size_t inputs = 0;
  for (size_t input = 0; input < node.operands.size(); ++input)
    inputs |= size_t{simulation_.ValueAt(node.operands[input], point)} << input;
  ticks += cost::kLookUpHint(node.operands.size());
  TableHints& hints = table_hints_[node.gate];
  if (!hints.by_inputs.empty() && hints.by_inputs[inputs] != 0) return hints.by_inputs[inputs];

  const auto& [gate, output, diagram] = circuit_.tables[node.gate];
  if (hints.prover == nullptr) {
    hints.prover = std::make_unique<GateProver>(context_.proof, clauses_, circuit_.gates->atoms);
    hints.prover->Add(*gate);
    hints.by_inputs.resize(size_t{1} << node.operands.size());
  }
  std::vector<Literal> wrong = {NotIf(gate->outputs[output], gate->tables[output][inputs])};
  for (size_t input = 0; input < node.operands.size(); ++input)
    wrong.push_back(NotIf(gate->inputs[input], (inputs >> input & 1) == 0));
  ticks += cost::kFindHint(gate->clauses.size());
  return hints.by_inputs[inputs] = hints.prover->Exclude(wrong, gate_lemmas_);
}

void Refutation::AddHints(const std::vector<Hint>& hints, uint32_t point, Ticks& ticks) {
  for (const Hint& hint : hints) {
    ClauseId id = hint.table != nullptr ? TableHint(*hint.table, point, ticks) : hint.passing;
    for (const auto& [factor, bound] : hint.factors)
      id = simulation_.ValueAt(factor, point) ? id : bound;
    hints_.push_back(id);
  }
}

ClauseId Refutation::Log(Ticks& ticks) {
  ticks += cost::kWriteLemma(hints_.size());
  return context_.proof.Add(lemma_, hints_);
}

// An affine node is known from its values at 0 and where one inner input is true.
void Refutation::ProveEquation(uint32_t node, const Hints& hints, Ticks& ticks) {
  const std::vector<uint32_t>& inner = simulation_.inner();
  const bool at_zero = simulation_.ValueAt(LiteralOf(Atom{node}), 0);
  Lineral& equation = equations_[node].lineral = circuit_.nodes[node].name;
  equation.negated = equation.negated == at_zero;
  for (uint32_t bit = 0; bit < inner.size(); ++bit) {
    if (simulation_.ValueAt(LiteralOf(Atom{node}), 1U << bit) != at_zero)
      equation.variables.push_back(circuit_.nodes[inner[bit]].name.variables[0]);
  }
  NormalizeVariables(equation.variables);
  StartLemma(block_ << inner.size(), simulation_.outer().size());
  lemma_.Add(equation);
  for (const uint32_t earlier : hints.equations) hints_.push_back(equations_[earlier].id);
  AddHints(hints.gates, 0, ticks);
  equations_[node].id = Log(ticks);
}

void Refutation::CiteRefuted(size_t first, size_t end) {
  for (size_t index = first; index < end; ++index) hints_.push_back(refuted_[index]);
}

void Refutation::RefuteLeaf(uint32_t point, Ticks& ticks) {
  const size_t inner_count = simulation_.inner().size();
  const uint64_t leaf = block_ << inner_count | point;
  const size_t siblings = std::countr_one(leaf);
  const size_t first_sibling = refuted_.size() - siblings;
  const size_t first_inner_sibling = refuted_.size() - std::min(siblings, inner_count);
  StartLemma(leaf, decisions_.size() - siblings);
  CiteRefuted(first_sibling, first_inner_sibling);
  for (const uint32_t node : assumed_nodes_) {
    if (siblings < inner_count) {
      lemma_.Add(NegationOf(equations_[node].lineral));
    } else {
      hints_.push_back(equations_[node].id);
    }
  }
  CiteRefuted(first_inner_sibling, refuted_.size());
  const uint32_t check = failed_checks_[point];
  AddHints(check_hints_[check].value().gates, point, ticks);
  if (circuit_.checks[check].id != 0) hints_.push_back(circuit_.checks[check].id);
  const ClauseId id = Log(ticks);
  for (; refuted_.size() > first_sibling; refuted_.pop_back())
    context_.proof.Delete(refuted_.back());
  refuted_.push_back(id);
}

ClauseId Refutation::TakeConclusion() {
  assert(share_done() == 1 && refuted_.size() == 1);
  return std::exchange(refuted_, {})[0];
}

void Refutation::DeleteLemmas() {
  for (const std::vector<ClauseId>* lemmas : {&refuted_, &gate_lemmas_}) {
    for (const ClauseId id : *lemmas) context_.proof.Delete(id);
  }
}

bool Refutation::RefuteNextBlock(Ticks& ticks) {
  assert(share_done() < 1);
  simulation_.EvaluateAll(block_, ticks);
  if (!FindFailedChecks()) return false;
  const std::vector<uint32_t>& equations = planner_.equations();
  for (size_t index = 0; index < equations.size(); ++index)
    ProveEquation(equations[index], equation_hints_[index], ticks);
  for (uint32_t point = 0; point < failed_checks_.size(); ++point) RefuteLeaf(point, ticks);
  for (const uint32_t node : equations) context_.proof.Delete(equations_[node].id);
  context_.statistics.enumerator_cases += failed_checks_.size();
  ++block_;
  return true;
}

}  // namespace xnfkit::solver::enumerator
