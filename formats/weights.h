// Bounds on weight and soft clauses as plain records.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/clause.h"

namespace xnfkit {

using Weight = uint64_t;

// What the weights of one bound of a formula, or of all its soft clauses, may add up to.
inline constexpr Weight kMaxTotalWeight = INT64_MAX;

// The weights of the true linerals add up to at least `at_least`. Linerals may repeat.
struct Bound {
  Clause linerals;
  // One for each lineral.
  std::vector<Weight> weights;
  Weight at_least = 0;

  bool operator==(const Bound&) const = default;
};

// An assignment costs the weights of the clauses that it falsifies.
struct Objective {
  ClauseList clauses;
  // One for each clause.
  std::vector<Weight> weights;

  bool operator==(const Objective&) const = default;
};

}  // namespace xnfkit
