// When debug builds check a whole data structure.
#pragma once

#include <bit>
#include <cstdint>

namespace xnfkit::solver {

// At each of the first 64 decisions, where fuzzed formulas end, and then at 32 in every doubling,
// so that long runs stay usable.
constexpr bool IsAuditDue(uint64_t decisions) {
  constexpr int kSignificantBits = 6;
  return static_cast<int>(std::bit_width(decisions)) - std::countr_zero(decisions) <=
         kSignificantBits;
}

}  // namespace xnfkit::solver
