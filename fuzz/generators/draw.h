// Draws the formulas of a fuzzing campaign: small members of every family, perturbed into awkward
// shapes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/status.h"
#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

inline constexpr uint64_t kMaxSize = 100;
// Campaigns know this family besides those of Families().
inline constexpr char kSystemFamily[] = "polynomials";

struct DrawSettings {
  // From 0, a few variables, to kMaxSize, thousands of conflicts. Smaller ones are drawn too.
  uint64_t size = 70;
  // Names from Families(); all of them if empty.
  std::vector<std::string> families = {};
  uint64_t max_variables = kMaxVariable;
  // Keeps small whatever is exponential for a solver that cannot add equations.
  bool for_clausal_solvers = false;
  // Whether no `families` means polynomial systems too.
  bool with_systems = false;
  // And whether it means bounds, objectives and counters too.
  bool with_weights = false;
};

struct DrawnInstance {
  Instance instance;
  std::string family;
  // The recipe and the changes made afterwards, for people to read.
  std::string origin;
};

// Whether the family's members are KNF or WCNF.
bool HasWeights(const std::string& family);

// Fails if the families have no member with so few variables.
absl::StatusOr<DrawnInstance> DrawInstance(const DrawSettings& settings, Random& random);

}  // namespace xnfkit::fuzz
