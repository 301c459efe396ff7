// The passes that work on the problem's gates, which have been found.
#pragma once

#include "solver/core/context.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

// Congruence closure: gates of one function with equal inputs have equal outputs. Adds those
// equalities as units, and removes the clauses of the second gate. False if it is interrupted.
bool MergeGates(Context& context, ProblemModel& problem);

// Takes out the gates whose outputs nothing reads. Eliminating other variables by resolution would
// destroy gates that some searchers need, so the Boolean engine does that in its own copy.
void TakeOutUnreadGates(Context& context, ProblemModel& problem);

// These two append to `forms`, and return their work. If they are interrupted they keep what they
// have.

// For y = a·b, the clauses of CNF say nothing once a is true, although y = b from then on. The
// clause ¬a ∨ (y = b) does. A multiplexer hides two such equations.
Ticks LiftGates(Context& context, const ProblemModel& problem, LinearForms& forms);

// The two clauses of XNF make y = a·b linear once a is fixed; with two resolvents, so does fixing
// b. The two that would serve a + b cost more than they save.
Ticks CompleteGates(Context& context, const ProblemModel& problem, LinearForms& forms);

}  // namespace xnfkit::solver
