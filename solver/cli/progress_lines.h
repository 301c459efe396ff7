// Shows how a run is getting on: in the log now and then, less often as the run grows long, and all
// the time in a terminal's status line.
#pragma once

#include <cstdint>

#include "solver/driver/progress.h"

namespace xnfkit::solver {

class ProgressLines {
 public:
  // Times are seconds since the start.
  bool IsDue(double seconds) const { return seconds >= next_status_seconds_; }
  void Show(const Progress& progress, uint64_t proof_bytes, double seconds);

 private:
  static constexpr double kStatusSeconds = 0.25;

  double next_status_seconds_ = kStatusSeconds;
  double next_line_seconds_ = 1;
  bool has_heading_ = false;
  ProgressClock clock_;
};

}  // namespace xnfkit::solver
