#include "solver/cli/progress_lines.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "common/log.h"
#include "common/resources.h"
#include "solver/core/rough_time.h"

namespace xnfkit::solver {
namespace {

double MeanOf(uint64_t sum, uint64_t count) {
  return static_cast<double>(sum) / static_cast<double>(std::max<uint64_t>(count, 1));
}

}  // namespace

void ProgressLines::Show(const Progress& progress, uint64_t proof_bytes, double seconds) {
  next_status_seconds_ = seconds + kStatusSeconds;
  const SearchProgress& search = progress.search;
  const std::optional<double> left = clock_.SecondsLeft(progress, seconds);
  const std::string done = left ? fmt::format("{:.1f} %", 100 * search.forecast->share_done) : "-";
  const std::string time_left = left ? RoughTime(*left) : "-";
  const double proof_megabytes = static_cast<double>(proof_bytes) / (1 << 20);
  const std::string_view leader = progress.leader.empty() ? "-" : progress.leader;

  if (seconds >= next_line_seconds_) {
    next_line_seconds_ = seconds + std::clamp(seconds / 4, 1.0, 60.0);
    if (!std::exchange(has_heading_, true)) {
      LogInfo(
          " seconds      MB    conflicts     leader  variables    lemmas   level    glue     done  "
          "     left  proof MB");
    }
    LogInfo("{:8.1f} {:7.0f} {:12} {:>10} {:10} {:9} {:7.1f} {:7.1f} {:>8} {:>10} {:9.1f}", seconds,
            PeakMegabytes(), progress.conflicts, leader, search.free_variables,
            search.learned_clauses, MeanOf(search.level_sum, search.conflicts),
            MeanOf(search.glue_sum, search.conflicts), done, time_left, proof_megabytes);
  }
  std::string status = fmt::format("{}, {} conflicts", RoughTime(seconds), progress.conflicts);
  if (left) status += fmt::format(", {} {} done, about {} left", leader, done, time_left);
  if (proof_bytes > 0) status += fmt::format(", {:.1f} MB of proof", proof_megabytes);
  ShowProgress(status);
}

}  // namespace xnfkit::solver
