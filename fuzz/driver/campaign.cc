#include "fuzz/driver/campaign.h"

#include <algorithm>
#include <cassert>
#include <mutex>
#include <thread>

#include "absl/strings/str_cat.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/shell_words.h"
#include "common/stop.h"
#include "fuzz/driver/assumptions.h"
#include "fuzz/driver/enumeration.h"
#include "fuzz/driver/oracle.h"

namespace xnfkit::fuzz {
namespace {

// For logs that are not a terminal, where the status line does not show.
constexpr double kSecondsBetweenLogLines = 30;

class Campaign {
 public:
  Campaign(const Setup& setup, const CampaignSettings& settings)
      : setup_(setup), settings_(settings), next_run_(settings.shard) {
    report_.tallies.resize(setup.solvers.size());
  }

  CampaignReport Run() && {
    std::vector<std::jthread> workers;
    for (uint64_t job = 1; job < settings_.jobs; ++job) workers.emplace_back([this] { Work(); });
    Work();
    workers.clear();
    ClearProgress();
    return std::move(report_);
  }

 private:
  void Work() {
    const absl::StatusOr<Runner> runner = Runner::Create(setup_);
    absl::Status status = runner.status();
    while (status.ok()) {
      const std::optional<uint64_t> run = TakeRun();
      if (!run) break;
      status = RunCase(*runner, *run);
    }
    const std::lock_guard lock(mutex_);
    if (!IsStopped(status)) report_.status.Update(status);
  }

  bool HasEnoughFindings() const {
    return settings_.max_findings != 0 && claimed_findings_ >= settings_.max_findings;
  }

  std::optional<uint64_t> TakeRun() {
    const std::lock_guard lock(mutex_);
    if (StopRequested() || !report_.status.ok() || HasEnoughFindings() ||
        (settings_.runs != 0 && next_run_ >= settings_.runs) ||
        (settings_.time_limit != 0 && WallSeconds() - start_ >= settings_.time_limit)) {
      return std::nullopt;
    }
    return std::exchange(next_run_, next_run_ + settings_.shard_count);
  }

  absl::Status RunCase(const Runner& runner, uint64_t run) {
    Random random(settings_.seed, run);
    XNF_ASSIGN_OR_RETURN(DrawnInstance drawn, DrawInstance(settings_.draw, random));
    TestCase test_case = {std::move(drawn.instance), {}};
    for (const SolverUnderTest& solver : setup_.solvers) {
      test_case.options.push_back(solver.DrawOptions(test_case.instance, random));
    }
    // Alone, because other solvers would cut their models down to the "c p show" line.
    if (setup_.solvers.size() == 1 && setup_.solvers[0].can_enumerate()) {
      PerhapsEnumerate(test_case.instance, test_case.options[0], random);
    }
    if (std::ranges::all_of(setup_.solvers, &SolverUnderTest::reads_weights)) {
      PerhapsAssume(test_case.instance, random);
    }
    const bool translate =
        settings_.translate_every != 0 && random.OneIn(settings_.translate_every);
    const std::string origin = absl::StrCat("run ", run + 1, " (", drawn.origin, ")");
    LogVerbose("{} {}", origin,
               JoinWords(WithAssumptions(test_case.options[0], test_case.instance)));

    Oracle oracle(runner, test_case, translate ? Depth::kTranslate : Depth::kCheck);
    XNF_ASSIGN_OR_RETURN(const std::optional<Finding> finding, oracle.JudgeAll());
    Count(drawn.family, oracle.tallies(), origin);
    if (!finding || !ClaimFinding()) return absl::OkStatus();
    XNF_ASSIGN_OR_RETURN(Json entry,
                         KeepFinding(setup_, settings_.cases, test_case, *finding,
                                     absl::StrCat(settings_.seed, "-", run + 1), origin));
    const std::lock_guard lock(mutex_);
    report_.findings.push_back(std::move(entry));
    return absl::OkStatus();
  }

  bool ClaimFinding() {
    const std::lock_guard lock(mutex_);
    if (HasEnoughFindings()) return false;
    ++claimed_findings_;
    return true;
  }

  void Count(const std::string& family, const std::vector<Tally>& tallies,
             const std::string& origin) {
    const std::lock_guard lock(mutex_);
    ++report_.runs;
    ++report_.runs_by_family[family];
    for (size_t solver = 0; solver < tallies.size(); ++solver) {
      report_.tallies[solver] += tallies[solver];
      if (tallies[solver].slow != 0) LogWarning("{} ran out of time once, but not twice", origin);
    }
    const double seconds = WallSeconds() - start_;
    const std::string status = fmt::format(
        "{} runs in {:.0f} s: {} satisfiable, {} unsatisfiable, {} findings", report_.runs, seconds,
        report_.tallies[0].satisfiable, report_.tallies[0].unsatisfiable, claimed_findings_);
    if (seconds >= next_log_line_) {
      ClearProgress();
      LogInfo(status);
      next_log_line_ = seconds + kSecondsBetweenLogLines;
    }
    ShowProgress(status);
  }

  const Setup& setup_;
  const CampaignSettings& settings_;
  const double start_ = WallSeconds();

  // Guards everything below.
  std::mutex mutex_;
  CampaignReport report_;
  uint64_t next_run_;
  // Including those that are still being shrunk.
  uint64_t claimed_findings_ = 0;
  double next_log_line_ = kSecondsBetweenLogLines;
};

}  // namespace

CampaignReport RunCampaign(const Setup& setup, const CampaignSettings& settings) {
  assert(!setup.solvers.empty() && settings.shard < settings.shard_count);
  return Campaign(setup, settings).Run();
}

}  // namespace xnfkit::fuzz
