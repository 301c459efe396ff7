// The pass that finds gates, in whatever order their clauses and literals come.
#pragma once

#include <vector>

#include "solver/core/interruption.h"
#include "solver/problem/problem_model.h"
#include "solver/simplify/gates/atom_clauses.h"

namespace xnfkit::solver {

// The budget is linear in the problem's size, and is added to `ticks`. Nothing if it is
// interrupted.
std::optional<Gates> FindGates(const Context& context, const ProblemModel& problem, Ticks& ticks);

// Its parts, which append to `gates`. They mark the clauses that they use as taken, and tables
// are not sought among those.
void FindCnfProducts(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                     Interruption& interruption);
void FindXnfProducts(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                     Interruption& interruption);
void FindTables(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                Interruption& interruption);

}  // namespace xnfkit::solver
