// Chooses the rungs by which the lower bound climbs. The rung ℓ refutes every weight below ℓ and
// makes the ones before it needless, so those should together cost a small part of it.
//
// All times are seconds of CPU for one side, checking included.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "solver/distance/bounds.h"

namespace xnfkit::distance {

inline constexpr double kForever = std::numeric_limits<double>::infinity();

struct Rung {
  uint32_t lower = 0;
  double expected_seconds = 0;
  // After so long the step was too large, and a lower rung should come first.
  double patience = kForever;
};

class Ladder {
 public:
  // At most what a rung takes that needs no search.
  explicit Ladder(double start_up_seconds) : start_up_(start_up_seconds) {}

  // Also for a rung of an earlier run, whether or not its bound is confirmed.
  void NoteRefuted(uint32_t lower, double seconds);
  // What was noted of rungs above the confirmed bound is then believed no longer.
  void NoteGivenUp(uint32_t lower, double seconds, uint32_t confirmed);
  // The solver then skips the odd weights, so an even rung costs as much as the one below it.
  void NoteEvenWeights() { are_weights_even_ = true; }

  // Above the lower bound and at most the upper, which must differ.
  Rung Next(Bounds bounds, double seconds_left) const;
  double ExpectedSeconds(uint32_t lower) const;
  // No rung has needed a search worth the name, so nothing is known of how that grows.
  bool is_trivial() const;

 private:
  uint32_t RoundUp(uint32_t lower) const { return lower + (are_weights_even_ ? lower % 2 : 0); }
  double SearchSeconds(double seconds) const;
  double Growth() const;
  uint32_t HighestWithin(Bounds bounds, double seconds) const;
  uint32_t Leap(uint32_t reached, uint32_t upper) const;
  uint32_t Stride(uint32_t reached, uint32_t goal) const;

  double start_up_;
  bool are_weights_even_ = false;
  std::map<uint32_t, double> refuted_;
  // Above all of those.
  std::optional<std::pair<uint32_t, double>> given_up_;
};

}  // namespace xnfkit::distance
