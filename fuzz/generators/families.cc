#include "fuzz/generators/families.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

constexpr uint64_t kMaxOccurrences = 1'000'000'000;

const Parameter* FindParameter(const Family& family, const std::string& name) {
  const auto found = std::ranges::find(family.parameters, name, &Parameter::name);
  return found == family.parameters.end() ? nullptr : &*found;
}

absl::StatusOr<Arguments> Complete(const Family& family, Arguments arguments) {
  for (const auto& [name, value] : arguments) {
    const Parameter* parameter = FindParameter(family, name);
    if (parameter == nullptr) {
      return absl::InvalidArgumentError(absl::StrCat(family.name, " has no --", name));
    }
    if (value < parameter->min || value > parameter->max) {
      return absl::InvalidArgumentError(absl::StrCat("--", name, " must be from ", parameter->min,
                                                     " to ", parameter->max, ", not ", value));
    }
  }
  for (const Parameter& parameter : family.parameters) {
    arguments.emplace(parameter.name, parameter.default_value);
  }
  return arguments;
}

}  // namespace

absl::Status CheckSize(uint64_t clause_count, uint64_t occurrences_per_clause) {
  if (clause_count <= kMaxOccurrences / std::max<uint64_t>(occurrences_per_clause, 1)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat("the formula would hold more than ",
                                                 kMaxOccurrences, " occurrences of variables"));
}

const std::vector<Family>& Families() {
  static const std::vector<Family> families = [] {
    std::vector<Family> all;
    for (const auto& group : {RandomFamilies(), GraphFamilies(), CircuitFamilies(), MixedFamilies(),
                              TableFamilies(), WeightedFamilies(), DistanceFamilies()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return families;
}

absl::StatusOr<const Family*> FindFamily(std::string_view name) {
  std::string message = "no family is called '" + std::string(name) + "'; there are:";
  for (const Family& family : Families()) {
    if (family.name == name) return &family;
    absl::StrAppend(&message, " ", family.name);
  }
  return absl::InvalidArgumentError(message);
}

absl::StatusOr<Instance> Generate(std::string_view family, const Arguments& arguments,
                                  uint64_t seed) {
  XNF_ASSIGN_OR_RETURN(const Family* found, FindFamily(family));
  XNF_ASSIGN_OR_RETURN(const Arguments complete, Complete(*found, arguments));
  Random random(seed);
  return found->generate(complete, random);
}

std::string Recipe(const Family& family, const Arguments& arguments, uint64_t seed) {
  std::string recipe = family.name;
  for (const Parameter& parameter : family.parameters) {
    const auto given = arguments.find(parameter.name);
    if (given == arguments.end() || given->second == parameter.default_value) continue;
    absl::StrAppend(&recipe, " --", parameter.name);
    if (!parameter.IsSwitch()) absl::StrAppend(&recipe, " ", given->second);
  }
  return absl::StrCat(recipe, " --seed ", seed);
}

}  // namespace xnfkit::fuzz
