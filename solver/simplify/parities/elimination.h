// Gaussian elimination of a batch of equations into a substitution.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/context.h"
#include "solver/problem/substitution.h"

namespace xnfkit::solver {

// `zeros` are linerals that are false in every model. The Eliminate functions return false if they
// are inconsistent. Otherwise they leave in `zeros` what an interruption kept them from
// eliminating.

// Pivots so as to limit fill-in, and hands a remainder that has become dense to EliminateDense.
bool EliminateSparse(Context& context, Substitution& substitution, std::vector<Lineral>& zeros);

// Whether sparse elimination meets a contradiction before it has changed `work_limit` entries.
bool IsQuicklyRefuted(Context& context, Variable variable_count, std::span<const Lineral> zeros,
                      size_t work_limit);

// On a bit matrix. All variables must be free.
bool EliminateDense(Context& context, Substitution& substitution, std::vector<Lineral>& zeros);

}  // namespace xnfkit::solver
