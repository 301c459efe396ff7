// Finds a few variables from which gates and XORs give the values of all others.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/search/enumerator/closure.h"

namespace xnfkit::solver::enumerator {

// A point has to fit in a word, and more could never be tried.
inline constexpr size_t kMaxInputs = 48;

struct Wiring {
  std::vector<Variable> inputs;
  // Each needs only the inputs and those before it.
  std::vector<Closure::Step> steps;
};

// The `suggested` inputs are tried first. Nothing if it takes more than kMaxInputs, or if the
// interruption ends it.
std::optional<Wiring> FindWiring(const ProblemModel& problem, const Rules& rules,
                                 std::span<const Variable> suggested, Interruption& interruption);

}  // namespace xnfkit::solver::enumerator
