// Gaussian elimination of a batch of equations into a substitution.
#pragma once

#include <vector>

#include "formats/clause.h"
#include "solver/core/context.h"
#include "solver/root/substitution.h"

namespace xnfkit::solver {

// `zeros` are linerals that are false in every model. Each function returns false if they are
// inconsistent. Otherwise it leaves in `zeros` what an interruption kept it from eliminating.

// Pivots so as to limit fill-in, and hands a remainder that has become dense to EliminateDense.
bool EliminateSparse(Context& context, Substitution& substitution, std::vector<Lineral>& zeros);

// On a bit matrix. All variables must be free.
bool EliminateDense(Context& context, Substitution& substitution, std::vector<Lineral>& zeros);

}  // namespace xnfkit::solver
