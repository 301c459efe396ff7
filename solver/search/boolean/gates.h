// Finds small definitions of an atom (and, xor, if-then-else, majority, ...) by truth table.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// The clauses that have an atom, and those that have its negation.
using ClauseSides = std::array<std::vector<ConstraintRef>, 2>;

// Looks for clauses that leave `pivot` at most one value whatever the other atoms are, and moves
// them to the front of each side. Returns how many there are; all of them if it finds none.
std::array<size_t, 2> MoveGateToFront(Database& database, Atom pivot, ClauseSides& sides);

}  // namespace xnfkit::solver::boolean
