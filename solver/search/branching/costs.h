// What the operations of branch and bound cost; see solver/core/ticks.h.
#pragma once

#include "solver/core/ticks.h"

namespace xnfkit::solver::branching::cost {

inline constexpr Cost kSetTerm{.fixed = 20, .per_item = 8};
inline constexpr Ticks kScanMember = 2;
inline constexpr Ticks kLogNumber = 10;
inline constexpr Ticks kListMember = 10;
inline constexpr Ticks kAddMember = 4;
inline constexpr Ticks kFindRowsByClause = 50;
inline constexpr Ticks kAssumeTerm = 60;
// With its checking.
inline constexpr Ticks kProveHalfAdder = 30000;
// By the words of a row.
inline constexpr Cost kEliminate{.fixed = 4, .per_item = 1};
// By the parities. It is only a forecast.
inline constexpr Cost kInformationNode{.fixed = 300, .per_item = 15};

}  // namespace xnfkit::solver::branching::cost
