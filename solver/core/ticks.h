// The measure of work. No decision reads the clock, or a seed would not fix the run. Instead each
// operation adds its estimated cost to a counter, and turns, budgets and polls go by that.
//
// A tick is meant to be a nanosecond, so that different engines can be compared. The estimates
// stand in the costs.h of each engine. They are rough, were chosen on an AMD Zen 5 core with the
// benchmark's generated families, and are the same for every instruction set. A wrong one misplaces
// effort but changes no answer. xnf-solve -v prints what a tick took in that run.
#pragma once

#include <cstdint>

namespace xnfkit::solver {

using Ticks = uint64_t;

// What an operation on some number of items costs.
struct Cost {
  Ticks fixed = 0;
  Ticks per_item = 0;

  constexpr Ticks operator()(uint64_t items) const { return fixed + per_item * items; }
};

}  // namespace xnfkit::solver
