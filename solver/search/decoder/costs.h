// What the decoder's operations cost; see solver/core/ticks.h.
#pragma once

#include "solver/core/ticks.h"

namespace xnfkit::solver::decoder::cost {

inline constexpr Ticks kLookUpWord = 50;
inline constexpr Ticks kBuildEngineByClause = 300;
// By the words of a row.
inline constexpr Cost kAddRow{.fixed = 1, .per_item = 1};
inline constexpr Cost kWeighSum{.fixed = 2, .per_item = 0};
inline constexpr Cost kReduceVariables{.fixed = 200, .per_item = 50};
inline constexpr Cost kAssumeLinerals{.fixed = 500, .per_item = 100};

}  // namespace xnfkit::solver::decoder::cost
