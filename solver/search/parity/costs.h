// What the parity engine's operations cost; see solver/core/ticks.h.
#pragma once

#include <algorithm>
#include <cstdint>

#include "solver/core/ticks.h"

namespace xnfkit::solver::parity::cost {

// Outside the kernels, in ticks.
inline constexpr Ticks kSearchStep = 20;
inline constexpr Ticks kConflict = 100;
// A new search, by the problem's clauses and variables.
inline constexpr Cost kBuildSearch{.fixed = 20'000, .per_item = 300};
inline constexpr Cost kEvaluateColumns{.fixed = 50, .per_item = 2};
inline constexpr Cost kLoadClauseWords{.fixed = 800, .per_item = 40};
inline constexpr Cost kScanClausesForDeletion{.fixed = 100, .per_item = 2};
inline constexpr Ticks kDeleteClause = 40;
inline constexpr Cost kIntersectEquation{.fixed = 100, .per_item = 2};
inline constexpr Cost kAddWords{.fixed = 10, .per_item = 1};

// All that follows is counted in steps, each about one operation on 64 bytes with its load and
// store. `lines` is the length of a row in such cache lines, and `word_bytes` is 4 or 8.
inline constexpr Ticks kTicksPerKernelStep = 2;

// Decisions.
inline constexpr Cost kRankBlocks{.fixed = 60, .per_item = 2};
inline constexpr Cost kIntersectRows{.fixed = 20, .per_item = 6};
constexpr Ticks FindOpenLanes(uint64_t strips, uint64_t word_bytes) {
  return strips * word_bytes / 16;
}
constexpr Ticks CollectBlock(uint64_t width, uint64_t word_bytes) { return width * word_bytes / 2; }
// For each vector of candidates.
constexpr Ticks ScoreClauses(uint64_t count, uint64_t width) { return count * (width + 2) / 4; }

// The word kernel.
constexpr Ticks Sweep(uint64_t strips, uint64_t pivots, uint64_t word_bytes) {
  return 10 + strips * (3 + pivots) * word_bytes / 32;
}
constexpr Ticks AnalyzeWords(uint64_t clauses, uint64_t word_bytes) {
  return 60 + clauses * 10 * word_bytes;
}

// The matrix kernel. One vector covers 32 strips of a column, or the flags of 32 blocks.
inline constexpr uint64_t kStripsPerVector = 32;
inline constexpr Cost kPlaceClauseWords{.fixed = 50, .per_item = 3};
inline constexpr Ticks kCopySavedRow = 6;
constexpr Ticks ScanFlags(uint64_t blocks) { return blocks / kStripsPerVector; }
constexpr Ticks CheckBlock(uint64_t width) { return 2 + width / 3; }
constexpr Ticks Confirm(uint64_t words, uint64_t lines) { return 30 + words * lines / 2; }
constexpr Ticks Expand(uint64_t columns, uint64_t lines) { return 8 + columns * lines / 2; }
constexpr Ticks AnalyzeRows(uint64_t additions, uint64_t lines) {
  return 100 + additions * (4 + lines);
}
constexpr Ticks ClearLanes(uint64_t columns, uint64_t strips) {
  return columns * (1 + strips / kStripsPerVector);
}
// The pivot column has `strips` in all, of which `touched` are not 0, and is added to `others`.
constexpr Ticks Pivot(uint64_t strips, uint64_t touched, uint64_t others) {
  const uint64_t vectors = strips / kStripsPerVector;
  return 20 + vectors + touched + std::min(touched, vectors) * others / 2;
}

}  // namespace xnfkit::solver::parity::cost
