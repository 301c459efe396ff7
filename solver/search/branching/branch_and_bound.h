// A searcher for problems with a limit on weight. See docs/weights.md.
#pragma once

#include <memory>

#include "solver/search/searcher.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver {

// Both outlive it.
std::unique_ptr<Searcher> MakeBranchAndBound(Context& context, Simplifier& simplifier);

}  // namespace xnfkit::solver
