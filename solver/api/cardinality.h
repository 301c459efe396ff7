// Bounds as the library's callers give them, and as clauses for a proof without extended steps.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/weights.h"
#include "solver/api/variables.h"

namespace xnfkit::api {

// Throws if the sum is too large.
Weight TotalOf(std::span<const Weight> weights, Weight start = 0);
// One for each lineral. Throws if their number is wrong.
std::vector<Weight> WeightsFor(size_t lineral_count, const Solver::Weights& weights);

enum class Relation { kAtMost, kAtLeast };

// The k line that says the same, or nothing if it always holds.
std::optional<Bound> MakeBound(std::span<const Lineral> linerals, std::vector<Weight> weights,
                               Relation relation, Weight limit,
                               const std::optional<Lineral>& only_if);

// For weights of 1. Propagation on the result finds every lineral that the bound makes true.
ClauseList EncodeBound(const Bound& bound, Variables& variables);

}  // namespace xnfkit::api
