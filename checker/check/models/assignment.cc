#include "checker/check/models/assignment.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdlib>

#include "common/hash_map.h"

namespace xnfkit::check {

bool Assignment::Set(int32_t literal) {
  const auto variable = static_cast<Variable>(std::abs(literal));
  const size_t index = IndexOf(numbering_.ColumnOf(variable));
  assert(index <= values_.size());
  if (index == values_.size()) values_.push_back(literal > 0);
  max_variable_ = std::max(max_variable_, variable);
  return values_[index] == (literal > 0);
}

std::optional<bool> Assignment::ValueOf(Variable variable) {
  const size_t index = IndexOf(numbering_.ColumnOf(variable));
  if (index >= values_.size()) return std::nullopt;
  return values_[index];
}

Lineral Assignment::Remainder(LineralView lineral) {
  Lineral rest{{}, lineral.negated};
  for (const Variable variable : lineral.variables) {
    if (const std::optional<bool> value = ValueOf(variable)) {
      rest.negated = rest.negated != *value;
    } else {
      rest.variables.push_back(variable);
    }
  }
  return rest;
}

std::optional<Clause> Assignment::Remainder(ClauseView clause) {
  Clause remainder;
  for (const LineralView lineral : clause) {
    const Lineral rest = Remainder(lineral);
    if (!rest.variables.empty()) {
      remainder.Add(rest);
    } else if (rest.negated) {
      return std::nullopt;
    }
  }
  return remainder;
}

Polynomial Assignment::Remainder(PolynomialView polynomial) {
  Polynomial remainder;
  for (const MonomialView monomial : polynomial) {
    Monomial rest;
    bool is_zero = false;
    for (const Variable variable : monomial) {
      if (const std::optional<bool> value = ValueOf(variable)) {
        is_zero = is_zero || !*value;
      } else {
        rest.push_back(variable);
      }
    }
    if (!is_zero) remainder.Add(rest);
  }
  return remainder;
}

// Of a sum and its negation one is true, so the lighter of the two counts.
Weight Assignment::SureWeight(const Bound& bound) {
  Weight sure = 0;
  FlatHashMap<std::vector<Variable>, std::array<Weight, 2>> open;
  auto weight = bound.weights.begin();
  for (const LineralView lineral : bound.linerals) {
    const Lineral rest = Remainder(lineral);
    if (!rest.variables.empty()) {
      open[rest.variables][rest.negated] += *weight;
    } else if (rest.negated) {
      sure += *weight;
    }
    ++weight;
  }
  for (const auto& [variables, weights] : open) sure += std::min(weights[0], weights[1]);
  return sure;
}

Variable Assignment::FirstUnassigned(ClauseView linerals) {
  for (const LineralView lineral : linerals) {
    for (const Variable variable : lineral.variables) {
      if (!ValueOf(variable).has_value()) return variable;
    }
  }
  return 0;
}

}  // namespace xnfkit::check
