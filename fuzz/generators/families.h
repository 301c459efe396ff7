// The families of formulas, by name. A family, its arguments and a seed determine the formula.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "common/status.h"
#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

struct Parameter {
  std::string name;
  uint64_t default_value = 0;
  uint64_t min = 0;
  uint64_t max = 0;
  std::string help;

  bool IsSwitch() const { return max == 1; }
};

// Values by parameter name; a switch is 0 or 1.
using Arguments = std::map<std::string, uint64_t>;

struct Family {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  // Gets every parameter, within its range.
  absl::StatusOr<Instance> (*generate)(const Arguments&, Random&) = nullptr;
};

const std::vector<Family>& Families();
absl::StatusOr<const Family*> FindFamily(std::string_view name);

// For example Generate("tseitin", {{"vertices", 50}, {"degree", 4}}, 1). Parameters that are left
// out take their defaults.
absl::StatusOr<Instance> Generate(std::string_view family, const Arguments& arguments,
                                  uint64_t seed);
// "tseitin --degree 4 --vertices 50 --seed 1": the same call for `xnf-fuzz generate`.
std::string Recipe(const Family& family, const Arguments& arguments, uint64_t seed);

}  // namespace xnfkit::fuzz
