// The clauses that stand for a polynomial system, with the reason for each, as a trace carries
// them. The records promise only their syntax; docs/formats.md says when they are right.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/clause.h"
#include "formats/formula.h"

namespace xnfkit {

// A multiple of one of the system's polynomials.
struct Multiple {
  // From 1, in file order.
  uint64_t polynomial = 0;
  Lineral multiplier = {.variables = {}, .negated = true};

  bool operator==(const Multiple&) const = default;
};

struct SystemEncoding {
  // How many variables the system has.
  Variable system_variables = 0;
  // products[i] lists linerals, not as a disjunction: the variable system_variables + 1 + i is
  // their product. That number is at most kMaxVariable.
  ClauseList products;
  // clauses[i] has id i + 1.
  ClauseList clauses;
  // One for each clause: the sum of multiples from which it follows.
  std::vector<std::vector<Multiple>> reasons;

  Variable variable_count() const {
    return system_variables + static_cast<Variable>(products.size());
  }
  bool operator==(const SystemEncoding&) const = default;
};

// The clauses, summarised as if they had been read from a file without a projection.
Formula FormulaOf(const SystemEncoding& encoding);

}  // namespace xnfkit
