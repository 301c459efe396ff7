#include "solver/api/names.h"

#include <algorithm>

#include "formats/name_lookup.h"
#include "formats/systems/words.h"
#include "solver/api/records.h"

namespace xnfkit::api {

bool Names::ExtendsRange(const VariableNames& names) const {
  if (range_.indexed > 0 && names.first_index != range_.first_index) return false;
  return names.indexed <= range_.indexed || names_.empty();
}

std::optional<Variable> Names::Find(const std::string& name) const {
  const auto known = numbers_.find(CanonicalName(name));
  return known != numbers_.end() ? known->second : IndexedVariable(range_, name);
}

bool Names::IsNamed(Variable variable) const {
  return variable <= range_.indexed || names_.contains(variable);
}

// A system that was read as for Bosphorus does not remember whether it wrote x1 or X1.
void Names::CheckBosphorusNames(const PolynomialSystem& system) const {
  const bool is_bosphorus = system.spelling == Spelling::kBosphorus;
  const Variable count = is_bosphorus ? system.variable_count() : bosphorus_count_;
  const auto check = [&](const std::string& name) {
    const std::optional<uint64_t> index = IndexInName(name, /*loosely=*/true);
    if (!index || *index >= count || IndexInName(name, /*loosely=*/false)) return;
    throw Error(Concat("'", name, "' is a name of its own in one system, and x", *index,
                       " in one that is spelled as for Bosphorus; give both the same spelling"));
  };
  std::ranges::for_each(system.names.listed, check);
  if (!is_bosphorus) return;
  for (const auto& [variable, name] : names_) check(name);
}

// Each system was read on its own, and so "X1 + 1" and "x1" both passed for Bosphorus.
Names::Uses Names::CheckedUses(const PolynomialSystem& system) const {
  Uses uses(system.loose_uses.begin(), system.loose_uses.end());
  for (const Variable variable : OccurringVariables(system)) {
    if (const auto index = IndexInName(system.names[variable], /*loosely=*/false))
      uses.emplace(*index, Concat("x", *index));
  }
  for (const auto& [index, use] : uses) {
    const auto earlier = uses_.find(index);
    if (earlier == uses_.end() || earlier->second == use) continue;
    throw Error(Concat("x", index, " is ", earlier->second, " in one system and ", use,
                       " in another, which is ambiguous; name the spelling of both"));
  }
  return uses;
}

Names::Placement Names::Place(const PolynomialSystem& system, Variable largest) const {
  CheckBosphorusNames(system);
  const VariableNames& names = system.names;
  Placement placement;
  placement.uses = CheckedUses(system);
  std::vector<Variable> variables;
  if (ExtendsRange(names)) {
    placement.largest = names.indexed;
  } else {
    variables = OccurringVariables(system);
    std::erase_if(variables, [&](Variable variable) { return variable > names.indexed; });
  }
  for (Variable variable = names.indexed + 1; variable <= names.count(); ++variable) {
    variables.push_back(variable);
  }
  const auto can_stay = [&](Variable variable) {
    const std::optional<Variable> known = Find(names[variable]);
    return known ? *known == variable : !IsNamed(variable);
  };
  // WDSat and the MQ challenge have numbers, as a formula has.
  const bool is_numbered = names.first_index == 1;
  const bool all_stay = is_numbered || std::ranges::all_of(variables, can_stay);
  Variable last = std::max(largest, all_stay ? names.count() : names.indexed);
  for (const Variable variable : variables) {
    std::optional<Variable> number = Find(names[variable]);
    const bool is_new = !number;
    if (all_stay || (variable <= names.indexed && can_stay(variable))) number = variable;
    if (!number && last == kMaxVariable) throw Error("no variable is left for a new name");
    if (!number) number = ++last;
    if (is_new && !IsNamed(*number)) placement.new_names.emplace_back(*number, names[variable]);
    if (*number != variable) placement.moved.emplace(variable, *number);
    placement.largest = std::max(placement.largest, *number);
  }
  if (is_numbered) placement.largest = names.count();
  return placement;
}

void Names::Add(const PolynomialSystem& system, const Placement& placement) {
  const VariableNames& names = system.names;
  if (ExtendsRange(names) && names.indexed > range_.indexed) {
    range_ = {.indexed = names.indexed, .first_index = names.first_index, .listed = {}};
  }
  if (system.spelling == Spelling::kBosphorus) {
    bosphorus_count_ = std::max(bosphorus_count_, names.count());
  }
  uses_.insert(placement.uses.begin(), placement.uses.end());
  for (const auto& [variable, name] : placement.new_names) {
    names_.emplace(variable, name);
    numbers_.emplace(CanonicalName(name), variable);
  }
}

std::vector<std::string> Names::All() const {
  std::vector<std::string> all;
  for (Variable variable = 1; variable <= range_.indexed; ++variable) {
    all.push_back(range_[variable]);
  }
  for (const auto& [variable, name] : names_) {
    all.resize(variable);
    all.back() = name;
  }
  return all;
}

}  // namespace xnfkit::api
