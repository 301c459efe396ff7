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

template <typename Rename>
Clause Renamed(ClauseView clause, Rename rename) {
  Clause renamed;
  for (const LineralView lineral : clause) {
    if (lineral.variables.size() == 1) {
      renamed.AddLiteral(rename(lineral.variables[0]), lineral.negated);
    } else {
      renamed.Add(Renamed(lineral, rename));
    }
  }
  return renamed;
}

}  // namespace

std::vector<Variable> OccurringVariables(const ClauseList& clauses) {
  FlatHashSet<Variable> occurring;
  for (size_t index = 0; index < clauses.size(); ++index) {
    for (const LineralView lineral : clauses[index]) {
      occurring.insert(lineral.variables.begin(), lineral.variables.end());
    }
  }
  std::vector<Variable> variables(occurring.begin(), occurring.end());
  std::sort(variables.begin(), variables.end());
  return variables;
}

Variable VariableMap::ToInner(Variable variable) {
  if (variable <= kept_) return variable;
  if (variable == kept_ + 1 && is_identity()) return ++kept_;
  const auto [entry, is_new] = inner_.try_emplace(variable, size() + 1);
  if (is_new) outer_.push_back(variable);
  return entry->second;
}

std::vector<Variable> VariableMap::FindInner(Variable first, Variable last) const {
  std::vector<Variable> found;
  for (Variable variable = first; variable <= std::min(last, kept_); ++variable)
    found.push_back(variable);
  if (last <= kept_) return found;
  if (last - first < outer_.size()) {
    for (Variable variable = std::max(first, kept_ + 1); variable <= last; ++variable) {
      if (const Variable inner = FindInner(variable); inner != 0) found.push_back(inner);
    }
    return found;
  }
  // The range may be far longer than the formula.
  const auto kept_count = std::ssize(found);
  for (Variable inner = kept_ + 1; inner <= size(); ++inner) {
    if (ToOuter(inner) >= first && ToOuter(inner) <= last) found.push_back(inner);
  }
  std::sort(found.begin() + kept_count, found.end(),
            [this](Variable a, Variable b) { return ToOuter(a) < ToOuter(b); });
  return found;
}

void VariableMap::NoteDefined(Variable variable) {
  assert(defined_.empty() || variable > defined_.back().second);
  if (defined_.empty() || variable > defined_.back().second + 1) defined_.emplace_back(variable, 0);
  defined_.back().second = variable;
}

bool VariableMap::IsDefined(Variable variable) const {
  const auto run =
      std::ranges::lower_bound(defined_, variable, {}, &std::pair<Variable, Variable>::second);
  return run != defined_.end() && run->first <= variable;
}

bool VariableMap::HasDefined(ClauseView clause) const {
  if (defined_.empty()) return false;
  for (const LineralView lineral : clause) {
    if (std::ranges::any_of(lineral.variables, [this](Variable one) { return IsDefined(one); }))
      return true;
  }
  return false;
}

bool VariableMap::HasDefinedInner(LineralView lineral) const {
  return !defined_.empty() && std::ranges::any_of(lineral.variables, [this](Variable inner) {
    return IsDefined(ToOuter(inner));
  });
}

Lineral VariableMap::ToInner(LineralView lineral) {
  return Renamed(lineral, [this](Variable variable) { return ToInner(variable); });
}

Lineral VariableMap::ToOuter(LineralView lineral) const {
  return Renamed(lineral, [this](Variable variable) { return ToOuter(variable); });
}

Clause VariableMap::ToInner(ClauseView clause) {
  return Renamed(clause, [this](Variable variable) { return ToInner(variable); });
}

Clause VariableMap::ToOuter(ClauseView clause) const {
  return Renamed(clause, [this](Variable variable) { return ToOuter(variable); });
}

}  // namespace xnfkit::solver
