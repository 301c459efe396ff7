// What the Boolean engine's operations cost; see solver/core/ticks.h. A plain pass over an array
// counts a tick for each word, and has no entry here.
#pragma once

#include <bit>
#include <cstdint>

#include "solver/core/ticks.h"

namespace xnfkit::solver::boolean::cost {

// To reach an atom or a clause, beyond the work on it. Up to 4,096 atoms everything is in the
// cache, and each doubling adds the same.
constexpr Ticks CacheMiss(uint32_t atom_count) {
  return 15 * static_cast<Ticks>(std::bit_width(atom_count / 4096));
}

// The search.
inline constexpr Ticks kSearchStep = 20;
inline constexpr Cost kScanWatches{.fixed = 16, .per_item = 1};
inline constexpr Ticks kVisitClause = 14;
inline constexpr Ticks kVisitParity = 16;
inline constexpr Cost kResolveLiterals{.fixed = 20, .per_item = 4};
inline constexpr Ticks kMarkAtom = 20;
inline constexpr Ticks kMinimizeLiteral = 20;
inline constexpr Ticks kBumpAtom = 20;
inline constexpr Ticks kPopHeap = 40;
inline constexpr Ticks kRephaseAtom = 2;
inline constexpr Ticks kSaveValue = 4;
inline constexpr Cost kLogLiterals{.fixed = 100, .per_item = 25};

// Encoding, and the clause database.
// For the schedule, by clauses and variables.
inline constexpr Cost kBuildEngine{.fixed = 100'000, .per_item = 300};
inline constexpr Ticks kAddAtom = 60;
inline constexpr Cost kAddClauseLiterals{.fixed = 80, .per_item = 10};
inline constexpr Ticks kSignVariable = 300;
inline constexpr Ticks kConfirmEqualLinerals = 500;
inline constexpr Cost kNormalizeSum{.fixed = 100, .per_item = 20};
inline constexpr Ticks kRankClause = 20;
inline constexpr Ticks kCollectAtom = 6;
// A collection reads in order, so only one word in eight misses the cache.
constexpr Ticks CollectWord(Ticks miss) { return 3 + miss / 8; }

// Gauss-Jordan propagation.
inline constexpr Cost kAddRowWords{.fixed = 15, .per_item = 1};
inline constexpr Cost kEvaluateRowWords{.fixed = 10, .per_item = 1};
inline constexpr Ticks kTestRow = 2;
inline constexpr Ticks kVisitColumn = 10;
inline constexpr Ticks kRewatchRow = 12;
constexpr Ticks ScanRowWatches(uint64_t rows) { return rows / 3; }
constexpr Ticks BuildMatrix(uint64_t rows) { return rows * rows * (kTestRow + rows / 2048); }

// Elimination and subsumption. Independent accesses overlap, and pay half a miss each.
inline constexpr Ticks kStartOccurrenceList = 5;
inline constexpr Ticks kOccurrenceStep = 5;
inline constexpr Ticks kScanAtom = 2;
inline constexpr Ticks kScheduleAtom = 60;
inline constexpr Cost kResolveClauses{.fixed = 15, .per_item = 3};
inline constexpr Cost kDeriveLiterals{.fixed = 40, .per_item = 10};
constexpr Ticks ListLiterals(uint64_t count, Ticks miss) { return (20 + miss / 2) * count; }
constexpr Ticks GatherClauses(uint64_t count, Ticks miss) { return (12 + miss / 2) * (2 + count); }
constexpr Ticks MarkSubsumer(uint64_t size, Ticks miss) { return 40 + (8 + miss / 2) * size; }
constexpr Ticks TrySubsume(uint64_t size, Ticks miss) { return 12 + miss / 2 + size; }

// Vivification and local search.
inline constexpr Cost kSortCandidateLiterals{.fixed = 100, .per_item = 40};
inline constexpr Ticks kLoadForWalk = 20;
constexpr Ticks Flip(uint64_t clauses, Ticks miss) { return 40 + clauses * (5 + miss / 4); }

}  // namespace xnfkit::solver::boolean::cost
