#include "solver/distance/climb.h"

#include <algorithm>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>

#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "solver/distance/ladder.h"
#include "solver/distance/ledger.h"
#include "solver/distance/progress.h"
#include "solver/distance/rung_runner.h"

namespace xnfkit::distance {
namespace {

// The search for a witness gets this long at first, and then a share of each rung.
constexpr double kFirstHuntSeconds = 0.01;
constexpr double kHuntShare = 0.1;
// A rung that needs no search takes about as long as so many checks of a witness.
constexpr double kChecksInAStartUp = 3;
// A rung that is expected to take longer is worth better observables, or the cluster.
constexpr double kLongRungSeconds = 0.5;
constexpr double kClusterRungSeconds = 30;
// A shorter rung says little about the load of the machine.
constexpr double kPacedRungSeconds = 0.2;

void LogCode(CodeKind kind, const CodeSide& side, size_t logical_count) {
  if (side.stabilizers) {
    const size_t columns_per_qubit = side.pairs_columns ? 2 : 1;
    LogInfo("a [[{},{}]] {} code", side.columns() / columns_per_qubit,
            logical_count / columns_per_qubit, side.pairs_columns ? "stabiliser" : "CSS");
  } else if (kind == CodeKind::kClassical) {
    LogInfo("a classical code: columns {}, checks {}", side.columns(), side.checks.rows.size());
  } else {
    LogInfo("errors {}, checks {}, observables {}", side.columns(), side.checks.rows.size(),
            side.observables->rows.size());
  }
}

// Before hours of work, not after.
absl::Status FindPrograms(const Arguments& arguments) {
  XNF_RETURN_IF_ERROR(FindTool("xnf-solve").status());
  if (!arguments.cluster) return absl::OkStatus();
  if (arguments.verified) XNF_RETURN_IF_ERROR(FindTool("xnf-trim").status());
  return FindTool("xnf-cluster").status();
}

class Climb {
 public:
  Climb(const Arguments& arguments, const CodeFiles& files, const std::vector<CodeSide>& sides,
        Judge& judge)
      : arguments_(arguments), code_(files.code()), judge_(judge), ledger_(files, sides, judge) {}

  absl::StatusOr<std::vector<Finding>> Run() {
    XNF_RETURN_IF_ERROR(FindFirstBounds());
    if (arguments_.time_limit > 0) StopAfter(seconds_left());
    absl::Status status = Resume();
    while (status.ok() && !bounds().is_exact() && !is_left_open_) status = TakeStep();
    if (!status.ok() && !IsStopped(status)) return status;
    if (!status.ok()) LogStanding(bounds(), StopReason());
    if (!bounds().is_exact() && !ladder_->is_trivial()) LogOutlook();
    return ledger_.findings();
  }

 private:
  Bounds bounds() const { return ledger_.bounds(); }
  uint32_t lower_of(size_t index) const { return ledger_.findings()[index].bounds.lower; }
  bool keeps_proofs() const { return ledger_.folder() != nullptr && !arguments_.no_proof; }
  double seconds_left() const {
    return arguments_.time_limit > 0 ? std::max(0.0, arguments_.time_limit - WallSeconds())
                                     : kForever;
  }

  absl::Status FindFirstBounds() {
    for (const Finding& finding : ledger_.findings()) {
      XNF_ASSIGN_OR_RETURN(searches_.emplace_back(),
                           SideSearch::Create(code_, *finding.side, arguments_.seed));
      searches_.back()->witnesses().Run(kFirstHuntSeconds, 1);
    }
    LogCode(code_.kind, ledger_.side(0), searches_[0]->logical_count());
    StopOnSignals();
    StopOnHangUp();
    if (!arguments_.certificate.empty()) {
      XNF_RETURN_IF_ERROR(ledger_.OpenFolder(arguments_.certificate));
    }
    const double start = ChildCpuSeconds();
    for (size_t index = 0; index < searches_.size(); ++index) {
      XNF_RETURN_IF_ERROR(ledger_.ConfirmFirstWitness(index, *searches_[index]));
    }
    const double check_seconds =
        (ChildCpuSeconds() - start) / static_cast<double>(searches_.size());
    ladder_.emplace(kChecksInAStartUp * check_seconds);
    LogStanding(bounds(), "a first witness");
    return absl::OkStatus();
  }

  absl::Status Resume() {
    for (size_t index = 0; index < searches_.size(); ++index) {
      XNF_RETURN_IF_ERROR(ledger_.ConfirmStoredProof(index));
      const Reached reached = ledger_.reached(index);
      if (reached.lower > 1) ladder_->NoteRefuted(reached.lower, reached.cpu_seconds);
    }
    return ledger_.StoreWitnesses(searches_);
  }

  // The seconds by the clock in which all sides reach a rung, for each second of CPU of one side.
  double PaceTo(uint32_t lower) const {
    const auto is_below = [lower](const Finding& one) { return one.bounds.lower < lower; };
    return pace_ * static_cast<double>(std::ranges::count_if(ledger_.findings(), is_below));
  }

  // An earlier run has left that rung unfinished on the cluster.
  bool HasJob(uint32_t lower) const {
    return std::ranges::any_of(ledger_.findings(), [&](const Finding& one) {
      std::error_code error;
      return one.bounds.lower < lower &&
             std::filesystem::exists(ledger_.folder()->JobFolder(*one.side, lower), error);
    });
  }

  Rung NextRung() const {
    const Bounds now = bounds();
    for (uint32_t lower = now.upper; arguments_.cluster && lower > now.lower; --lower) {
      if (HasJob(lower)) return {.lower = lower};
    }
    return ladder_->Next(now, seconds_left() / PaceTo(now.upper));
  }

  // A lighter witness changes the plan, so it ends the step. So does a rung that is left open.
  absl::Status TakeStep() {
    if (StopRequested()) return StoppedError();
    const auto is_even = [](const auto& search) { return search->witnesses().are_weights_even(); };
    if (std::ranges::all_of(searches_, is_even)) ladder_->NoteEvenWeights();
    const Rung rung = NextRung();
    const uint32_t upper = bounds().upper;
    // This search has one thread, however many the rung has.
    const double hunt_seconds = std::min(kHuntShare * rung.expected_seconds * std::min(pace_, 1.0),
                                         seconds_left() / PaceTo(upper));
    for (size_t index = 0; index < searches_.size(); ++index) {
      if (lower_of(index) >= upper) continue;
      searches_[index]->witnesses().Run(hunt_seconds, upper - 1);
      XNF_RETURN_IF_ERROR(ledger_.TakeWitness(index, *searches_[index]));
      if (bounds().upper < upper) return absl::OkStatus();
    }
    const bool on_cluster =
        arguments_.cluster &&
        (rung.lower == upper || rung.expected_seconds > kClusterRungSeconds || HasJob(rung.lower));
    for (size_t index = 0; index < searches_.size(); ++index) {
      if (lower_of(index) >= rung.lower) continue;
      if (StopRequested()) return StoppedError();
      XNF_RETURN_IF_ERROR(RunRung(index, rung, on_cluster));
      if (lower_of(index) < rung.lower) break;
    }
    return absl::OkStatus();
  }

  absl::Status RunRung(size_t index, const Rung& rung, bool on_cluster) {
    SideSearch& search = *searches_[index];
    if (on_cluster || rung.expected_seconds > kLongRungSeconds) search.RefineObservables();
    const Claim claim = search.ClaimOf(rung.lower);
    const double expected = ladder_->ExpectedSeconds(rung.lower);
    RungProgress progress(bounds(),
                          Concat(ledger_.LabelOf(index), "ruling out weights up to ",
                                 rung.lower - 1, on_cluster ? " on the cluster" : ""),
                          expected * pace_);
    const RungTask task{ledger_.side(index), claim, judge_, arguments_,
                        [&progress](std::optional<double> share) { progress.Show(share); }};
    const std::string job = on_cluster ? ledger_.folder()->JobFolder(task.side, rung.lower) : "";
    XNF_ASSIGN_OR_RETURN(RungResult result,
                         on_cluster ? RunRemotely(task, job) : RunLocally(task, rung.patience));
    // The time of other machines is unknown.
    if (on_cluster) result.cpu_seconds = expected;
    if (result.cpu_seconds > kPacedRungSeconds && !result.vector) {
      pace_ = progress.elapsed_seconds() / result.cpu_seconds;
    }
    XNF_RETURN_IF_ERROR(TakeResult(index, claim, result, on_cluster));
    if (!on_cluster) return absl::OkStatus();
    is_left_open_ = !result.confirmed && !result.vector;
    // xnf-cluster has worked in that folder, which it does only in its own.
    std::error_code ignored;
    if (!is_left_open_) std::filesystem::remove_all(job, ignored);
    return absl::OkStatus();
  }

  // These two leave a confirmed proof on its way into the folder, if that keeps proofs.
  absl::StatusOr<RungResult> RunLocally(const RungTask& task, double patience) const {
    if (!keeps_proofs()) return RunOnThisMachine(task, patience, nullptr);
    XNF_ASSIGN_OR_RETURN(const auto copy, ledger_.folder()->BeginProof());
    XNF_ASSIGN_OR_RETURN(RungResult result, RunOnThisMachine(task, patience, copy.get()));
    if (result.confirmed) XNF_RETURN_IF_ERROR(copy->Close());
    return result;
  }

  absl::StatusOr<RungResult> RunRemotely(const RungTask& task, const std::string& job) const {
    XNF_ASSIGN_OR_RETURN(RungResult result, RunOnCluster(task, job));
    if (result.confirmed && keeps_proofs()) {
      XNF_RETURN_IF_ERROR(ledger_.folder()->TakeProofFrom(Concat(job, "/", kMergedTrace)));
    }
    return result;
  }

  absl::Status TakeResult(size_t index, const Claim& claim, const RungResult& result,
                          bool is_merged) {
    if (result.confirmed) {
      ladder_->NoteRefuted(claim.lower, result.cpu_seconds);
      const char* ending = judge_.is_verified() && !is_merged ? ".lrup" : ".trace";
      return ledger_.TakeRung(index, claim, *result.confirmed, result.cpu_seconds,
                              keeps_proofs() ? ending : "");
    }
    if (!result.vector) {
      LogVerbose("the rung is left open after {:.2f} s of CPU", result.cpu_seconds);
      ladder_->NoteGivenUp(claim.lower, result.cpu_seconds, lower_of(index));
      return absl::OkStatus();
    }
    if (WeightOf(ledger_.side(index), *result.vector) >= claim.lower ||
        !searches_[index]->witnesses().Offer(*result.vector)) {
      return MalformedError("xnf-solve",
                            "its model is no logical operator of the weight asked for");
    }
    return ledger_.TakeWitness(index, *searches_[index]);
  }

  void LogOutlook() const {
    const Bounds now = bounds();
    const auto time_to = [this](uint32_t lower) {
      return AboutTime(ladder_->ExpectedSeconds(lower) * PaceTo(lower));
    };
    LogInfo("d >= {} should take {}", now.lower + 1, time_to(now.lower + 1));
    if (now.upper > now.lower + 1) LogInfo("d = {} should take {}", now.upper, time_to(now.upper));
  }

  const Arguments& arguments_;
  const Code& code_;
  const Judge& judge_;
  Ledger ledger_;
  // By side.
  std::vector<std::unique_ptr<SideSearch>> searches_;
  std::optional<Ladder> ladder_;
  // Seconds by the clock for each second of CPU, in the last long rung.
  double pace_ = 1;
  // xnf-cluster has lost jobs, which is for the user to look into.
  bool is_left_open_ = false;
};

}  // namespace

absl::StatusOr<std::vector<Finding>> FindDistance(const Arguments& arguments,
                                                  const CodeFiles& files,
                                                  const std::vector<CodeSide>& sides,
                                                  Judge& judge) {
  XNF_RETURN_IF_ERROR(FindPrograms(arguments));
  return Climb(arguments, files, sides, judge).Run();
}

}  // namespace xnfkit::distance
