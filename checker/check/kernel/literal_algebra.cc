#include "checker/check/kernel/literal_algebra.h"

namespace xnfkit::check {

bool LiteralAlgebra::CanStore(ClauseView clause) {
  for (const LineralView lineral : clause) {
    if (lineral.variables.size() != 1) return false;
  }
  return true;
}

LiteralAlgebra::Stored LiteralAlgebra::Store(ClauseView clause) {
  assert(CanStore(clause));
  Stored literals;
  literals.reserve(clause.words().size() / 2);
  for (const LineralView lineral : clause) {
    literals.push_back(LiteralOf(numbering_.ColumnOf(lineral.variables[0]), lineral.negated));
  }
  is_false_.resize(2 * numbering_.size());
  return literals;
}

Clause LiteralAlgebra::Restore(const Stored& clause) const {
  Clause restored;
  for (const Literal literal : clause) {
    restored.AddLiteral(numbering_.VariableAt(ColumnOf(literal)), IsNegated(literal));
  }
  return restored;
}

bool LiteralAlgebra::Begin(const Stored& lemma, Hints hints) {
  for (const Stored* hint : hints) __builtin_prefetch(hint->data());
  RetractTo(0);
  return Falsify(lemma);
}

bool LiteralAlgebra::Falsify(const Stored& clause, Literal except) {
  for (const Literal literal : clause) {
    if (literal == except) continue;
    if (is_false_[IndexOf(NegationOf(literal))] != 0) return true;
    AssumeFalse(literal);
  }
  return false;
}

void LiteralAlgebra::RetractTo(size_t assumption_count) {
  assert(assumption_count <= falsified_.size());
  for (const Literal literal : std::span(falsified_).subspan(assumption_count)) {
    is_false_[IndexOf(literal)] = 0;
  }
  falsified_.resize(assumption_count);
}

// Falsifying the hint shows how many distinct literals are open, even if it repeats some.
Effect LiteralAlgebra::PropagateRareCase(const Stored& hint) {
  const size_t before = assumption_count();
  const bool satisfied = Falsify(hint);
  const size_t open_count = assumption_count() - before;
  const Literal open = open_count == 0 ? kNoLiteral : falsified_.back();
  RetractTo(before);
  if (satisfied) return Effect::kSatisfied;
  if (open_count == 0) return Effect::kFalsified;
  if (open_count > 1) return Effect::kOpen;
  AssumeFalse(NegationOf(open));
  return Effect::kUnit;
}

}  // namespace xnfkit::check
