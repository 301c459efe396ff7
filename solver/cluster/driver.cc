#include "solver/cluster/driver.h"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <optional>
#include <system_error>
#include <utility>

#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"
#include "solver/cluster/answer.h"
#include "solver/cluster/scheduler.h"
#include "solver/cubes/splitter.h"
#include "solver/cubes/survey.h"

namespace xnfkit::cluster {
namespace {

namespace fs = std::filesystem;
using solver::PieceState;

// A failed job explains a missing file, so the wait for it is short.
constexpr double kWaitAfterFailureSeconds = 2;
constexpr double kLatencyPauseSeconds = 0.25;

// NFS remembers that a name was absent until it sees the folder change, which a file of our own
// makes it see.
void RefreshListing(const std::string& folder) {
  const std::string path = folder + "/.xnfkit-refresh";
  if (OpenDescriptor(path, O_WRONLY | O_CREAT).ok()) std::remove(path.c_str());
}

// What killed jobs were writing.
void RemoveUnfinishedFiles(const std::string& folder) {
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (entry.path().filename().string().starts_with(".xnfkit-")) fs::remove(entry.path(), error);
  }
}

class Driver {
 public:
  Driver(const Arguments& arguments, Json& report) : arguments_(arguments), report_(report) {}

  absl::StatusOr<solver::Answer> Run() {
    XNF_ASSIGN_OR_RETURN(scheduler_, arguments_.scheduler == "slurm" ? MakeSlurm(arguments_)
                                                                     : MakeGnuParallel(arguments_));
    XNF_RETURN_IF_ERROR(FindCheckers());
    XNF_RETURN_IF_ERROR(KeepFormulaReadable());
    XNF_RETURN_IF_ERROR(Split());
    XNF_RETURN_IF_ERROR(AwaitEarlierArray(*folder_));
    XNF_RETURN_IF_ERROR(CollectBundles(*folder_));
    XNF_RETURN_IF_ERROR(UpdateSurvey());
    survey_.LogProblems();
    for (bool goes_on = true; goes_on && rounds_ < arguments_.rounds;) {
      XNF_RETURN_IF_ERROR(Refine());
      if (survey_.verdict() != Verdict::kUnknown) break;
      XNF_ASSIGN_OR_RETURN(goes_on, RunRound());
    }
    return Conclude();
  }

 private:
  // Before hours of solving, not after.
  absl::Status FindCheckers() const {
    XNF_RETURN_IF_ERROR(FindTool("xnf-check").status());
    if (!arguments_.verified) return absl::OkStatus();
    XNF_RETURN_IF_ERROR(FindTool("xnf-trim").status());
    return FindTool("xnf-verify").status();
  }

  // The checker has to read it again, which a pipe does not allow.
  absl::Status KeepFormulaReadable() {
    std::error_code error;
    formula_ = fs::canonical(arguments_.formula, error);
    if (arguments_.formula != "-" && !error && fs::is_regular_file(formula_, error)) {
      return absl::OkStatus();
    }
    XNF_ASSIGN_OR_RETURN(scratch_, TemporaryFolder::Create());
    formula_ = scratch_->PathOf("input");
    XNF_ASSIGN_OR_RETURN(const auto copy, Output::Open(formula_));
    XNF_RETURN_IF_ERROR(CopyStoredBytes(arguments_.formula, *copy));
    return copy->Close();
  }

  // Keeps a second driver out, except on a file system without locks.
  absl::Status LockFolder(const std::string& path) {
    XNF_RETURN_IF_ERROR(solver::MakeFolder(arguments_.folder));
    XNF_ASSIGN_OR_RETURN(lock_, OpenDescriptor(path, O_WRONLY | O_CREAT));
    if (flock(lock_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      return MalformedError(arguments_.folder, "another xnf-cluster is at work there");
    }
    return absl::OkStatus();
  }

  absl::Status Split() {
    XNF_ASSIGN_OR_RETURN(solver::LoadedProblem problem,
                         solver::LoadProblemToSplit(scratch_ ? formula_ : arguments_.formula,
                                                    arguments_.spelling, arguments_.job.options));
    if (problem.formula.objective) {
      XNF_RETURN_IF_ERROR(CheckSuitsObjective(arguments_.job.checking, arguments_.formula));
    }
    const std::string lock_path = arguments_.folder + "/.driver.lock";
    XNF_RETURN_IF_ERROR(LockFolder(lock_path));
    absl::StatusOr<CubeFolder> folder =
        SplitFormula(std::move(problem), arguments_.folder, arguments_.cubes,
                     arguments_.job.options, arguments_.extended);
    if (!folder.ok()) {
      // The folder may be the user's own.
      if (!CubeFolder::Exists(arguments_.folder)) std::remove(lock_path.c_str());
      return folder.status();
    }
    folder_.emplace(*std::move(folder));
    inspector_.emplace(*folder_);
    report_.Set("split_cpu_seconds", CpuSeconds());
    return absl::OkStatus();
  }

  absl::Status UpdateSurvey() {
    XNF_ASSIGN_OR_RETURN(survey_, TakeSurvey(*folder_, *inspector_, arguments_.job.checking));
    LogVerbose(survey_.Summary());
    report_.Set("cubes", folder_->cube_count()).Set("open", survey_.open.size());
    if (survey_.best_cost) report_.Set("cost", *survey_.best_cost);
    report_.Set("rounds", rounds_)
        .Set("jobs", jobs_)
        .Set("scheduler_cpu_seconds", scheduler_seconds_);
    return absl::OkStatus();
  }

  absl::Status Refine() {
    const std::vector<CubeNumber> cubes = survey_.TimedOutCubes();
    if (cubes.empty() || survey_.model) return absl::OkStatus();
    XNF_ASSIGN_OR_RETURN(const auto lock, solver::ManifestLock::Take(folder_->path()));
    XNF_ASSIGN_OR_RETURN(*folder_, CubeFolder::Open(arguments_.folder));
    XNF_RETURN_IF_ERROR(SplitCubes(*folder_, cubes, arguments_.refine, arguments_.job.options));
    return UpdateSurvey();
  }

  bool HasModel() {
    CubeNumber number = 0;
    if (!(std::ifstream(folder_->ModelMarkPath()) >> number)) return false;
    if (!folder_->CheckNumber(number).ok()) return false;
    const absl::StatusOr<solver::Piece> piece = solver::PieceInspector(*folder_).Inspect(number);
    return piece.ok() && piece->state == PieceState::kSatisfiable;
  }

  bool AllHaveReported() const {
    return survey_.model || survey_.TimedOutCubes().size() == survey_.open.size();
  }

  // False if a job was lost, which is for the user to look into.
  absl::StatusOr<bool> RunRound() {
    std::vector<CubeNumber> cubes = survey_.OpenCubes();
    LogInfo("round {}: {} cubes to solve", ++rounds_, cubes.size());
    // An old time-out would pass for a job's report.
    for (CubeNumber number : survey_.TimedOutCubes())
      std::remove(folder_->PiecePath(number).c_str());
    std::remove(folder_->ModelMarkPath().c_str());
    XNF_ASSIGN_OR_RETURN(const RoundReport round,
                         scheduler_->RunRound(*folder_, cubes, [this] { return HasModel(); }));
    jobs_ += round.jobs;
    scheduler_seconds_ += round.cpu_seconds;
    XNF_RETURN_IF_ERROR(AwaitReports(round.all_succeeded));
    RemoveUnfinishedFiles(folder_->PieceFolder());
    RemoveUnfinishedFiles(folder_->RecordFolder());
    RemoveUnfinishedFiles(folder_->ModelFolder());
    return AllHaveReported();
  }

  absl::Status AwaitReports(bool all_succeeded) {
    const double patience = all_succeeded ? arguments_.latency_wait : kWaitAfterFailureSeconds;
    // Files that are transferred are written on this machine.
    const double seconds = arguments_.transfer ? 0 : std::min(patience, arguments_.latency_wait);
    const double deadline = WallSeconds() + seconds;
    absl::Status status;
    bool has_warned = !all_succeeded;
    const auto is_over = [&] {
      for (const std::string& path : {folder_->path(), folder_->PieceFolder(),
                                      folder_->RecordFolder(), folder_->ModelFolder()}) {
        RefreshListing(path);
      }
      status = UpdateSurvey();
      if (!status.ok() || AllHaveReported() || WallSeconds() >= deadline) return true;
      if (!std::exchange(has_warned, true)) {
        LogInfo("the jobs have ended; waiting up to {} s for their files", seconds);
      }
      return false;
    };
    AwaitCondition(nullptr, is_over, kLatencyPauseSeconds);
    return StopRequested() ? StoppedError() : status;
  }

  absl::StatusOr<solver::Answer> Conclude() {
    const solver::Answer answer = survey_.answer();
    const FinalCheck check{*folder_, formula_, arguments_.spelling, arguments_.job.checking,
                           arguments_.verified};
    std::optional<solver::UserModel> model;
    if (survey_.model && survey_.best_cost) {
      XNF_ASSIGN_OR_RETURN(
          model, VerifyOptimum(check, *inspector_, *survey_.model, *survey_.best_cost, report_));
      PrintResult(Concat("o ", *survey_.best_cost));
    } else if (survey_.model) {
      XNF_ASSIGN_OR_RETURN(model, VerifyModel(check, *survey_.model, report_));
    } else if (answer.verdict == Verdict::kUnsatisfiable) {
      XNF_RETURN_IF_ERROR(VerifyRefutation(check, *inspector_, report_));
    } else {
      for (const auto& [number, cube] : survey_.open) LogWarning(cube.problem);
      LogWarning("xnf-cluster: {}", survey_.Summary());
      LogWarning("xnf-cluster: cubes are still open; run the same command again to go on");
    }
    PrintResult(answer.line());
    if (!model || arguments_.no_model) return answer;
    // A stop is an error now, or a second verdict would follow.
    const absl::Status printed = model->Print();
    if (!printed.ok()) return absl::DataLossError(printed.message());
    return answer;
  }

  const Arguments& arguments_;
  Json& report_;
  std::unique_ptr<Scheduler> scheduler_;
  // Holds a formula that came through a pipe.
  std::unique_ptr<TemporaryFolder> scratch_;
  std::string formula_;
  Descriptor lock_;
  std::optional<CubeFolder> folder_;
  std::optional<solver::PieceInspector> inspector_;
  solver::Survey survey_;
  uint64_t rounds_ = 0;
  size_t jobs_ = 0;
  double scheduler_seconds_ = 0;
};

}  // namespace

absl::StatusOr<solver::Answer> RunDriver(const Arguments& arguments, Json& report) {
  return Driver(arguments, report).Run();
}

}  // namespace xnfkit::cluster
