// Recovers the linear half of gates that are written as ordinary clauses. For y = a·b, the clauses
// ¬y ∨ a, ¬y ∨ b and y ∨ ¬a ∨ ¬b say nothing once a is true, although y = b from then on. The
// clause ¬a ∨ (y = b) does. A multiplexer hides two such equations.
#pragma once

#include <vector>

#include "common/hash_map.h"
#include "solver/core/engine.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::parity {

struct LiftedGates {
  // Logged, and never deleted.
  std::vector<LoggedClause> clauses;
  // The problem's clauses that one of these implies.
  FlatHashSet<ClauseId> subsumed;
};

// Looks at the clauses over each set of three or four linerals, in whatever order they come. If it
// is interrupted it returns what it has.
LiftedGates LiftGates(Context& context, const ProblemModel& problem);

}  // namespace xnfkit::solver::parity
