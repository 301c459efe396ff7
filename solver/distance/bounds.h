// What is known of a distance.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "common/text.h"

namespace xnfkit::distance {

struct Bounds {
  uint32_t lower = UINT32_MAX;
  uint32_t upper = UINT32_MAX;

  // A code's distance is the least of its sides'.
  void AddSide(Bounds side) {
    lower = std::min(lower, side.lower);
    upper = std::min(upper, side.upper);
  }
  bool is_exact() const { return lower == upper; }
  // As in a verdict line.
  std::string Text() const {
    return is_exact() ? Concat("DISTANCE ", lower) : Concat("DISTANCE BETWEEN ", lower, " ", upper);
  }
};

}  // namespace xnfkit::distance
