// What one process does with the cubes that it is given.
#pragma once

#include <span>

#include "solver/cubes/series.h"

namespace xnfkit::solver {

struct JobResult {
  // Of the last cube. The job ends at the first model, unless it minimises.
  CubeNumber number = 0;
  PieceState state = PieceState::kMissing;
  Statistics statistics;
};

// Passes over the cubes that are settled, has stored pieces checked if records are wanted, and
// solves the rest in order. Logs a line for each. `numbers` are distinct.
absl::StatusOr<JobResult> RunJob(const CubeFolder& folder, std::span<const CubeNumber> numbers,
                                 const JobSettings& settings);

}  // namespace xnfkit::solver
