// When to restart. The focused mode does so whenever glue rises, and suits refutations; the stable
// mode seldom does, and suits the search for a model. They take turns of equal work.
#pragma once

#include <algorithm>
#include <cstdint>

#include "solver/core/context.h"
#include "solver/core/luby.h"

namespace xnfkit::solver::boolean {

class Restarts {
 public:
  explicit Restarts(const Options& options)
      : unit_(static_cast<uint64_t>(options.boolean_interval)),
        enabled_(options.boolean_restarts) {}

  bool stable() const { return stable_; }

  void NoteConflict(uint32_t glue) {
    ++conflicts_;
    ++since_restart_;
    // A plain mean at first, so that the averages need no starting value.
    const double weight = 1.0 / static_cast<double>(conflicts_);
    fast_glue_ += (glue - fast_glue_) * std::max(weight, kFastWeight);
    slow_glue_ += (glue - slow_glue_) * std::max(weight, kSlowWeight);
  }

  bool IsDue(uint32_t level) const {
    // Deciding a deep trail again must not cost more than the conflicts in between.
    if (!enabled_ || since_restart_ <= unit_ / kRestartsPerUnit + level / kLevelsPerConflict)
      return false;
    if (stable_) return since_restart_ >= Luby(stable_restarts_ + 1) * unit_;
    return fast_glue_ > kGlueMargin * slow_glue_;
  }
  void NoteRestart() {
    since_restart_ = 0;
    ++stable_restarts_;
  }

  bool IsSwitchDue(Ticks now) const {
    if (!enabled_) return false;
    return switches_ == 0 ? conflicts_ >= unit_ : now >= next_switch_;
  }
  // The first turn is measured in conflicts, and sets the scale for the others.
  void Switch(Ticks now) {
    if (switches_ == 0) first_turn_ = now;
    const uint64_t round = ++switches_ / 2 + 1;
    next_switch_ = now + first_turn_ * round * round;
    stable_ = !stable_;
    stable_restarts_ = 0;
    since_restart_ = 0;
  }

 private:
  // Tuned together with the rest of the search, on random formulas, sparse XNF and miters.
  static constexpr uint64_t kRestartsPerUnit = 50;
  static constexpr uint32_t kLevelsPerConflict = 32;
  static constexpr double kFastWeight = 0.03;
  static constexpr double kSlowWeight = 1e-4;
  static constexpr double kGlueMargin = 1.1;

  uint64_t unit_;
  bool enabled_;
  bool stable_ = false;
  uint64_t conflicts_ = 0;
  uint64_t since_restart_ = 0;
  double fast_glue_ = 0;
  double slow_glue_ = 0;
  uint64_t stable_restarts_ = 0;
  uint64_t switches_ = 0;
  Ticks first_turn_ = 0;
  Ticks next_switch_ = 0;
};

}  // namespace xnfkit::solver::boolean
