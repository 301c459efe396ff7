// What ends a call early, and who hears of its progress. A solver shares it with its listings.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "common/resources.h"
#include "solver/core/limits.h"
#include "solver/driver/progress.h"
#include "xnfkit/solver.h"

namespace xnfkit::api {

struct Controls {
  std::optional<uint64_t> conflict_limit;
  std::optional<double> time_limit;
  std::atomic<bool> interrupted = false;
  std::function<bool()> should_stop;
  std::function<void(const Solver::Progress&)> report;
  std::function<void(uint64_t)> found;
};

// One call under those controls. It uses up an interruption.
class Call {
 public:
  // The call also stops once `has_failed` says so.
  Call(Controls& controls, std::function<bool()> has_failed)
      : controls_(controls),
        has_failed_(std::move(has_failed)),
        start_(controls.time_limit || controls.report ? WallSeconds() : 0) {}
  ~Call() { controls_.interrupted = false; }

  // From now on, `look` tells how the search stands. Its conflicts count on from the last search's.
  void Watch(std::function<solver::Progress()> look) {
    if (!controls_.report) return;
    look_ = std::move(look);
    earlier_conflicts_ = conflicts_;
    first_conflicts_ = look_().conflicts;
    clock_ = {};
  }

  // The first reason to stop counts, whatever the callback says later.
  bool ShouldStop() {
    if (look_ && WallSeconds() - start_ >= next_report_) Report();
    stopped_ = stopped_ || controls_.interrupted ||
               (controls_.time_limit && WallSeconds() - start_ >= *controls_.time_limit) ||
               has_failed_() || (controls_.should_stop && controls_.should_stop());
    return stopped_;
  }

  solver::Limits limits() {
    return {.conflicts = controls_.conflict_limit.value_or(solver::Limits().conflicts),
            .interrupted = [this] { return ShouldStop(); }};
  }

 private:
  static constexpr double kSecondsBetweenReports = 0.1;

  void Report() {
    const solver::Progress progress = look_();
    conflicts_ = earlier_conflicts_ + progress.conflicts - first_conflicts_;
    Solver::Progress shown{WallSeconds() - start_, conflicts_, std::nullopt, std::nullopt};
    shown.seconds_left = clock_.SecondsLeft(progress, shown.seconds);
    if (shown.seconds_left) shown.share_done = progress.search.forecast->share_done;
    controls_.report(shown);
    next_report_ = WallSeconds() - start_ + kSecondsBetweenReports;
  }

  Controls& controls_;
  const std::function<bool()> has_failed_;
  const double start_;
  bool stopped_ = false;

  std::function<solver::Progress()> look_;
  solver::ProgressClock clock_;
  double next_report_ = kSecondsBetweenReports;
  // As last reported; before the current search; and that search's count when it began.
  uint64_t conflicts_ = 0;
  uint64_t earlier_conflicts_ = 0;
  uint64_t first_conflicts_ = 0;
};

}  // namespace xnfkit::api
