#include "checker/check/kernel/shortcuts/value_propagation.h"

#include <algorithm>
#include <cassert>
#include <limits>

namespace xnfkit::check {

void ValuePropagation::Rest::Add(Variable variable, Value its_value) {
  unknown_count += its_value == Value::kUnknown;
  unknown = its_value == Value::kUnknown ? variable : unknown;
  value ^= its_value == Value::kTrue;
}

[[gnu::noinline]] bool ValuePropagation::MakeRoomFor(Variable variable) {
  if (variable >= kVariableLimit) return false;
  values_.resize(std::max(values_.size(), size_t{variable} + 1), Value::kUnknown);
  first_occurrences_.resize(values_.size());
  return true;
}

inline ValuePropagation::Rest ValuePropagation::Evaluate(LineralView lineral) const {
  Rest rest{.value = lineral.negated};
  for (const Variable variable : lineral.variables)
    rest.Add(variable, variable < values_.size() ? values_[variable] : Value::kUnknown);
  return rest;
}

// An equation in several unknown variables is passed over: to assume less is sound.
[[gnu::always_inline]] inline bool ValuePropagation::Assume(Rest rest, bool value) {
  if (rest.unknown_count == 1 && (rest.unknown < values_.size() || MakeRoomFor(rest.unknown))) {
    assert(values_[rest.unknown] == Value::kUnknown);
    values_[rest.unknown] = rest.value != value ? Value::kTrue : Value::kFalse;
    trail_.emplace_back(rest.unknown);
  }
  return rest.unknown_count != 0 || rest.value == value;
}

[[gnu::always_inline]] inline bool ValuePropagation::FollowUnits() {
  while (followed_ < trail_.size()) {
    uint32_t next = first_occurrences_[trail_[followed_++]];
    for (; next != 0 && unit_visits_left_ > 0; next = occurrences_[next].next) {
      --unit_visits_left_;
      Rest rest{.value = occurrences_[next].negated};
#pragma GCC unroll 4
      for (const Variable variable : occurrences_[next].variables)
        rest.Add(variable, values_[variable]);
      if (!Assume(rest, true)) return false;
    }
  }
  return true;
}

void ValuePropagation::RetractStep() {
  for (const Variable variable : trail_) values_[variable] = Value::kUnknown;
  trail_.clear();
  followed_ = 0;
}

// A conflict among the units is left for the algebra to find.
void ValuePropagation::KeepUnit(LineralView lineral) {
  if (lineral.variables.empty() || lineral.variables.size() > kUnitWidth ||
      occurrences_.size() > std::numeric_limits<uint32_t>::max() - kUnitWidth ||
      !MakeRoomFor(std::ranges::max(lineral.variables))) {
    return;
  }
  RetractStep();
  const Rest rest = Evaluate(lineral);
  if (rest.unknown_count > 1) {
    Occurrence occurrence{.negated = lineral.negated};
    std::ranges::copy(lineral.variables, occurrence.variables.begin());
    for (const Variable variable : lineral.variables) {
      occurrence.next = first_occurrences_[variable];
      first_occurrences_[variable] = static_cast<uint32_t>(occurrences_.size());
      occurrences_.push_back(occurrence);
    }
  }
  unit_visits_left_ = std::numeric_limits<size_t>::max();
  if (Assume(rest, true)) FollowUnits();
  // These values follow from units alone, and stay.
  trail_.clear();
  followed_ = 0;
}

bool ValuePropagation::Begin(ClauseView lemma, size_t unit_visits) {
  RetractStep();
  unit_visits_left_ = unit_visits;
  for (const LineralView lineral : lemma) {
    if (!Assume(Evaluate(lineral), false)) return true;
  }
  return !FollowUnits();
}

Effect ValuePropagation::Propagate(ClauseView hint) {
  bool satisfied = false;
  size_t unknown_count = 0;
  Variable unknown = 0;
  bool value = false;
  for (const LineralView lineral : hint) {
    const Rest rest = Evaluate(lineral);
    satisfied |= (rest.unknown_count == 0) & rest.value;
    unknown_count += rest.unknown_count;
    unknown |= rest.unknown;
    value |= rest.value;
  }
  if (satisfied) return Effect::kSatisfied;
  if (unknown_count != 1) return unknown_count == 0 ? Effect::kFalsified : Effect::kOpen;
  // All linerals but one are false, so they added nothing to `unknown` and `value`.
  Assume({.unknown_count = 1, .unknown = unknown, .value = value}, true);
  return FollowUnits() ? Effect::kUnit : Effect::kFalsified;
}

}  // namespace xnfkit::check
