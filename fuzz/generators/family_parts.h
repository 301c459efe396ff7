// What the files that define families share. Only they and families.cc include this.
#pragma once

#include <cstdint>
#include <vector>

#include "fuzz/generators/families.h"

namespace xnfkit::fuzz {

std::vector<Family> RandomFamilies();
std::vector<Family> GraphFamilies();
std::vector<Family> CircuitFamilies();
std::vector<Family> MixedFamilies();
std::vector<Family> TableFamilies();
std::vector<Family> WeightedFamilies();
std::vector<Family> DistanceFamilies();

WcnfDialect DrawDialect(Random& random);

inline constexpr uint64_t kMaxGeneratedVariables = 100'000'000;
inline constexpr uint64_t kMaxGeneratedClauses = 1'000'000'000;

// Refuses a formula whose clauses hold more occurrences of variables than memory is likely to.
absl::Status CheckSize(uint64_t clause_count, uint64_t occurrences_per_clause);

inline Variable VariableCount(const Arguments& arguments) {
  return static_cast<Variable>(arguments.at("variables"));
}
inline bool IsOn(const Arguments& arguments, const std::string& name) {
  return arguments.at(name) != 0;
}

}  // namespace xnfkit::fuzz
