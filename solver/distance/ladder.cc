#include "solver/distance/ladder.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>

#include "solver/core/estimates.h"

namespace xnfkit::distance {
namespace {

// The factor for each unit of weight: until it is measured, and the range in which it is believed.
constexpr double kUsualGrowth = 3.5;
constexpr double kLeastGrowth = 1.5;
constexpr double kMostGrowth = 100;
// What a rung should cost, against the one before it.
constexpr double kRungRatio = 10;
// A shorter search is lost in the noise of the start-up.
constexpr double kShortestSearchSeconds = 0.01;
// Setting up a search varies by nearly so much.
constexpr double kMeasurableSeconds = 0.1;
// A rung that takes less is not worth a rung of its own before it.
constexpr double kCheapSeconds = 0.3;
constexpr uint32_t kFirstRung = 7;
constexpr uint32_t kLeastLeap = 4;
// A rung gets this long, plus several times what it should take.
constexpr double kLeastPatienceSeconds = 3;
constexpr double kPatienceFactor = 8;
// Of the time that is left, since estimates are rough and lower rungs come first.
constexpr double kShareToPlan = 0.75;

// The factor for each unit that gives `ratio` over so many, within the range that is believed.
double GrowthOver(uint32_t units, double ratio) {
  constexpr int kHalvings = 20;
  double low = kLeastGrowth;
  double high = kMostGrowth;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double middle = (low + high) / 2;
    (solver::Power(middle, units) < ratio ? low : high) = middle;
  }
  return low;
}

}  // namespace

void Ladder::NoteRefuted(uint32_t lower, double seconds) {
  lower = RoundUp(lower);
  refuted_[lower] = std::max(refuted_[lower], seconds);
  start_up_ = std::min(start_up_, seconds);
  if (given_up_ && given_up_->first <= lower) given_up_.reset();
}

void Ladder::NoteGivenUp(uint32_t lower, double seconds, uint32_t confirmed) {
  assert(confirmed < lower);
  refuted_.erase(refuted_.upper_bound(confirmed), refuted_.end());
  given_up_ = {lower, seconds};
}

bool Ladder::is_trivial() const {
  return refuted_.empty() || refuted_.rbegin()->second <= 2 * start_up_ + kShortestSearchSeconds;
}

double Ladder::SearchSeconds(double seconds) const {
  return std::max(seconds - start_up_, kShortestSearchSeconds);
}

double Ladder::Growth() const {
  const auto [top, top_seconds] = *refuted_.rbegin();
  const double search = SearchSeconds(top_seconds);
  double growth = kUsualGrowth;
  if (refuted_.size() > 1) {
    // Units of weight differ in cost, so a single one says little.
    auto earlier = std::next(refuted_.rbegin());
    if (earlier->first + 1 == top && refuted_.size() > 2) ++earlier;
    const auto [before, seconds] = *earlier;
    double measured = GrowthOver(top - before, search / SearchSeconds(seconds));
    if (before + 1 == top) measured = std::sqrt(measured * kUsualGrowth);
    // From a short rung the search may have grown by any larger factor.
    const bool is_exact = seconds > 2 * start_up_ + kMeasurableSeconds;
    growth = is_exact ? measured : std::max(growth, measured);
  }
  if (!given_up_) return growth;
  const auto [lower, seconds] = *given_up_;
  return std::max(growth, GrowthOver(lower - top, SearchSeconds(2 * seconds) / search));
}

double Ladder::ExpectedSeconds(uint32_t lower) const {
  lower = RoundUp(lower);
  double seconds = 2 * start_up_;
  if (!is_trivial()) {
    const auto [top, top_seconds] = *refuted_.rbegin();
    const double factor = lower >= top ? solver::Power(Growth(), lower - top)
                                       : solver::Power(1 / Growth(), top - lower);
    seconds = start_up_ + SearchSeconds(top_seconds) * factor;
  }
  const bool was_too_high = given_up_ && given_up_->first <= lower;
  return was_too_high ? std::max(seconds, 2 * given_up_->second) : seconds;
}

// Or else the lowest.
uint32_t Ladder::HighestWithin(Bounds bounds, double seconds) const {
  uint32_t lower = bounds.lower + 1;
  while (lower < bounds.upper && ExpectedSeconds(lower + 1) <= seconds) ++lower;
  return lower;
}

uint32_t Ladder::Leap(uint32_t reached, uint32_t upper) const {
  const uint32_t lower = std::max({kFirstRung, reached + kLeastLeap, reached + reached / 2});
  const uint32_t aligned = lower + 1 >= upper ? upper : lower;
  if (!given_up_ || given_up_->first > aligned) return aligned;
  return std::min(upper, std::max(reached + 1, (reached + given_up_->first) / 2));
}

// Equal steps that end at the goal, so that the rung before it is not nearly as costly.
uint32_t Ladder::Stride(uint32_t reached, uint32_t goal) const {
  if (reached >= goal) return goal;
  // The power of the growth that is nearest to the ratio.
  const double growth = Growth();
  uint32_t step = 1;
  while (solver::Power(growth, step) * std::sqrt(growth) <= kRungRatio) ++step;
  const uint32_t steps = std::max<uint32_t>(1, (goal - reached) / step);
  uint32_t lower = goal - (steps - 1) * step;
  while (lower < goal && ExpectedSeconds(lower + step) <= kCheapSeconds) lower += step;
  return lower;
}

Rung Ladder::Next(Bounds bounds, double seconds_left) const {
  assert(bounds.lower < bounds.upper);
  const uint32_t reached = std::max(bounds.lower, refuted_.empty() ? 0 : refuted_.rbegin()->first);
  Rung rung;
  if (is_trivial()) {
    rung.lower = Leap(reached, bounds.upper);
  } else {
    rung.lower = Stride(reached, HighestWithin(bounds, kShareToPlan * seconds_left));
    // An earlier run kept no proof. A cheap rung gives this one something to show if it is stopped.
    if (bounds.lower == 1) {
      rung.lower =
          std::min(rung.lower, HighestWithin(bounds, ExpectedSeconds(reached) / kRungRatio));
    }
  }
  rung.lower = RoundUp(rung.lower);
  rung.expected_seconds = ExpectedSeconds(rung.lower);
  if (rung.lower > RoundUp(bounds.lower + 1)) {
    rung.patience = kLeastPatienceSeconds + kPatienceFactor * rung.expected_seconds;
    if (is_trivial()) {
      rung.patience = std::min(rung.patience, std::max(seconds_left / 3, rung.expected_seconds));
    }
  }
  assert(bounds.lower < rung.lower && rung.lower <= bounds.upper);
  return rung;
}

}  // namespace xnfkit::distance
