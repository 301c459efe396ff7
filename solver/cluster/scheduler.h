// What hands cubes to other processes and machines.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "common/process.h"
#include "solver/cluster/arguments.h"
#include "solver/cubes/cube_folder.h"

namespace xnfkit::cluster {

using solver::CubeFolder;
using solver::CubeNumber;

struct RoundReport {
  size_t jobs = 0;
  // The scheduler says so; their files may still be on the way.
  bool all_succeeded = false;
  // The processor time of the scheduler's commands, with that of the jobs on this machine.
  double cpu_seconds = 0;
};

class Scheduler {
 public:
  virtual ~Scheduler() = default;

  // Returns when the jobs have ended. It ends them itself once `has_model` is true, and when a stop
  // is requested. A lost job is no error.
  virtual absl::StatusOr<RoundReport> RunRound(const CubeFolder& folder,
                                               std::span<const CubeNumber> cubes,
                                               const std::function<bool()>& has_model) = 0;
};

// These fail if the scheduler is not installed.
absl::StatusOr<std::unique_ptr<Scheduler>> MakeGnuParallel(const Arguments& arguments);
absl::StatusOr<std::unique_ptr<Scheduler>> MakeSlurm(const Arguments& arguments);

// What a driver that was killed has left: results that came back from other hosts, and an array
// that is still in Slurm's queue, which this waits for.
absl::Status CollectBundles(const CubeFolder& folder);
absl::Status AwaitEarlierArray(const CubeFolder& folder);

// For the schedulers' drivers.

// `xnf-cubes solve` with its options. The folder and a list of cubes have to follow.
absl::StatusOr<std::vector<std::string>> SolveCommand(const Arguments& arguments);
// A line for each of `jobs` jobs, which lists neighbouring cubes. Returns the number of lines,
// which is larger if a list would be too long.
absl::StatusOr<size_t> WriteJobList(const std::string& path, const CubeFolder& folder,
                                    std::span<const CubeNumber> cubes, size_t jobs);
size_t DivideRoundingUp(size_t total, size_t part);

// Asks `is_done` ever less often, since it may cost a shared file system or Slurm's controller
// something. Returns at once when a stop is requested, or `process`, if there is one, ends.
void AwaitCondition(const Process* process, const std::function<bool()>& is_done,
                    double shortest_pause);
// These two go on after a stop was requested, for a bounded time.
bool AwaitExitDespiteStop(const Process& process, double seconds);
absl::StatusOr<ProcessResult> RunDespiteStop(const std::vector<std::string>& command);

// A process that gets SIGTERM even if this one is killed outright.
class TetheredProcess {
 public:
  static absl::StatusOr<TetheredProcess> Start(const ProcessOptions& options);

  const Process& process() const { return *process_; }
  // Asks it to end, if it has not.
  ProcessResult End();

 private:
  std::unique_ptr<Process> process_;
  Descriptor lifeline_;
  std::unique_ptr<Process> watcher_;
};

}  // namespace xnfkit::cluster
