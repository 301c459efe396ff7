// A job succeeds when it has done its cubes, whatever became of them, so that --retries and
// --joblog mean what they say. A model is noticed by its mark in the folder.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "absl/strings/str_replace.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/shell_words.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"
#include "solver/cluster/scheduler.h"
#include "solver/cubes/bundle.h"
#include "solver/cubes/models.h"
#include "solver/cubes/stored_system.h"

namespace xnfkit::cluster {
namespace {

// With this many jobs for each slot, the slots that run dry at the end lose a few per cent.
constexpr size_t kJobsPerSlot = 16;
// So few cubes get a job each, which costs less than counting the slots.
constexpr size_t kFewCubes = 64;
// Counting the slots takes an argument for each.
constexpr size_t kMostSlots = 16384;
// Up to 101, the exit code of parallel counts failed jobs.
constexpr int kMostFailedJobs = 101;
constexpr double kFolderPauseSeconds = 0.02;

std::string BundleFolder(const CubeFolder& folder) { return folder.path() + "/.returned"; }

// No replacement string of parallel's, such as {} or {= =}, is left in the text. Words with braces
// are in single quotes.
std::string JoinWordsLiterally(const std::vector<std::string>& words) {
  return absl::StrReplaceAll(JoinWords(words), {{"{", "{''"}});
}

// Jobs are written for sh. Parallel would give them to the shell that this program was started
// from, or to a host's login shell, which may be fish or csh.
std::vector<std::string> ParallelCommand(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"env", "PARALLEL_SHELL=/bin/sh", "parallel"});
  return arguments;
}

std::string HostName() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

class GnuParallel final : public Scheduler {
 public:
  explicit GnuParallel(const Arguments& arguments) : arguments_(arguments) {
    for (const std::string& word : arguments.scheduler_options) {
      const std::string name = absl::StrReplaceAll(word, {{"-", ""}});
      if (word.starts_with("--") &&
          (name == "resume" || name == "resumefailed" || name == "retryfailed")) {
        LogInfo("{} is left out: the folder knows what is done, and each round has other jobs",
                word);
        continues_log_ = true;
      } else {
        options_.push_back(word);
      }
    }
  }

  absl::StatusOr<RoundReport> RunRound(const CubeFolder& folder, std::span<const CubeNumber> cubes,
                                       const std::function<bool()>& has_model) override {
    const double start = ChildCpuSeconds();
    const std::string list = folder.path() + "/.open";
    XNF_ASSIGN_OR_RETURN(const size_t wanted_jobs, ChooseJobCount(folder, list, cubes));
    XNF_ASSIGN_OR_RETURN(const size_t jobs, WriteJobList(list, folder, cubes, wanted_jobs));
    XNF_ASSIGN_OR_RETURN(const std::vector<std::string> command, Command(folder, list));
    continues_log_ = true;
    const int output = arguments_.stats_json == "-" ? STDERR_FILENO : STDOUT_FILENO;
    XNF_ASSIGN_OR_RETURN(TetheredProcess parallel,
                         TetheredProcess::Start({.arguments = command,
                                                 .output_descriptor = output,
                                                 .error_descriptor = STDERR_FILENO,
                                                 .inherited_descriptors = {}}));
    absl::Status collected;
    const auto is_done = [&] {
      if (arguments_.transfer) collected = CollectBundles(folder);
      return !collected.ok() || has_model();
    };
    AwaitCondition(&parallel.process(), is_done, kFolderPauseSeconds);
    const ProcessResult result = parallel.End();
    if (StopRequested()) return StoppedError();
    const bool was_ended = !collected.ok() || is_done();
    XNF_RETURN_IF_ERROR(collected);
    if (!was_ended && result.exit_code > kMostFailedJobs) return Refusal();
    return RoundReport{jobs, result.exit_code == 0, ChildCpuSeconds() - start};
  }

 private:
  static absl::Status Refusal() {
    return MalformedError("xnf-cluster", "GNU Parallel refused its options, or could not go on");
  }

  absl::StatusOr<size_t> ChooseJobCount(const CubeFolder& folder, const std::string& list,
                                        std::span<const CubeNumber> cubes) {
    if (arguments_.batch != 0) return DivideRoundingUp(cubes.size(), arguments_.batch);
    if (cubes.size() <= kFewCubes) return cubes.size();
    const std::span<const CubeNumber> sample = cubes.first(std::min(cubes.size(), kMostSlots));
    XNF_RETURN_IF_ERROR(WriteJobList(list, folder, sample, sample.size()).status());
    XNF_ASSIGN_OR_RETURN(const size_t slots, CountSlots(list));
    return kJobsPerSlot * slots;
  }

  // Under -m, parallel deals the arguments out evenly to one job for each slot.
  absl::StatusOr<size_t> CountSlots(const std::string& list) const {
    std::vector<std::string> command = ParallelCommand(options_);
    command.insert(command.end(),
                   {"--joblog", "/dev/null", "--dry-run", "-m", "--arg-file", list, "true"});
    XNF_ASSIGN_OR_RETURN(const ProcessResult result,
                         RunProcess({.arguments = command, .inherited_descriptors = {}}));
    if (StopRequested()) return StoppedError();
    const size_t slots = std::max<size_t>(std::ranges::count(result.output, '\n'), 1);
    LogVerbose("parallel has about {} job slots", slots);
    return slots;
  }

  // A plus before the name of the job log makes parallel append to it.
  std::vector<std::string> UserOptions() const {
    std::vector<std::string> words = options_;
    for (size_t index = 0; continues_log_ && index < words.size(); ++index) {
      const size_t equals = words[index].find('=');
      const std::string name = words[index].substr(0, equals);
      if (name != "--joblog" && name != "--jl") continue;
      if (equals == std::string::npos && ++index == words.size()) break;
      const size_t start = equals == std::string::npos ? 0 : equals + 1;
      std::error_code error;
      if (std::filesystem::exists(words[index].substr(start), error))
        words[index].insert(start, "+");
    }
    return words;
  }

  // Parallel reads replacement strings in the names of these files, and some versions of rsync read
  // more, so the folder goes by a link with a plain name. What follows /./ is the name on the host.
  absl::StatusOr<std::vector<std::string>> TransferOptions(const CubeFolder& folder) {
    XNF_RETURN_IF_ERROR(solver::MakeFolder(BundleFolder(folder)));
    XNF_ASSIGN_OR_RETURN(links_, TemporaryFolder::Create());
    const std::string link = links_->PathOf("job");
    if (symlink(folder.path().c_str(), link.c_str()) != 0) return IoError(link, "create", errno);
    std::vector<std::string> words = {"--cleanup", "--return", link + "/.returned/./{#}.bundle"};
    words.insert(words.end(), {"--workdir", Concat(".xnf-cluster/", HostName(), "-", getpid())});
    std::vector<std::string> files = {"formula.xnf", "manifest.xnf"};
    if (solver::HasStoredSystem(folder.path())) files.emplace_back(solver::kSystemFile);
    if (folder.is_extended() && !folder.summary().has_weights)
      files.emplace_back(solver::kExtendedFile);
    solver::BestModel best(folder);
    best.Refresh();
    if (const std::optional<Weight> cost = best.cost())
      files.push_back(solver::ModelPath(solver::kModelFolder, *cost));
    for (const std::string& file : files) {
      words.insert(words.end(), {"--basefile", Concat(link, "/./", file)});
    }
    return words;
  }

  absl::StatusOr<std::vector<std::string>> Command(const CubeFolder& folder,
                                                   const std::string& list) {
    std::vector<std::string> command = UserOptions();
    if (arguments_.transfer) {
      XNF_ASSIGN_OR_RETURN(const std::vector<std::string> transfer, TransferOptions(folder));
      command.insert(command.begin(), transfer.begin(), transfer.end());
    }
    command = ParallelCommand(std::move(command));
    XNF_ASSIGN_OR_RETURN(const std::vector<std::string> solve, SolveCommand(arguments_));
    const std::string place =
        arguments_.transfer ? "--bundle {#}.bundle ." : JoinWordsLiterally({folder.path()});
    const std::string job = Concat(JoinWordsLiterally(solve), " ", place, " {} || test $? -eq 10");
    command.insert(command.end(), {"--arg-file", list, job});
    LogVerbose("{}", JoinWords(command));
    return command;
  }

  const Arguments& arguments_;
  std::vector<std::string> options_;
  bool continues_log_ = false;
  std::unique_ptr<TemporaryFolder> links_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Scheduler>> MakeGnuParallel(const Arguments& arguments) {
  if (!FindOnPath("parallel"))
    return MalformedError("xnf-cluster", "GNU Parallel is not installed");
  return std::make_unique<GnuParallel>(arguments);
}

// rsync gives a file its name when it is whole.
absl::Status CollectBundles(const CubeFolder& folder) {
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(BundleFolder(folder), error)) {
    if (entry.path().extension() != ".bundle") continue;
    const absl::Status unpacked = solver::UnpackResults(entry.path(), folder);
    if (IsIo(unpacked) || IsStopped(unpacked)) return unpacked;
    if (!unpacked.ok()) LogWarning(MessageOf(unpacked));
    std::remove(entry.path().c_str());
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::cluster
