// What the decoder's operations cost; see solver/core/ticks.h.
#pragma once

#include "solver/core/ticks.h"

namespace xnfkit::solver::decoder::cost {

inline constexpr Ticks kScanClause = 10;
inline constexpr Ticks kShuffleItem = 3;
inline constexpr Ticks kTestBit = 1;
inline constexpr Ticks kRound = 1000;
// By the blocks of 64 bits that they touch.
inline constexpr Cost kAddRow{.fixed = 1, .per_item = 1};
inline constexpr Cost kListSum{.fixed = 4, .per_item = 1};
inline constexpr Cost kWeighSum{.fixed = 2, .per_item = 1};
inline constexpr Cost kKeepWord{.fixed = 150, .per_item = 10};
// By the terms of its sums and products.
inline constexpr Cost kPlan{.fixed = 500, .per_item = 3};
inline constexpr Cost kReduceVariables{.fixed = 200, .per_item = 50};

}  // namespace xnfkit::solver::decoder::cost
