#include "solver/core/atom_table.h"

#include <algorithm>
#include <cassert>

#include "solver/core/linerals.h"

namespace xnfkit::solver {

size_t AtomTable::SumHash::operator()(std::span<const Variable> variables) const {
  return HashOfVariables({variables});
}

bool AtomTable::SumEqual::operator()(std::span<const Variable> left,
                                     std::span<const Variable> right) const {
  return std::ranges::equal(left, right);
}

AtomTable::AtomTable(Variable variable_count) {
  Add({});
  for (Variable variable = 1; variable <= variable_count; ++variable)
    Name({&variable, 1}, LiteralOf(Add({&variable, 1})));
}

Atom AtomTable::Add(std::span<const Variable> variables) {
  const Atom atom = size();
  linerals_.Add(variables);
  return atom;
}

void AtomTable::Name(std::span<const Variable> variables, Literal literal) {
  assert(!variables.empty());
  if (variables.size() > 1) {
    by_sum_.try_emplace(std::vector(variables.begin(), variables.end()), literal);
    return;
  }
  assert(variables[0] == by_variable_.size());
  by_variable_.push_back(literal);
  if (variables[0] == own_numbers_ + 1 && literal == LiteralOf(Atom{variables[0]})) ++own_numbers_;
}

std::optional<Literal> AtomTable::Find(LineralView lineral) const {
  if (lineral.variables.size() <= 1) {
    const Variable variable = lineral.variables.empty() ? 0 : lineral.variables[0];
    if (variable > named_variables()) return std::nullopt;
    return NotIf(Find(variable), lineral.negated);
  }
  const auto entry = by_sum_.find(lineral.variables);
  if (entry == by_sum_.end()) return std::nullopt;
  return NotIf(entry->second, lineral.negated);
}

Literal AtomTable::InternSum(LineralView lineral) {
  if (const std::optional<Literal> known = Find(lineral)) return *known;
  const Literal literal = LiteralOf(size());
  Name(lineral.variables, literal);
  Add(lineral.variables);
  return NotIf(literal, lineral.negated);
}

}  // namespace xnfkit::solver
