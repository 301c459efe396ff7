// The gate of an atom that is to be eliminated. Resolution keeps making new gates, so they are
// looked for in the engine's clauses, with the window that finds the problem's tables.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "solver/problem/window.h"
#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// The clauses that have an atom, and those that have its negation.
using ClauseSides = std::array<std::vector<ConstraintRef>, 2>;

class GateFinder {
 public:
  explicit GateFinder(Database& database) : database_(database) {}

  // Looks for clauses that leave `pivot` at most one value whatever the other atoms are, and moves
  // them to the front of each side. Returns how many there are; all of them if it finds none.
  std::array<size_t, 2> MoveGateToFront(Atom pivot, ClauseSides& sides);

 private:
  // Their table fits in a word.
  static constexpr size_t kMaxInputs = 6;

  Database& database_;
  Window window_{kMaxInputs, database_.ticks};
  std::vector<Literals> clauses_;
  std::vector<bool> is_in_gate_;
};

}  // namespace xnfkit::solver::boolean
