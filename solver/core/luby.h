// Luby's sequence, which spaces restarts.
#pragma once

#include <bit>
#include <cassert>
#include <cstdint>

namespace xnfkit::solver {

// 1, 1, 2, 1, 1, 2, 4, ... from index 1.
constexpr uint64_t Luby(uint64_t index) {
  assert(index > 0);
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

}  // namespace xnfkit::solver
