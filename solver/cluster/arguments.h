// The command line of xnf-cluster.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "solver/cubes/series.h"

namespace xnfkit::cluster {

inline constexpr int kErrorExitCode = 1;

struct Arguments {
  std::string formula;
  std::string spelling = "auto";
  // Absolute, since jobs start elsewhere.
  std::string folder;
  std::string scheduler = "parallel";
  uint64_t cubes = 64;
  uint64_t refine = 8;
  uint64_t rounds = 8;
  // Cubes for each job, and tasks in an array. 0 leaves them to the scheduler's driver.
  uint64_t batch = 0;
  uint64_t max_tasks = 0;
  // Linux caches what an NFS folder holds for up to a minute.
  double latency_wait = 60;
  // Whether xnf-verify has the last word, on records or on the merged trace.
  bool verified = false;
  bool extended = false;
  bool transfer = false;
  bool no_model = false;
  std::string stats_json;
  solver::JobSettings job;
  // What `job.options` was read from.
  std::vector<std::string> solver_options;
  std::vector<std::string> scheduler_options;
};

// An exit code if the program is done.
std::variant<Arguments, int> ParseArguments(int argc, char** argv);

// The options with which `xnf-cubes solve` does a job.
std::vector<std::string> JobOptions(const Arguments& arguments);

}  // namespace xnfkit::cluster
