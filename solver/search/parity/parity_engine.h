// CDCL(⊕): propagation, learning and decisions on arbitrary parities.
#pragma once

#include <memory>

#include "solver/search/parity/matrix_fit.h"
#include "solver/search/searcher.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver {

// `simplifier` outlives the engine, which builds its matrix in its first turn. `order` is not
// kAuto.
std::unique_ptr<Searcher> MakeParityEngine(Context& context, Simplifier& simplifier,
                                           std::shared_ptr<MatrixFit> fit, DecisionOrder order);

}  // namespace xnfkit::solver
