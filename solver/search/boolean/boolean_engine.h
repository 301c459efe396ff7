// Classical CDCL whose atoms are the formula's linerals.
#pragma once

#include <functional>
#include <memory>

#include "solver/core/context.h"
#include "solver/problem/problem_model.h"
#include "solver/search/searcher.h"

namespace xnfkit::solver {

// `problem` is simplified, and outlives the engine. Only one that is `incremental` takes further
// clauses and assumptions after its first turn. Building is linear, since preprocessing belongs to
// Search. Null if the context interrupts it.
std::unique_ptr<Searcher> MakeBooleanEngine(Context& context, const ProblemModel& problem,
                                            bool incremental);

// One that is built in its first turn, and asks for turns only while it `is_wanted`.
std::unique_ptr<Searcher> MakeLateBooleanEngine(Context& context, const ProblemModel& problem,
                                                std::function<bool()> is_wanted);

}  // namespace xnfkit::solver
