// Arithmetic on linerals as sorted lists of variables.
#pragma once

#include <algorithm>
#include <iterator>

#include "formats/linerals.h"
#include "solver/core/random.h"

namespace xnfkit::solver {

// The same on every run, unlike Abseil's hashes, since it decides the order of proof steps.
inline uint64_t HashOfVariables(LineralView lineral) {
  uint64_t hash = 0;
  for (Variable variable : lineral.variables) hash = hash * Random::kGoldenRatio + variable;
  return Random(hash).Next();
}

// True when exactly one of the two is.
inline Lineral SumOf(LineralView left, LineralView right) {
  Lineral sum{.variables = {}, .negated = left.negated != right.negated};
  sum.variables.reserve(left.variables.size() + right.variables.size());
  std::ranges::set_symmetric_difference(left.variables, right.variables,
                                        std::back_inserter(sum.variables));
  return sum;
}

// True when an odd number of the clause's linerals are.
inline Lineral SumOf(ClauseView clause) {
  Lineral sum;
  for (LineralView lineral : clause) {
    sum.variables.insert(sum.variables.end(), lineral.variables.begin(), lineral.variables.end());
    sum.negated ^= lineral.negated;
  }
  NormalizeVariables(sum.variables);
  return sum;
}

inline bool IsBinary(ClauseView clause) {
  ClauseView::Iterator lineral = clause.begin();
  return !clause.empty() && ++lineral != clause.end() && ++lineral == clause.end();
}

// Whether the clause's linear negation has rank one and is consistent, which makes a trace assume
// it.
inline bool IsUnit(ClauseView clause) {
  LineralView first;
  for (LineralView lineral : clause) {
    if (lineral.variables.empty() && !lineral.negated) continue;
    if (lineral.variables.empty()) return false;
    if (first.variables.empty()) first = lineral;
    if (lineral.negated != first.negated || !SameVariables(lineral, first)) return false;
  }
  return !first.variables.empty();
}

}  // namespace xnfkit::solver
