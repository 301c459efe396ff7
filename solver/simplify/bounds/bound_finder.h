// Finds a bound on how many of some linerals can hold, by its effect and not by its encoding. The
// linerals in parities are given random values, in a random order, under unit propagation. Where
// there is a bound, each such sample ends with all that remain forced, always to the same value,
// and with about the same number that have the other.
#pragma once

#include <optional>
#include <span>

#include "solver/core/interruption.h"
#include "solver/core/random.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

// Nothing if the interruption ends it.
std::optional<WeightBound> FindWeightBound(const ProblemModel& problem,
                                           std::span<const Lineral> assumptions, Random& random,
                                           Interruption& interruption);

// What a limit says about the number of true terms.
WeightBound WeightBoundOf(const ProblemModel& problem, const CountLimit& limit);

}  // namespace xnfkit::solver
