// What a model makes of the formula as the user gave it.
#pragma once

#include <concepts>
#include <cstddef>

#include "formats/clause.h"
#include "formats/weights.h"

namespace xnfkit::solver {

template <typename Model>
concept GivesValues = requires(const Model& model, Variable variable) {
  { model.Value(variable) } -> std::same_as<bool>;
};

bool Satisfies(const GivesValues auto& model, LineralView lineral) {
  bool value = lineral.negated;
  for (const Variable variable : lineral.variables) value ^= model.Value(variable);
  return value;
}

bool Satisfies(const GivesValues auto& model, ClauseView clause) {
  for (const LineralView lineral : clause) {
    if (Satisfies(model, lineral)) return true;
  }
  return false;
}

bool Satisfies(const GivesValues auto& model, const Bound& bound) {
  Weight sum = 0;
  const Weight* weight = bound.weights.data();
  for (const LineralView lineral : bound.linerals)
    sum += *weight++ * (Satisfies(model, lineral) ? 1 : 0);
  return sum >= bound.at_least;
}

Weight CostUnder(const Objective& objective, const GivesValues auto& model) {
  Weight cost = 0;
  for (size_t index = 0; index < objective.clauses.size(); ++index)
    cost += Satisfies(model, objective.clauses[index]) ? 0 : objective.weights[index];
  return cost;
}

}  // namespace xnfkit::solver
