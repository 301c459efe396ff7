#include "solver/cli/progress_lines.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "common/log.h"

namespace xnfkit::solver {
namespace {

using ::testing::ContainsRegex;

TEST(ProgressLines, ShowTheShareDoneTheTimeLeftAndTheProofsSize) {
  SetVerbosity(Verbosity::kNormal);
  ::testing::internal::CaptureStdout();
  ProgressLines lines;
  EXPECT_FALSE(lines.IsDue(0));
  Progress progress{.ticks = 1000, .conflicts = 7, .leader = "parity"};
  lines.Show(progress, 0, 1);
  progress.ticks += 500;
  progress.search.forecast = {.share_done = 0.125, .ticks_left = 90'000};
  lines.Show(progress, 0, 1.5);
  progress.ticks += 500;
  lines.Show(progress, 3 << 20, 3);
  EXPECT_TRUE(FlushResults().ok());
  EXPECT_THAT(::testing::internal::GetCapturedStdout(),
              ContainsRegex("^c .* done +left +proof MB\n"
                            "c +1.0 +[0-9]+ +7 +parity [ .0]* - +- +0.0\n"
                            "c +3.0 +[0-9]+ +7 +parity [ .0]* 12.5 % +3 min +3.0\n$"));
}

}  // namespace
}  // namespace xnfkit::solver
