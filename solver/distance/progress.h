// The lines that say where the bounds stand, and what the next weight is expected to take.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "solver/distance/bounds.h"

namespace xnfkit::distance {

// "about 3 min".
std::string AboutTime(double seconds);
void LogStanding(Bounds bounds, std::string_view news);

// During one rung: in the log ever less often, and all the time in a terminal's status line.
class RungProgress {
 public:
  // `task` says what the rung does. Its expected time is by the clock.
  RungProgress(Bounds bounds, std::string task, double expected_seconds);
  ~RungProgress();

  void Show(std::optional<double> share_done);
  double elapsed_seconds() const;

 private:
  const Bounds bounds_;
  const std::string task_;
  const double expected_seconds_;
  const double start_;
  double next_line_;
};

}  // namespace xnfkit::distance
