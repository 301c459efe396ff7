// When a call gives up.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "solver/core/ticks.h"

namespace xnfkit::solver {

struct Limits {
  // For this call.
  uint64_t conflicts = std::numeric_limits<uint64_t>::max();
  Ticks ticks = std::numeric_limits<Ticks>::max();
  // Polled about once a millisecond, on the solving thread; true ends the call.
  std::function<bool()> interrupted;
};

}  // namespace xnfkit::solver
