// Splits cubes where a short search would make its first decision.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/options.h"
#include "solver/cubes/cube_folder.h"

namespace xnfkit::solver {

struct CubeWithModel {
  CubeNumber number = 0;
  std::vector<Variable> model;
};

// Turns each of the cubes `numbers` into at most `parts`, in memory. A cube that the short search
// refutes is not split further, and one that it satisfies ends the splitting and is returned.
absl::StatusOr<std::optional<CubeWithModel>> SplitCubes(CubeFolder& folder,
                                                        std::span<const CubeNumber> numbers,
                                                        size_t parts, const Options& options);

}  // namespace xnfkit::solver
