// A duration for people.
#pragma once

#include <fmt/core.h>

#include <string>
#include <utility>

namespace xnfkit::solver {

// In the largest unit of which there are two.
inline std::string RoughTime(double seconds) {
  constexpr std::pair<double, const char*> kUnits[] = {
      {365 * 86400, "years"}, {86400, "days"}, {3600, "h"}, {60, "min"}};
  for (const auto& [length, name] : kUnits) {
    if (seconds >= 2 * length) return fmt::format("{:.3g} {}", seconds / length, name);
  }
  return fmt::format("{:.0f} s", seconds);
}

}  // namespace xnfkit::solver
