#include "solver/distance/progress.h"

#include <algorithm>
#include <utility>

#include "common/log.h"
#include "common/resources.h"
#include "solver/core/rough_time.h"

namespace xnfkit::distance {
namespace {

constexpr double kShortestPauseSeconds = 3;
constexpr double kLongestPauseSeconds = 300;

std::string StandingLine(Bounds bounds, std::string_view news) {
  return fmt::format("{:8.2f} s  {:3} <= d <= {:<3}  {}", WallSeconds(), bounds.lower, bounds.upper,
                     news);
}

}  // namespace

std::string AboutTime(double seconds) {
  return seconds < 1 ? "under a second" : "about " + solver::RoughTime(seconds);
}

void LogStanding(Bounds bounds, std::string_view news) { LogInfo(StandingLine(bounds, news)); }

RungProgress::RungProgress(Bounds bounds, std::string task, double expected_seconds)
    : bounds_(bounds),
      task_(std::move(task)),
      expected_seconds_(expected_seconds),
      start_(WallSeconds()),
      next_line_(kShortestPauseSeconds) {
  LogStanding(bounds_, fmt::format("{}, {}", task_, AboutTime(expected_seconds)));
}

RungProgress::~RungProgress() { ClearProgress(); }

double RungProgress::elapsed_seconds() const { return WallSeconds() - start_; }

void RungProgress::Show(std::optional<double> share_done) {
  const double elapsed = elapsed_seconds();
  std::string news = task_ + ", ";
  if (share_done) {
    news += fmt::format("{:.1f} % done, {} left", 100 * *share_done,
                        AboutTime(elapsed / *share_done - elapsed));
  } else if (elapsed <= expected_seconds_) {
    news += AboutTime(expected_seconds_ - elapsed) + " left";
  } else {
    news += "taking longer than expected";
  }
  if (elapsed >= next_line_) {
    next_line_ = elapsed + std::clamp(elapsed / 2, kShortestPauseSeconds, kLongestPauseSeconds);
    LogStanding(bounds_, news);
  }
  ShowProgress(StandingLine(bounds_, news));
}

}  // namespace xnfkit::distance
