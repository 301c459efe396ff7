#include "solver/cluster/scheduler.h"

#include <poll.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <utility>

#include "common/output.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::cluster {
namespace {

constexpr int kSliceMilliseconds = 20;
// A pause is this share of the time waited so far, which it therefore prolongs by no more.
constexpr double kPauseShare = 0.02;
constexpr double kLongestPauseSeconds = 10;
// For a scheduler's command to answer, or to wind up its jobs.
constexpr int kGraceSeconds = 30;

}  // namespace

absl::StatusOr<std::vector<std::string>> SolveCommand(const Arguments& arguments) {
  std::string tool = "xnf-cubes";
  if (!arguments.transfer) {
    XNF_ASSIGN_OR_RETURN(tool, FindTool(tool));
    tool = std::filesystem::absolute(tool);
  }
  std::vector<std::string> command = JobOptions(arguments);
  command.insert(command.begin(), {tool, "solve"});
  return command;
}

size_t DivideRoundingUp(size_t total, size_t part) { return (total + part - 1) / part; }

absl::StatusOr<size_t> WriteJobList(const std::string& path, const CubeFolder& folder,
                                    std::span<const CubeNumber> cubes, size_t jobs) {
  jobs = std::clamp(jobs, DivideRoundingUp(cubes.size(), solver::kMaxListedCubes), cubes.size());
  std::vector<CubeNumber> ordered(cubes.begin(), cubes.end());
  if (jobs < cubes.size()) folder.SortByBranches(ordered);
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  for (size_t job = 0; job < jobs; ++job) {
    const size_t first = job * cubes.size() / jobs;
    const size_t end = (job + 1) * cubes.size() / jobs;
    output->Write(solver::FormatCubeList(std::span(ordered).subspan(first, end - first)) + "\n");
  }
  XNF_RETURN_IF_ERROR(output->Close());
  return jobs;
}

void AwaitCondition(const Process* process, const std::function<bool()>& is_done,
                    double shortest_pause) {
  const double start = WallSeconds();
  for (double next_look = start; !StopRequested();) {
    if (WallSeconds() >= next_look) {
      if (is_done()) return;
      const double now = WallSeconds();
      next_look =
          now + std::clamp((now - start) * kPauseShare, shortest_pause, kLongestPauseSeconds);
    }
    if (process == nullptr) {
      poll(nullptr, 0, kSliceMilliseconds);
    } else if (process->AwaitExit(kSliceMilliseconds)) {
      return;
    }
  }
}

bool AwaitExitDespiteStop(const Process& process, double seconds) {
  const double deadline = WallSeconds() + seconds;
  while (!process.AwaitExit(kSliceMilliseconds)) {
    if (WallSeconds() >= deadline) return false;
  }
  return true;
}

absl::StatusOr<ProcessResult> RunDespiteStop(const std::vector<std::string>& command) {
  XNF_ASSIGN_OR_RETURN(const auto process,
                       Process::Start({.arguments = command, .inherited_descriptors = {}}));
  if (!AwaitExitDespiteStop(*process, kGraceSeconds)) process->Signal(SIGKILL);
  return process->Wait();
}

// The watcher reads from a pipe that nobody writes to, which ends when this process does. Like
// End, it repeats the signal.
absl::StatusOr<TetheredProcess> TetheredProcess::Start(const ProcessOptions& options) {
  TetheredProcess tethered;
  XNF_ASSIGN_OR_RETURN(PipeEnds ends, OpenPipe(options.arguments.front()));
  tethered.lifeline_ = std::move(ends.writing);
  XNF_ASSIGN_OR_RETURN(tethered.process_, Process::Start(options));
  const std::string script =
      Concat("read -r _; for _ in $(seq ", kGraceSeconds, "); do kill -TERM -",
             tethered.process_->id(), " || exit; sleep 1; done");
  XNF_ASSIGN_OR_RETURN(tethered.watcher_, Process::Start({.arguments = {"/bin/sh", "-c", script},
                                                          .input_descriptor = ends.reading.number(),
                                                          .inherited_descriptors = {}}));
  return tethered;
}

// GNU Parallel ignores SIGTERM while it starts up, so the signal is repeated.
ProcessResult TetheredProcess::End() {
  for (int second = 0; second < kGraceSeconds && !process_->AwaitExit(0); ++second) {
    process_->Signal(SIGTERM);
    AwaitExitDespiteStop(*process_, 1);
  }
  watcher_.reset();
  process_->Signal(SIGKILL);
  return process_->Wait();
}

}  // namespace xnfkit::cluster
