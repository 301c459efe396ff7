// The command line of xnf-check: its flags, and which of them go together.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "checker/check/check.h"
#include "checker/check/cubes/check_cubes.h"
#include "checker/check/distance/check_distance.h"
#include "common/output.h"

namespace xnfkit::check {

// Exit codes.
inline constexpr int kVerified = 0;
inline constexpr int kNotVerified = 1;
inline constexpr int kNoVerdict = 2;

enum class Task : uint8_t {
  kProof,
  kModel,
  kOptimum,
  kSolutions,
  kCubes,
  kRecords,
  kDistance,
  kPrintFormula
};

// The paths that the task does not need are empty.
struct Arguments {
  Task task = Task::kProof;
  std::string formula;
  std::string proof;
  std::string model;
  std::string solutions;
  std::string manifest;
  std::string encoding;
  std::string stats_json;
  std::string write_lrat;
  Options options;
  CubeOptions cubes;
  DistanceTask distance;
  // Even with no lineral.
  bool assumes = false;
  double time_limit = 0;
  uint64_t memory_limit = 0;
};

// Returns the exit code if the program is done: after --help, --version or a usage error.
std::optional<int> ParseArguments(int argc, char** argv, Arguments& arguments);

// Sets up the log, the signals and the limits on time and memory.
absl::Status PrepareProcess(const Arguments& arguments);

// The file of --write-lrat, which appears only when it is closed; or null.
absl::StatusOr<std::unique_ptr<Output>> OpenLratOutput(const Arguments& arguments);

}  // namespace xnfkit::check
