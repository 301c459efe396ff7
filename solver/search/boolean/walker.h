// Local search in the manner of ProbSAT, to find phases that falsify few clauses.
#pragma once

#include <vector>

#include "solver/core/random.h"
#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// At a propagated level 0. Flips atoms, starting from `phases`, for about `effort` ticks, and
// leaves the best assignment there. It sees the irredundant clauses only.
void Walk(Database& database, Random& random, Ticks effort, std::vector<Literal>& phases);

}  // namespace xnfkit::solver::boolean
