// Finds a bound on how many of some linerals can hold, by its effect and not by its encoding. The
// linerals in parities are given random values, in a random order, under unit propagation. Where
// there is a bound, each such sample ends with all that remain forced, always to the same value,
// and with about the same number that have the other.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/core/random.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::decoder {

// A guess: nothing is derived from it.
struct WeightBound {
  std::vector<Lineral> linerals;
  size_t most_true = 0;
  // The other linerals in parities.
  std::vector<Lineral> unweighted;
};

std::optional<WeightBound> FindWeightBound(const ProblemModel& problem, Random& random);

}  // namespace xnfkit::solver::decoder
