// The gates that clauses over single variables define, in any order.
#pragma once

#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "solver/core/interruption.h"
#include "solver/problem/clause_store.h"

namespace xnfkit::solver {

// Twice the variable, and one more if it is negated.
using Wire = uint32_t;

struct Gate {
  enum class Kind : uint8_t { kAnd, kXor, kChoice };

  Kind kind = Kind::kAnd;
  Wire output = 0;
  // A choice has the condition c, and the values t and e for when it is true and false.
  absl::InlinedVector<Wire, 4> inputs;
  // With the output y. AND: ¬y ∨ input for each input, and last the long clause. XOR: none, since
  // it is a unit. Choice: ¬c ∨ ¬t ∨ y, ¬c ∨ t ∨ ¬y, c ∨ ¬e ∨ y and c ∨ e ∨ ¬y.
  absl::InlinedVector<ClauseId, 4> clauses;
};

// Only some of them, if it is interrupted. A unit of three variables is an XOR gate for each.
std::vector<Gate> FindGates(const ClauseStore& clauses, const ClauseList& units,
                            Interruption& interruption);

}  // namespace xnfkit::solver
