// What the enumerator's operations cost; see solver/core/ticks.h.
#pragma once

#include "solver/core/ticks.h"

namespace xnfkit::solver::enumerator::cost {

// Finding the inputs, by the problem's clauses and variables: as a rule, and at most.
inline constexpr Cost kAnalysis{.fixed = 50'000, .per_item = 100};
inline constexpr Cost kMaxAnalysis{.fixed = 50'000'000, .per_item = 1000};
inline constexpr Ticks kRankByClause = 30;
inline constexpr Ticks kListReader = 15;
inline constexpr Cost kVisitReaders{.fixed = 15, .per_item = 4};
inline constexpr Ticks kBuildNode = 400;
inline constexpr Ticks kPlanHint = 400;
// On a block of points, by the operands of a node, or by the checks of the filter.
inline constexpr Cost kEvaluateNode{.fixed = 3, .per_item = 1};
inline constexpr Cost kAdvanceFilter{.fixed = 5, .per_item = 3};
inline constexpr Cost kEvaluateSteps{.fixed = 15, .per_item = 3};
// The clause of a table at a point, by the inputs; and its first search, by the clauses.
inline constexpr Cost kLookUpHint{.fixed = 5, .per_item = 2};
inline constexpr Cost kFindHint{.fixed = 100, .per_item = 1};
// By its hints.
inline constexpr Cost kWriteLemma{.fixed = 600, .per_item = 10};
// What xnf-check will take for it.
inline constexpr Cost kCheckLemma{.fixed = 2000, .per_item = 150};
// If it needs only the values of variables, which it passes through XORs of so many.
inline constexpr Cost kCheckByValues{.fixed = 1000, .per_item = 40};
inline constexpr size_t kLongestXorOfValues = 4;

}  // namespace xnfkit::solver::enumerator::cost
