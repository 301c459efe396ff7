// Which atoms of a small relation are functions of the others.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/core/ticks.h"
#include "solver/problem/gate.h"

namespace xnfkit::solver {

// The tables, without their clauses, that have exactly the `models` over `atoms`. None if an output
// would be constant, or there would be fewer than two inputs to several outputs.
std::vector<Gate> DirectRelation(std::span<const Atom> atoms, const TruthTable& models,
                                 Ticks& ticks);

}  // namespace xnfkit::solver
