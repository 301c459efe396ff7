#include "solver/core/variable_map.h"

#include <algorithm>

namespace xnfkit::solver {
namespace {

template <typename Rename>
Lineral Renamed(LineralView lineral, Rename rename) {
  Lineral renamed{.variables = {}, .negated = lineral.negated};
  for (Variable variable : lineral.variables) renamed.variables.push_back(rename(variable));
  std::sort(renamed.variables.begin(), renamed.variables.end());
  return renamed;
}

}  // namespace

Variable VariableMap::ToInner(Variable variable) {
  if (variable <= kept_) return variable;
  const auto [entry, is_new] = inner_.try_emplace(variable, size() + 1);
  if (is_new) outer_.push_back(variable);
  return entry->second;
}

std::vector<Variable> VariableMap::FindInner(Variable first, Variable last) const {
  std::vector<Variable> found;
  for (Variable variable = first; variable <= std::min(last, kept_); ++variable)
    found.push_back(variable);
  if (last <= kept_) return found;
  // The range may be far longer than the formula.
  const auto kept_count = std::ssize(found);
  for (Variable inner = kept_ + 1; inner <= size(); ++inner) {
    if (ToOuter(inner) >= first && ToOuter(inner) <= last) found.push_back(inner);
  }
  std::sort(found.begin() + kept_count, found.end(),
            [this](Variable a, Variable b) { return ToOuter(a) < ToOuter(b); });
  return found;
}

Lineral VariableMap::ToInner(LineralView lineral) {
  return Renamed(lineral, [this](Variable variable) { return ToInner(variable); });
}

Lineral VariableMap::ToOuter(LineralView lineral) const {
  return Renamed(lineral, [this](Variable variable) { return ToOuter(variable); });
}

Clause VariableMap::ToInner(ClauseView clause) {
  Clause inner;
  for (LineralView lineral : clause) inner.Add(ToInner(lineral));
  return inner;
}

Clause VariableMap::ToOuter(ClauseView clause) const {
  Clause outer;
  for (LineralView lineral : clause) outer.Add(ToOuter(lineral));
  return outer;
}

}  // namespace xnfkit::solver
