// Completes the propagation of gates. Two binary clauses can define y = a·b, but then only fixing
// a makes the gate linear; with their resolvents, so does fixing b.
#pragma once

#include <vector>

#include "solver/core/engine.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::parity {

// Logs and returns resolvents of pairs of binary clauses that clash on one lineral and whose other
// linerals share a variable. At most one for each clause: of a pair's four resolvents, the other
// two, which serve a + b, cost more than they save.
std::vector<LoggedClause> DeriveGateResolvents(Context& context, const ProblemModel& problem);

}  // namespace xnfkit::solver::parity
