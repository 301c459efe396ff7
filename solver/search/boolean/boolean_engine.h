// Classical CDCL whose atoms are the formula's linerals.
#pragma once

#include <memory>

#include "solver/core/engine.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

// `problem` outlives the engine, and may learn more units meanwhile. Construction is cheap and
// linear: preprocessing belongs to Search, where it is counted. Null if the context interrupts it.
std::unique_ptr<Engine> MakeBooleanEngine(Context& context, const ProblemModel& problem,
                                          bool incremental);

}  // namespace xnfkit::solver
