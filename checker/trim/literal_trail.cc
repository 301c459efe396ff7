#include "checker/trim/literal_trail.h"

#include <algorithm>

namespace xnfkit::trim {

bool LiteralTrail::Falsify(std::span<const Literal> literals, std::optional<Literal> skipped) {
  for (const Literal literal : literals) {
    if (literal == skipped || IsFalse(literal)) continue;
    if (IsFalse(NegationOf(literal))) {
      states_[NegationOf(literal)] = State::kFalseAndNeeded;
      return false;
    }
    states_[literal] = State::kFalse;
    trail_.push_back({literal, kNoStep, {}});
  }
  return true;
}

HintEffect LiteralTrail::Propagate(std::span<const Literal> literals, StepNumber hint) {
  size_t open_count = 0;
  Literal open{};
  for (const Literal literal : literals) {
    if (IsFalse(literal)) continue;
    if (IsFalse(NegationOf(literal))) return HintEffect::kSatisfied;
    open = literal;
    ++open_count;
  }
  if (open_count > 1) return HintEffect::kOpen;
  if (open_count == 0) {
    MarkNeeded(literals);
    return HintEffect::kConflict;
  }
  states_[NegationOf(open)] = State::kFalse;
  trail_.push_back({NegationOf(open), hint, literals});
  return HintEffect::kUnit;
}

void LiteralTrail::MarkNeeded(std::span<const Literal> literals) {
  for (const Literal literal : literals) {
    if (IsFalse(literal)) states_[literal] = State::kFalseAndNeeded;
  }
}

void LiteralTrail::Backtrack(size_t size, std::vector<StepNumber>& hints) {
  const auto first_new = static_cast<ptrdiff_t>(hints.size());
  for (; trail_.size() > size; trail_.pop_back()) {
    const Assignment& assignment = trail_.back();
    if (states_[assignment.falsified] == State::kFalseAndNeeded && assignment.hint != kNoStep) {
      hints.push_back(assignment.hint);
      MarkNeeded(assignment.reason);
    }
    states_[assignment.falsified] = State::kNotFalse;
  }
  std::reverse(hints.begin() + first_new, hints.end());
}

}  // namespace xnfkit::trim
