// The commands of xnf-cubes. Each returns its exit code, and adds its figures to `report`.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "common/json.h"
#include "common/status.h"
#include "solver/core/options.h"

namespace xnfkit::solver {

struct CubeArguments {
  std::string formula;
  std::string folder;
  std::string proof;
  std::vector<uint64_t> cubes;
  uint64_t parts = 0;
  double time_limit = 0;
  uint64_t conflict_limit = std::numeric_limits<uint64_t>::max();
  bool list_open = false;
  bool no_model = false;
  bool force = false;
  Options options;
};

absl::StatusOr<int> RunSplit(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunRefine(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunSolve(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunStatus(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunMerge(const CubeArguments& arguments, Json& report);

}  // namespace xnfkit::solver
