#include "solver/distance/climb.h"

#include <algorithm>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "solver/distance/certificate_folder.h"
#include "solver/distance/ladder.h"
#include "solver/distance/progress.h"
#include "solver/distance/rung_runner.h"
#include "solver/distance/side_search.h"

namespace xnfkit::distance {
namespace {

// The search for a witness gets this long at first, and then a share of each rung.
constexpr double kFirstHuntSeconds = 0.01;
constexpr double kHuntShare = 0.1;
// What a solver and a checker take to read and simplify a formula.
constexpr double kStartUpSeconds = 0.01;
constexpr double kStartUpSecondsPerOne = 1e-5;
// A rung that is expected to take longer is worth better observables, or the cluster.
constexpr double kLongRungSeconds = 0.5;
constexpr double kClusterRungSeconds = 30;
// A shorter rung says little about the load of the machine.
constexpr double kPacedRungSeconds = 0.2;

class Climb {
 public:
  Climb(const Arguments& arguments, const CodeFiles& files, Judge& judge)
      : arguments_(arguments), files_(files), judge_(judge) {}

  absl::StatusOr<std::vector<Finding>> Run(const std::vector<CodeSide>& sides) {
    XNF_RETURN_IF_ERROR(Prepare(sides));
    StopOnSignals();
    StopOnHangUp();
    XNF_RETURN_IF_ERROR(ConfirmFirstWitnesses());
    if (arguments_.time_limit > 0) StopAfter(seconds_left());
    absl::Status status = ConfirmStoredProofs();
    while (status.ok() && !bounds().is_exact() && !is_left_open_) status = TakeStep();
    if (!status.ok() && !IsStopped(status)) return status;
    if (!status.ok()) LogStanding(bounds(), StopReason());
    if (!bounds().is_exact()) LogOutlook();
    return findings_;
  }

 private:
  // Beside the finding of the same index.
  struct SideWork {
    std::unique_ptr<SideSearch> search;
    // The highest rung of this run or, by the record, of an earlier one; and its seconds of CPU.
    uint32_t reached = 1;
    double rung_seconds = 0;
  };

  Bounds bounds() const { return BoundsOf(findings_); }
  const CodeSide& side(size_t index) const { return *findings_[index].side; }
  const Claim* StoredClaim(size_t index) const {
    return folder_ ? folder_->ClaimOf(side(index)) : nullptr;
  }
  bool keeps_proofs() const { return folder_ && !arguments_.no_proof; }
  double seconds_left() const {
    return arguments_.time_limit > 0 ? std::max(0.0, arguments_.time_limit - WallSeconds())
                                     : kForever;
  }
  std::string SideLabel(size_t index) const {
    return files_.code().kind == CodeKind::kCss ? side(index).name + ": " : "";
  }

  absl::Status Prepare(const std::vector<CodeSide>& sides) {
    XNF_RETURN_IF_ERROR(FindTool("xnf-solve").status());
    if (arguments_.cluster) XNF_RETURN_IF_ERROR(FindTool("xnf-cluster").status());
    if (arguments_.cluster && arguments_.verified)
      XNF_RETURN_IF_ERROR(FindTool("xnf-trim").status());
    for (const CodeSide& one : sides) {
      XNF_ASSIGN_OR_RETURN(auto search, SideSearch::Create(files_.code(), one, arguments_.seed));
      search->witnesses().Run(kFirstHuntSeconds, 1);
      work_.push_back({.search = std::move(search)});
      findings_.push_back({.side = &one});
    }
    LogCode();
    if (arguments_.certificate.empty()) return absl::OkStatus();
    XNF_ASSIGN_OR_RETURN(all_sides_, SidesOf(files_.code()));
    XNF_ASSIGN_OR_RETURN(folder_, CertificateFolder::Open(arguments_.certificate, all_sides_));
    return absl::OkStatus();
  }

  void LogCode() const {
    const CodeSide& first = side(0);
    const size_t logicals = work_[0].search->logical_count();
    if (first.stabilizers) {
      const size_t columns_per_qubit = first.pairs_columns ? 2 : 1;
      LogInfo("a [[{},{}]] {} code", first.columns() / columns_per_qubit,
              logicals / columns_per_qubit, first.pairs_columns ? "stabiliser" : "CSS");
    } else if (files_.code().kind == CodeKind::kClassical) {
      LogInfo("a classical code with {} columns and {} checks", first.columns(),
              first.checks.rows.size());
    } else {
      LogInfo("{} errors, {} checks and {} observables", first.columns(), first.checks.rows.size(),
              first.observables->rows.size());
    }
  }

  absl::Status AsRefusal(const absl::Status& status) const {
    return IsRejection(status) ? folder_->Refusal(MessageOf(status)) : status;
  }

  // Even the claim of a side that is not asked for has to fit, since the record covers it.
  absl::Status ConfirmFirstWitnesses() {
    for (const CodeSide& one : all_sides_) {
      const Claim* stored = folder_->ClaimOf(one);
      if (stored) XNF_RETURN_IF_ERROR(AsRefusal(judge_.ConfirmWitness(one, *stored).status()));
    }
    const double start = ChildCpuSeconds();
    size_t ones = 0;
    for (size_t index = 0; index < work_.size(); ++index) {
      if (const Claim* stored = StoredClaim(index)) {
        work_[index].search->witnesses().Offer(stored->witness);
      }
      XNF_RETURN_IF_ERROR(ConfirmWitness(index));
      ones = std::max(ones, CountOnes(side(index).checks));
    }
    const double check_seconds = (ChildCpuSeconds() - start) / static_cast<double>(work_.size());
    ladder_.emplace(kStartUpSeconds + check_seconds +
                    kStartUpSecondsPerOne * static_cast<double>(ones));
    LogStanding(bounds(), "a first witness");
    return absl::OkStatus();
  }

  absl::Status ConfirmWitness(size_t index) {
    Finding& finding = findings_[index];
    const Claim claim = work_[index].search->ClaimOf(1);
    XNF_ASSIGN_OR_RETURN(const Bounds confirmed, judge_.ConfirmWitness(side(index), claim));
    if (finding.witness.empty()) finding.bounds.lower = confirmed.lower;
    finding.bounds.upper = confirmed.upper;
    finding.witness = claim.witness;
    return absl::OkStatus();
  }

  // Nothing in the folder changes before all of this has passed.
  absl::Status ConfirmStoredProofs() {
    for (size_t index = 0; index < work_.size(); ++index) {
      const Claim* stored = StoredClaim(index);
      if (stored == nullptr) continue;
      SideWork& work = work_[index];
      if (stored->lower > 1) {
        LogStanding(bounds(), Concat(SideLabel(index), "checking the stored ", stored->proof));
        const double start = ChildCpuSeconds();
        const auto confirmed = judge_.ConfirmStored(side(index), *stored, folder_->path());
        XNF_RETURN_IF_ERROR(AsRefusal(confirmed.status()));
        work.reached = findings_[index].bounds.lower = confirmed->lower;
        work.rung_seconds = ChildCpuSeconds() - start;
      }
      TakeHint(folder_->RecordOf(side(index)), findings_[index].bounds.upper, work);
      if (work.reached > 1) ladder_->NoteRefuted(work.reached, work.rung_seconds);
    }
    for (size_t index = 0; index < work_.size(); ++index) XNF_RETURN_IF_ERROR(StoreWitness(index));
    return StoreRecord();
  }

  static void TakeHint(const Json& record, uint32_t upper, SideWork& work) {
    const uint64_t reached = record.CountAt("reached").value_or(0);
    const double seconds = record.NumberAt("reached_cpu_seconds").value_or(0);
    if (reached < work.reached || reached > upper || seconds <= 0) return;
    work.reached = static_cast<uint32_t>(reached);
    work.rung_seconds = seconds;
  }

  // A stored proof keeps the observables that it is about.
  absl::Status StoreWitness(size_t index) {
    if (!folder_) return absl::OkStatus();
    const Claim* stored = StoredClaim(index);
    if (stored && WeightOf(side(index), stored->witness) == findings_[index].bounds.upper) {
      return absl::OkStatus();
    }
    Claim claim = stored ? *stored : work_[index].search->ClaimOf(1);
    work_[index].search->PutWitness(claim);
    return folder_->StoreClaim(side(index), claim);
  }

  absl::Status StoreRecord() const {
    if (!folder_) return absl::OkStatus();
    Json sides = Json::Object();
    for (const CodeSide& one : all_sides_) {
      if (folder_->ClaimOf(one)) sides.Set(one.name, folder_->RecordOf(one));
    }
    for (size_t index = 0; index < work_.size(); ++index) {
      const Claim& claim = *StoredClaim(index);
      const Finding stored{
          &side(index), {claim.lower, findings_[index].bounds.upper}, claim.witness};
      sides.Set(side(index).name, ToJson(stored, judge_)
                                      .Set("reached", work_[index].reached)
                                      .Set("reached_cpu_seconds", work_[index].rung_seconds));
    }
    return folder_->StoreRecord(HeadingJson(files_)
                                    .Set("sides", sides)
                                    .Set("seconds", WallSeconds())
                                    .Set("cpu_seconds", CpuSeconds() + ChildCpuSeconds()));
  }

  // If the side's search has a lighter one than is confirmed.
  absl::Status TakeWitness(size_t index) {
    const uint32_t weight = work_[index].search->witnesses().weight();
    if (weight == findings_[index].bounds.upper) return absl::OkStatus();
    XNF_RETURN_IF_ERROR(ConfirmWitness(index));
    LogStanding(bounds(), Concat(SideLabel(index), "a witness of weight ", weight));
    XNF_RETURN_IF_ERROR(StoreWitness(index));
    return StoreRecord();
  }

  // The seconds by the clock in which all sides reach a rung, for each second of CPU of one side.
  double PaceTo(uint32_t lower) const {
    const auto is_below = [lower](const Finding& one) { return one.bounds.lower < lower; };
    return pace_ * static_cast<double>(std::ranges::count_if(findings_, is_below));
  }

  Rung NextRung() const {
    const Bounds now = bounds();
    for (uint32_t lower = now.upper; arguments_.cluster && lower > now.lower; --lower) {
      if (HasJob(lower)) return {.lower = lower, .expected_seconds = 0};
    }
    return ladder_->Next(now, seconds_left() / PaceTo(now.upper));
  }

  bool HasJob(uint32_t lower) const {
    return std::ranges::any_of(findings_, [&](const Finding& one) {
      std::error_code error;
      return one.bounds.lower < lower &&
             std::filesystem::exists(folder_->JobFolder(*one.side, lower), error);
    });
  }

  // A lighter witness changes the plan, so it ends the step.
  absl::Status TakeStep() {
    if (StopRequested()) return StoppedError();
    const Rung rung = NextRung();
    const uint32_t upper = bounds().upper;
    const double hunt_seconds = std::min(kHuntShare * rung.expected_seconds * std::min(pace_, 1.0),
                                         seconds_left() / PaceTo(upper));
    for (size_t index = 0; index < work_.size(); ++index) {
      if (findings_[index].bounds.lower >= upper) continue;
      work_[index].search->witnesses().Run(hunt_seconds, upper - 1);
      XNF_RETURN_IF_ERROR(TakeWitness(index));
      if (bounds().upper < upper) return absl::OkStatus();
    }
    const bool on_cluster =
        arguments_.cluster &&
        (rung.lower == upper || rung.expected_seconds > kClusterRungSeconds || HasJob(rung.lower));
    for (size_t index = 0; index < work_.size(); ++index) {
      if (findings_[index].bounds.lower >= rung.lower) continue;
      if (StopRequested()) return StoppedError();
      XNF_RETURN_IF_ERROR(RunRung(index, rung, on_cluster));
      if (findings_[index].bounds.lower < rung.lower) break;
    }
    return absl::OkStatus();
  }

  absl::Status RunRung(size_t index, const Rung& rung, bool on_cluster) {
    SideSearch& search = *work_[index].search;
    if (on_cluster || rung.expected_seconds > kLongRungSeconds) search.RefineObservables();
    const Claim claim = search.ClaimOf(rung.lower);
    const double expected = ladder_->ExpectedSeconds(rung.lower);
    RungProgress progress(bounds(),
                          Concat(SideLabel(index), "ruling out weights up to ", rung.lower - 1,
                                 on_cluster ? " on the cluster" : ""),
                          expected * pace_);
    const RungTask task{side(index), claim, judge_, arguments_,
                        [&progress](std::optional<double> share) { progress.Show(share); }};
    const std::string job = on_cluster ? folder_->JobFolder(side(index), rung.lower) : "";
    XNF_ASSIGN_OR_RETURN(RungResult result,
                         on_cluster ? RunOnCluster(task, job) : RunLocally(task, rung.patience));
    // The time of other machines is unknown.
    if (on_cluster) result.cpu_seconds = expected;
    if (result.cpu_seconds > kPacedRungSeconds && !result.vector) {
      pace_ = progress.elapsed_seconds() / result.cpu_seconds;
    }
    if (result.confirmed) {
      if (on_cluster && keeps_proofs()) {
        XNF_RETURN_IF_ERROR(folder_->TakeProofFrom(Concat(job, "/", kMergedTrace)));
      }
      const bool is_trace = on_cluster || !judge_.is_verified();
      XNF_RETURN_IF_ERROR(TakeLowerBound(index, claim, result, is_trace ? ".trace" : ".lrup"));
    } else if (result.vector) {
      XNF_RETURN_IF_ERROR(TakeModel(index, *result.vector, rung.lower));
    } else {
      LogVerbose("the rung is left open after {:.2f} s of CPU", result.cpu_seconds);
      ladder_->NoteGivenUp(rung.lower, result.cpu_seconds);
      is_left_open_ = on_cluster;
      return absl::OkStatus();
    }
    // xnf-cluster has worked in that folder, which it does only in its own.
    std::error_code ignored;
    if (on_cluster) std::filesystem::remove_all(job, ignored);
    return absl::OkStatus();
  }

  absl::StatusOr<RungResult> RunLocally(const RungTask& task, double patience) const {
    if (!keeps_proofs()) return RunOnThisMachine(task, patience, nullptr);
    XNF_ASSIGN_OR_RETURN(const auto copy, folder_->BeginProof());
    XNF_ASSIGN_OR_RETURN(RungResult result, RunOnThisMachine(task, patience, copy.get()));
    if (result.confirmed) XNF_RETURN_IF_ERROR(copy->Close());
    return result;
  }

  absl::Status TakeLowerBound(size_t index, const Claim& claim, const RungResult& result,
                              std::string_view proof_ending) {
    findings_[index].bounds.lower = result.confirmed->lower;
    ladder_->NoteRefuted(claim.lower, result.cpu_seconds);
    if (SideWork& work = work_[index]; claim.lower >= work.reached) {
      work.reached = claim.lower;
      work.rung_seconds = result.cpu_seconds;
    }
    if (keeps_proofs()) {
      XNF_RETURN_IF_ERROR(folder_->StoreClaimWithProof(side(index), claim, proof_ending));
    }
    return StoreRecord();
  }

  absl::Status TakeModel(size_t index, const SparseRow& vector, uint32_t lower) {
    if (WeightOf(side(index), vector) >= lower || !work_[index].search->witnesses().Offer(vector)) {
      return MalformedError("xnf-solve",
                            "its model is no logical operator of the weight asked for");
    }
    return TakeWitness(index);
  }

  void LogOutlook() const {
    const Bounds now = bounds();
    if (ladder_->is_trivial()) return;
    const auto time_to = [this](uint32_t lower) {
      return AboutTime(ladder_->ExpectedSeconds(lower) * PaceTo(lower));
    };
    LogInfo("d >= {} should take {}", now.lower + 1, time_to(now.lower + 1));
    if (now.upper > now.lower + 1) LogInfo("d = {} should take {}", now.upper, time_to(now.upper));
  }

  const Arguments& arguments_;
  const CodeFiles& files_;
  Judge& judge_;
  std::vector<Finding> findings_;
  std::vector<SideWork> work_;
  // These two only with --certificate.
  std::vector<CodeSide> all_sides_;
  std::unique_ptr<CertificateFolder> folder_;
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
  return Climb(arguments, files, judge).Run(sides);
}

}  // namespace xnfkit::distance
