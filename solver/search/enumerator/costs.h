// What the enumerator's operations cost; see solver/core/ticks.h.
#pragma once

#include "solver/core/ticks.h"

namespace xnfkit::solver::enumerator::cost {

// Finding the gates and a first set of inputs.
inline constexpr Ticks kAnalyzeClause = 200;
// On a block of points, by the operands of a node, or by the checks of the filter.
inline constexpr Cost kEvaluateNode{.fixed = 3, .per_item = 1};
inline constexpr Cost kAdvanceFilter{.fixed = 5, .per_item = 3};
// By its hints.
inline constexpr Cost kWriteLemma{.fixed = 600, .per_item = 10};
// What xnf-check will take for it.
inline constexpr Cost kCheckLemma{.fixed = 2000, .per_item = 150};
// If it needs only the values of variables, which it passes through sums of so many.
inline constexpr Cost kCheckByValues{.fixed = 1000, .per_item = 40};
inline constexpr size_t kLongestSumOfValues = 3;

}  // namespace xnfkit::solver::enumerator::cost
