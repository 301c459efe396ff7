// Chooses the observables of a side with stabilisers. Branch and bound starts with a branch for
// each column that some observable has, so these should be few.
#pragma once

#include <vector>

#include "formats/codes/code.h"
#include "solver/core/ticks.h"
#include "solver/distance/algebra.h"

namespace xnfkit::distance {

// Vectors of the kernel of G, one for each of `logicals`, of which every logical operator flips
// one. The search for them takes about `effort`, and the same arguments give the same result.
SparseMatrix ChooseObservables(const SparseMatrix& stabilizers, const std::vector<BitRow>& logicals,
                               solver::Ticks effort);

}  // namespace xnfkit::distance
