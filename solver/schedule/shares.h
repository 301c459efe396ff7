// How the work is divided, given what each searcher expects. It knows nothing of the problem.
#pragma once

#include <span>
#include <vector>

#include "solver/search/searcher.h"

namespace xnfkit::solver {

// No estimate but a sure one cuts a searcher's weight below this part of its prior.
inline constexpr double kLeastWeight = 1.0 / 64;
// A searcher that cannot know its end is taken to need as long again as the call has lasted, or
// longer if it says so, up to this many times. So a promise beyond that takes nothing from it.
inline constexpr double kHorizon = 32;

// A searcher's weight is its prior, cut in proportion where another is expected sooner. `spent` is
// the work of all on this call. The shares add up to 1, unless all priors are 0.
std::vector<double> DivideWork(std::span<const Outlook> outlooks, double spent);

}  // namespace xnfkit::solver
