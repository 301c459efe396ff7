// A searcher for problems with a limit on weight. See docs/weights.md.
#pragma once

#include <cstdint>
#include <memory>

#include "solver/search/searcher.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver {

// What its trees branch on: violated rows suit sparse parities, and information sets dense ones.
enum class Branching : uint8_t { kOnRows, kOnInformationSets };

// The first two outlive it.
std::unique_ptr<Searcher> MakeBranchAndBound(Context& context, Simplifier& simplifier,
                                             Branching branching);

}  // namespace xnfkit::solver
