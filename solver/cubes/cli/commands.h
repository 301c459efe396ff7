// The commands of xnf-cubes. Each returns its exit code, and adds its figures to `report`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/json.h"
#include "common/status.h"
#include "solver/cubes/series.h"

namespace xnfkit::solver {

struct CubeArguments {
  std::string formula;
  std::string spelling = "auto";
  std::string folder;
  std::string proof;
  std::string bundle;
  // Distinct.
  std::vector<CubeNumber> cubes;
  uint64_t parts = 0;
  bool list_open = false;
  bool no_model = false;
  bool force = false;
  bool extended = false;
  JobSettings job;
};

absl::StatusOr<int> RunSplit(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunRefine(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunSolve(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunStatus(const CubeArguments& arguments, Json& report);
absl::StatusOr<int> RunMerge(const CubeArguments& arguments, Json& report);

}  // namespace xnfkit::solver
