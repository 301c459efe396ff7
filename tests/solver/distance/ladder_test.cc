#include "solver/distance/ladder.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace xnfkit::distance {
namespace {

constexpr double kStartUp = 0.02;

struct Ascent {
  uint32_t lower = 1;
  int rungs = 0;
  double seconds = 0;
};

// Follows the ladder on a code whose rungs take `cost`.
Ascent Ascend(Ladder ladder, uint32_t upper, const std::function<double(uint32_t)>& cost,
              double limit = kForever) {
  Ascent ascent;
  while (ascent.lower < upper) {
    const Rung rung = ladder.Next({ascent.lower, upper}, limit - ascent.seconds);
    const double seconds = std::min(cost(rung.lower), rung.patience);
    if (ascent.seconds + seconds > limit) break;
    ascent.seconds += seconds;
    ++ascent.rungs;
    if (seconds < cost(rung.lower)) {
      ladder.NoteGivenUp(rung.lower, seconds, ascent.lower);
    } else {
      ladder.NoteRefuted(ascent.lower = rung.lower, seconds);
    }
  }
  return ascent;
}

// The rung `upper` takes an hour.
std::function<double(uint32_t)> Growing(double growth, uint32_t upper) {
  return [=](uint32_t lower) { return kStartUp + 3600 * std::pow(growth, 1.0 * lower - upper); };
}

TEST(Ladder, TheLowerRungsCostASmallPartOfTheLast) {
  for (const double growth : {2.0, 3.0, 5.0, 30.0}) {
    for (uint32_t upper = 5; upper < 40; ++upper) {
      EXPECT_LT(Ascend(Ladder(kStartUp), upper, Growing(growth, upper)).seconds, 1.4 * 3600)
          << growth << " " << upper;
    }
  }
}

TEST(Ladder, FewRungsAreRunWhereAllTheCostIsStartUp) {
  const auto constant = [](uint32_t /*lower*/) { return 1.0; };
  EXPECT_EQ(Ascend(Ladder(1), 7, constant).rungs, 1);
  EXPECT_LE(Ascend(Ladder(1), 25, constant).rungs, 4);
}

TEST(Ladder, ATimeLimitGetsNearlyTheHighestRungThatFits) {
  for (const double limit : {10.0, 100.0, 1000.0, 5000.0}) {
    const auto cost = Growing(3, 20);
    const Ascent ascent = Ascend(Ladder(kStartUp), 30, cost, limit);
    EXPECT_GT(cost(ascent.lower + 1), limit / 2) << limit;
  }
}

TEST(Ladder, ACheapUnitOfWeightDoesNotHideTheGrowth) {
  Ladder ladder(kStartUp);
  ladder.NoteRefuted(12, 1);
  ladder.NoteRefuted(13, 9);
  ladder.NoteRefuted(14, 10);
  EXPECT_NEAR(ladder.ExpectedSeconds(16), 100, 5);
}

TEST(Ladder, RunsNoOddRungWhereAllWeightsAreEven) {
  Ladder ladder(kStartUp);
  ladder.NoteEvenWeights();
  const auto cost = [](uint32_t lower) {
    EXPECT_EQ(lower % 2, 0);
    return Growing(3, 20)(lower);
  };
  EXPECT_EQ(Ascend(ladder, 20, cost).lower, 20);
  EXPECT_EQ(Ascend(ladder, 20, cost, 1000).lower, 18);
}

TEST(Ladder, AResumedRunGoesStraightOn) {
  Ladder ladder(kStartUp);
  ladder.NoteRefuted(16, 400);
  EXPECT_EQ(ladder.Next({16, 18}, kForever).lower, 18);
  // Without a stored proof, one cheap rung comes first.
  const Ascent ascent = Ascend(ladder, 18, Growing(3, 18));
  EXPECT_EQ(ascent.rungs, 2);
  EXPECT_LT(ascent.seconds, 3600 + 50);
}

TEST(Ladder, AFalseHintOnlyCostsPatience) {
  Ladder ladder(kStartUp);
  ladder.NoteRefuted(29, kStartUp);
  EXPECT_GE(Ascend(ladder, 30, Growing(3, 20), 100).lower, 15);
}

}  // namespace
}  // namespace xnfkit::distance
