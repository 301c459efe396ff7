// Brings the bounds of a code together: rungs raise the lower one, and between them the search for
// a witness brings down the upper one.
#pragma once

#include <vector>

#include "solver/distance/arguments.h"
#include "solver/distance/findings.h"

namespace xnfkit::distance {

// One finding for each of `sides`, also after a stop. Signals and the time limit request one from
// the moment at which there is something to lose.
absl::StatusOr<std::vector<Finding>> FindDistance(const Arguments& arguments,
                                                  const CodeFiles& files,
                                                  const std::vector<CodeSide>& sides, Judge& judge);

}  // namespace xnfkit::distance
