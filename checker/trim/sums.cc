#include "checker/trim/sums.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xnfkit::trim {

Sums::Sums(Gates& gates, Variable last_variable, ClausalLog& log)
    : gates_(gates),
      log_(log),
      last_input_variable_(last_variable),
      last_variable_(last_variable) {}

int32_t Sums::Literal(Fact fact) {
  Define(fact.node);
  return gates_.Literal(fact.node, fact.value);
}

Variable Sums::NewVariable() {
  out_of_variables_ |= last_variable_ == kMaxVariable;
  return out_of_variables_ ? last_variable_ : ++last_variable_;
}

void Sums::Define(Node node) {
  Gate& gate = gates_[node];
  if (gate.variable != 0) return;
  Define(gate.low);
  Define(gate.high);
  gate.variable = NewVariable();
  ++gates_defined_;
  // The first two clauses have no RAT candidates; they are the candidates of the other two, and
  // blocked.
  const LineId first = log_.Add(gates_.DefiningClause(node, 0), {});
  log_.Add(gates_.DefiningClause(node, 1), {});
  const std::array<LineId, 2> candidates = {-first, -first - 1};
  log_.Add(gates_.DefiningClause(node, 2), candidates);
  log_.Add(gates_.DefiningClause(node, 3), candidates);
  gate.definition = static_cast<ClauseId>(first);
}

LineId Sums::DefinitionAgainst(Fact whole, bool low_value) {
  Define(whole.node);
  return static_cast<LineId>(gates_.DefinitionAgainst(whole.node, whole.value, low_value));
}

LineId Sums::Against(Fact a, Fact b, Fact c) {
  assert(a.node != kNoNode && b.node != kNoNode && c.node != kNoNode);
  assert((a.value != b.value) != c.value);
  std::array<Fact, 3> facts = {a, b, c};
  const auto sort_by = [&facts](auto key) {
    for (const int index : {0, 1, 0}) {
      if (key(facts[index + 1]) < key(facts[index])) std::swap(facts[index], facts[index + 1]);
    }
  };
  const auto level = [this](Fact fact) { return gates_[fact.node].level; };
  sort_by(level);
  const auto [lowest, middle, highest] = facts;
  if (level(middle) < level(highest)) {
    const bool lowest_is_low = gates_[highest.node].low == lowest.node;
    return DefinitionAgainst(highest, lowest_is_low ? lowest.value : middle.value);
  }

  sort_by([](Fact fact) { return fact.node; });
  const NodePair key = PairOf(facts[0].node, facts[1].node);
  const size_t index = (facts[0].value ? 1 : 0) + (facts[1].value ? 2 : 0);
  Triple& triple = triples_[key];
  assert(triple.third == kNoNode || triple.third == facts[2].node);
  triple.third = facts[2].node;
  triple.used = true;
  if (triple.clauses[index] != 0) return triple.clauses[index];
  const LineId id = level(lowest) < level(middle) ? ProveByOneSplit(lowest, middle, highest)
                                                  : ProveByTwoSplits(a, b, c);
  // The proof may have moved `triple`.
  return triples_[key].clauses[index] = id;
}

LineId Sums::ProveByOneSplit(Fact inner, Fact a, Fact b) {
  const Gate& first = gates_[a.node];
  const Gate& second = gates_[b.node];
  const bool low_is_common = first.low == second.low;
  assert(low_is_common || first.high == second.high);
  const auto hints_for = [&](bool common) {
    const Fact rest_a = {low_is_common ? first.high : first.low, a.value != common};
    const Fact rest_b = {low_is_common ? second.high : second.low, b.value != common};
    // With `common` assumed, a definition forces the rest by denying its opposite.
    return std::array{DefinitionAgainst(a, low_is_common ? common : !rest_a.value),
                      DefinitionAgainst(b, low_is_common ? common : !rest_b.value),
                      Against(inner, rest_a, rest_b)};
  };
  const std::array<LineId, 3> if_false = hints_for(false);
  const std::array<LineId, 3> if_true = hints_for(true);
  const std::array<int32_t, 4> literals = {Literal(inner.Negation()), Literal(a.Negation()),
                                           Literal(b.Negation()),
                                           Literal({low_is_common ? first.low : first.high, true})};
  // First the clause with "or the common part is true"; citing that, the clause itself.
  const LineId branch = log_.Add(literals, if_false);
  const LineId id = log_.Add(std::span(literals).first(3),
                             std::array{branch, if_true[0], if_true[1], if_true[2]});
  log_.Delete(branch, literals);
  return id;
}

// Splits on the low parts of `a` and `b`. Each case settles all six parts, and fails on the high
// ones.
LineId Sums::ProveByTwoSplits(Fact a, Fact b, Fact c) {
  const Gate& first = gates_[a.node];
  const Gate& second = gates_[b.node];
  const Gate& third = gates_[c.node];
  // Two free places come first, for the earlier cases that force this one.
  const auto hints_for = [&](bool x, bool y) {
    const bool z = x != y;
    return std::array<LineId, 7>{0,
                                 0,
                                 Against({first.low, x}, {second.low, y}, {third.low, !z}),
                                 DefinitionAgainst(a, x),
                                 DefinitionAgainst(b, y),
                                 DefinitionAgainst(c, z),
                                 Against({first.high, a.value != x}, {second.high, b.value != y},
                                         {third.high, c.value != z})};
  };
  std::array cases = {hints_for(false, false), hints_for(false, true), hints_for(true, false),
                      hints_for(true, true)};
  const int32_t x = Literal({first.low, true});
  const int32_t y = Literal({second.low, true});
  const std::array<int32_t, 5> with_x = {Literal(a.Negation()), Literal(b.Negation()),
                                         Literal(c.Negation()), x, y};
  std::array<int32_t, 5> without_x = with_x;
  without_x[3] = -x;

  // With C the clause to prove, the lines are C ∨ x ∨ y, C ∨ x, C ∨ ¬x ∨ y and C.
  cases[1][1] = log_.Add(with_x, std::span(cases[0]).subspan(2));
  cases[3][0] = log_.Add(std::span(with_x).first(4), std::span(cases[1]).subspan(1));
  cases[3][1] = log_.Add(without_x, std::span(cases[2]).subspan(2));
  const LineId id = log_.Add(std::span(with_x).first(3), cases[3]);
  log_.Delete(cases[1][1], with_x);
  log_.Delete(cases[3][0], std::span(with_x).first(4));
  log_.Delete(cases[3][1], without_x);
  return id;
}

void Sums::Collect(std::vector<Node> roots) {
  std::vector<NodePair> stale;
  for (auto& [key, triple] : triples_) {
    if (std::exchange(triple.used, false)) {
      roots.insert(roots.end(), {FirstOf(key), SecondOf(key), triple.third});
    } else {
      stale.push_back(key);
    }
  }
  // The table's order differs from run to run, and the output must not.
  std::ranges::sort(stale);
  for (const NodePair key : stale) DeleteTriple(key, triples_.extract(key).mapped());
  CollectGates(std::move(roots));
}

void Sums::CollectGates(std::vector<Node> roots) {
  Table<Node, bool> reached(Raw(gates_.end()));
  while (!roots.empty()) {
    const Node node = roots.back();
    roots.pop_back();
    if (reached[node]) continue;
    reached[node] = true;
    roots.insert(roots.end(), {gates_[node].low, gates_[node].high});
  }
  std::vector<Node> unused;
  for (Node node = Next(kNoNode); node < gates_.end(); node = Next(node)) {
    const Gate& gate = gates_[node];
    const bool is_input = gate.variable != 0 && gate.variable <= last_input_variable_;
    if (reached[node] || gate.size <= 1 || is_input) continue;
    unused.push_back(node);
    for (int index = 0; index < 4 && gate.variable != 0; ++index) {
      log_.Delete(static_cast<LineId>(gate.definition) + index, gates_.DefiningClause(node, index));
    }
  }
  for (const Node node : unused) gates_.Remove(node);
}

void Sums::DeleteTriple(NodePair key, const Triple& triple) {
  for (size_t index = 0; index < 4; ++index) {
    if (triple.clauses[index] == 0) continue;
    const bool x = (index & 1) != 0;
    const bool y = (index & 2) != 0;
    log_.Delete(triple.clauses[index],
                std::array{gates_.Literal(FirstOf(key), !x), gates_.Literal(SecondOf(key), !y),
                           gates_.Literal(triple.third, x != y)});
  }
}

}  // namespace xnfkit::trim
