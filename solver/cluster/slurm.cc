// A round is one job array. FOLDER/slurm/job names it for as long as it may be in the queue.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <optional>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/shell_words.h"
#include "common/stop.h"
#include "common/text.h"
#include "solver/cluster/scheduler.h"

namespace xnfkit::cluster {
namespace {

// Slurm's default for MaxArraySize allows no more.
constexpr size_t kMostTasks = 1000;
constexpr double kMarkPauseSeconds = 0.05;
constexpr double kQueuePauseSeconds = 0.5;
// How long sbatch gets to name a job that has to be cancelled.
constexpr double kSubmissionSeconds = 15;

// The task of rank R among N takes every Nth line of the list from the Rth on. An --array among the
// user's options may have any N and any ids, such as 0,6,16-32, and Slurm tells no task its rank.
// So each claims one by creating a file, and finds it again if it is requeued. Where the ids are
// evenly spaced, the first try succeeds.
constexpr const char* kTaskScript = R"(#!/usr/bin/env bash
id=$SLURM_ARRAY_TASK_ID
stride=${SLURM_ARRAY_TASK_COUNT:-@TASKS@}
guess=$(((id - ${SLURM_ARRAY_TASK_MIN:-1}) / ${SLURM_ARRAY_TASK_STEP:-1} + stride))
for ((try = 0; try < stride; ++try)); do
  first=$(((guess + try) % stride + 1))
  claim=@RANKS@/$first
  (set -o noclobber && echo "$id" >"$claim") 2>/dev/null && break
  read -r owner <"$claim" && [[ $owner == "$id" ]] && break
done
if ((try == stride)); then
  echo "task $id could claim no share of the cubes" >&2
  exit 1
fi
failed=0
while read -r line && read -r cubes; do
  @SOLVE@ "$cubes" </dev/null
  case $? in
    0) : >@DONE@/"$line" ;;
    10) exec scancel "$SLURM_ARRAY_JOB_ID" ;;
    *) failed=1 ;;
  esac
done < <(sed -n "$first~$stride{=;p}" @LIST@)
exit "$failed"
)";

std::string SlurmPath(const CubeFolder& folder, std::string_view name) {
  return Concat(folder.path(), "/slurm/", name);
}

struct SubmittedArray {
  // A command of Slurm's, addressed to the cluster that has the array.
  std::vector<std::string> Address(std::vector<std::string> command) const {
    if (!cluster.empty()) command.insert(command.begin() + 1, {"-M", cluster});
    return command;
  }

  std::string id;
  std::string cluster;
};

// sbatch --parsable prints "ID" or "ID;CLUSTER". A site's wrapper may print more.
std::optional<SubmittedArray> ReadSubmittedArray(const CubeFolder& folder) {
  std::ifstream file(SlurmPath(folder, "job"));
  for (std::string line; std::getline(file, line) && !file.eof();) {
    const std::pair<std::string, std::string> words = absl::StrSplit(line, ';');
    if (uint64_t id = 0; absl::SimpleAtoi(words.first, &id)) {
      return SubmittedArray{Concat(id), words.second};
    }
  }
  return std::nullopt;
}

// Ids come round again, so the array must also have this folder's script.
absl::StatusOr<bool> IsQueued(const CubeFolder& folder, const SubmittedArray& array) {
  if (!FindOnPath("squeue")) return false;
  XNF_ASSIGN_OR_RETURN(const ProcessResult queue,
                       RunDespiteStop(array.Address({"squeue", "--noheader", "--all", "--user",
                                                     Concat(getuid()), "--format", "%F %o"})));
  if (queue.exit_code != 0) {
    return MalformedError(SlurmPath(folder, "job"), Concat("cannot tell whether job ", array.id,
                                                           " has ended: ", ComplaintOf(queue)));
  }
  const std::string line = Concat("\n", array.id, " ", SlurmPath(folder, "task"));
  return ("\n" + queue.output).find(line) != std::string::npos;
}

// Its name stays in the folder, so that the next run waits for the tasks to be gone.
void CancelArray(const SubmittedArray& array) {
  const absl::StatusOr<ProcessResult> result = RunDespiteStop(array.Address({"scancel", array.id}));
  if (result.ok() && result->exit_code == 0) return;
  LogWarning("xnf-cluster: could not cancel job {}: {}", array.id,
             result.ok() ? ComplaintOf(*result) : std::string(MessageOf(result.status())));
}

// --quiet would hide the job's id, and has nothing else to hide.
std::vector<std::string> WithoutQuiet(const std::vector<std::string>& options) {
  constexpr const char* kLettersWithoutValues = "HOQsvW";
  std::vector<std::string> kept;
  for (std::string word : options) {
    if (word.starts_with("--qu") && std::string_view("--quiet").starts_with(word)) continue;
    if (word.size() > 1 && word[0] == '-' &&
        word.find_first_not_of(kLettersWithoutValues, 1) == std::string::npos) {
      std::erase(word, 'Q');
      if (word == "-") continue;
    }
    kept.push_back(std::move(word));
  }
  return kept;
}

// An index must be below MaxArraySize, and ours start at 1.
size_t TasksThatTheSiteAllows() {
  size_t tasks = kMostTasks;
  const absl::StatusOr<ProcessResult> shown = RunDespiteStop({"scontrol", "show", "config"});
  if (!shown.ok()) return tasks;
  for (const absl::string_view line : absl::StrSplit(shown->output, '\n')) {
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" =,"), absl::SkipEmpty());
    for (size_t index = 1, limit = 0; index < words.size(); ++index) {
      if (!absl::SimpleAtoi(words[index], &limit) || limit == 0) continue;
      if (words[index - 1] == "MaxArraySize") tasks = std::min(tasks, limit - 1);
      if (words[index - 1] == "max_array_tasks") tasks = std::min(tasks, limit);
    }
  }
  return std::max<size_t>(tasks, 1);
}

class Slurm final : public Scheduler {
 public:
  explicit Slurm(const Arguments& arguments)
      : arguments_(arguments), max_tasks_(arguments.max_tasks) {}

  absl::StatusOr<RoundReport> RunRound(const CubeFolder& folder, std::span<const CubeNumber> cubes,
                                       const std::function<bool()>& has_model) override {
    if (max_tasks_ == 0) max_tasks_ = TasksThatTheSiteAllows();
    const std::string done = SlurmPath(folder, "done");
    std::error_code error;
    for (const std::string& marks : {done, SlurmPath(folder, "ranks")}) {
      std::filesystem::remove_all(marks, error);
      XNF_RETURN_IF_ERROR(solver::MakeFolder(marks));
    }
    const size_t wanted_jobs =
        arguments_.batch != 0 ? DivideRoundingUp(cubes.size(), arguments_.batch) : max_tasks_;
    XNF_ASSIGN_OR_RETURN(const size_t jobs,
                         WriteJobList(SlurmPath(folder, "cubes"), folder, cubes, wanted_jobs));
    XNF_ASSIGN_OR_RETURN(TetheredProcess sbatch, Submit(folder, std::min(jobs, max_tasks_)));

    // sbatch --wait looks at the queue only every 32 seconds.
    const auto all_are_done = [&] {
      const std::filesystem::directory_iterator marks(done, error);
      return static_cast<size_t>(std::distance(marks, {})) == jobs;
    };
    AwaitCondition(
        &sbatch.process(), [&] { return all_are_done() || has_model(); }, kMarkPauseSeconds);
    const bool is_complete = all_are_done();
    const bool is_cut_short = !is_complete && (StopRequested() || has_model());
    if (is_cut_short) AwaitSubmission(folder, sbatch.process());
    const std::optional<SubmittedArray> array = ReadSubmittedArray(folder);
    if (is_cut_short && array) CancelArray(*array);
    const ProcessResult result = sbatch.End();
    if (StopRequested()) return StoppedError();
    const bool all_succeeded = is_complete || result.exit_code == 0;
    if (all_succeeded) {
      std::remove(SlurmPath(folder, "job").c_str());
    } else if (!is_cut_short) {
      if (!array) return MalformedError("xnf-cluster", "sbatch refused the job");
      // sbatch may have given up before the tasks have.
      XNF_RETURN_IF_ERROR(AwaitEarlierArray(folder));
    }
    return RoundReport{jobs, all_succeeded, result.cpu_seconds};
  }

 private:
  static void AwaitSubmission(const CubeFolder& folder, const Process& sbatch) {
    const double deadline = WallSeconds() + kSubmissionSeconds;
    while (!ReadSubmittedArray(folder) && WallSeconds() < deadline) {
      if (AwaitExitDespiteStop(sbatch, kMarkPauseSeconds)) return;
    }
  }

  absl::Status WriteTaskScript(const CubeFolder& folder, size_t tasks) const {
    XNF_ASSIGN_OR_RETURN(std::vector<std::string> solve, SolveCommand(arguments_));
    solve.push_back(folder.path());
    XNF_ASSIGN_OR_RETURN(const auto script,
                         Output::Open(SlurmPath(folder, "task"), {.atomic = true}));
    script->Write(
        absl::StrReplaceAll(kTaskScript, {{"@TASKS@", Concat(tasks)},
                                          {"@SOLVE@", JoinWords(solve)},
                                          {"@DONE@", JoinWords({SlurmPath(folder, "done")})},
                                          {"@RANKS@", JoinWords({SlurmPath(folder, "ranks")})},
                                          {"@LIST@", JoinWords({SlurmPath(folder, "cubes")})}}));
    return script->Close();
  }

  absl::StatusOr<TetheredProcess> Submit(const CubeFolder& folder, size_t tasks) const {
    XNF_RETURN_IF_ERROR(WriteTaskScript(folder, tasks));
    const std::string logs =
        absl::StrReplaceAll(SlurmPath(folder, ""), {{"%", "%%"}}) + "%A-%a.log";
    std::vector<std::string> command = WithoutQuiet(arguments_.scheduler_options);
    command.insert(command.begin(), {"sbatch", "--parsable", "--wait", "--job-name", "xnf-cubes",
                                     "--array", Concat("1-", tasks), "--output", logs});
    command.push_back(SlurmPath(folder, "task"));
    LogVerbose("{}", JoinWords(command));
    if (StopRequested()) return StoppedError();
    XNF_ASSIGN_OR_RETURN(const Descriptor name,
                         OpenDescriptor(SlurmPath(folder, "job"), O_WRONLY | O_CREAT | O_TRUNC));
    return TetheredProcess::Start({.arguments = command,
                                   .output_descriptor = name.number(),
                                   .error_descriptor = STDERR_FILENO,
                                   .inherited_descriptors = {}});
  }

  const Arguments& arguments_;
  size_t max_tasks_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Scheduler>> MakeSlurm(const Arguments& arguments) {
  if (!FindOnPath("sbatch")) return MalformedError("xnf-cluster", "Slurm's sbatch is not on PATH");
  return std::make_unique<Slurm>(arguments);
}

absl::Status AwaitEarlierArray(const CubeFolder& folder) {
  const std::optional<SubmittedArray> array = ReadSubmittedArray(folder);
  if (!array) return absl::OkStatus();
  absl::StatusOr<bool> is_queued = IsQueued(folder, *array);
  const auto has_left = [&] {
    is_queued = IsQueued(folder, *array);
    return !is_queued.value_or(false);
  };
  if (is_queued.value_or(false)) {
    LogInfo("waiting for job {}, which is still in Slurm's queue", array->id);
    AwaitCondition(nullptr, has_left, kQueuePauseSeconds);
  }
  XNF_RETURN_IF_ERROR(is_queued.status());
  if (*is_queued) {
    CancelArray(*array);
    return StoppedError();
  }
  std::remove(SlurmPath(folder, "job").c_str());
  return absl::OkStatus();
}

}  // namespace xnfkit::cluster
