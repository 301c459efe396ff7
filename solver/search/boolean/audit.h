// Checks of the whole database, for assertions.
#pragma once

#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// After propagation without a conflict: every constraint is watched by its first two literals and
// by nothing else, and none is falsified.
bool AreWatchesSound(Database& database);

}  // namespace xnfkit::solver::boolean
