// Splits, solves and refines in rounds, and has the answer verified. All state is in the folder of
// cubes, so it can be stopped and started again at any point.
#pragma once

#include "common/json.h"
#include "solver/cluster/arguments.h"
#include "solver/cubes/survey.h"

namespace xnfkit::cluster {

// Prints the verdict and the model, unless it fails. A requested stop is such a failure.
absl::StatusOr<solver::Answer> RunDriver(const Arguments& arguments, Json& report);

}  // namespace xnfkit::cluster
