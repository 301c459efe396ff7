// Copying, negating and comparing linerals as records. Sums and ranks are algebra, of which each
// tool has its own.
#pragma once

#include <algorithm>
#include <initializer_list>

#include "formats/clause.h"

namespace xnfkit {

inline Lineral CopyOf(LineralView lineral) {
  return {{lineral.variables.begin(), lineral.variables.end()}, lineral.negated};
}

inline LineralView NegationOf(LineralView lineral) { return {lineral.variables, !lineral.negated}; }

inline bool SameVariables(LineralView left, LineralView right) {
  // Most linerals are literals, which are not worth a call of memcmp.
  if (left.variables.size() != right.variables.size()) return false;
  if (left.variables.size() == 1) return left.variables[0] == right.variables[0];
  return std::ranges::equal(left.variables, right.variables);
}

inline Clause ClauseOf(std::initializer_list<LineralView> linerals) {
  Clause clause;
  for (const LineralView lineral : linerals) clause.Add(lineral);
  return clause;
}

}  // namespace xnfkit
