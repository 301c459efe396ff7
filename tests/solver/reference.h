// Algorithms 2 and 3 of Beame and Sun as they are stated, with no regard for speed. The kernels are
// compared with these.
#pragma once

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <vector>

#include "formats/clause.h"

namespace xnfkit::solver::reference {

// The equation "sum = 0", with the constant in bit 0.
using Equation = std::bitset<160>;
// A basis, or any spanning list.
using Equations = std::vector<Equation>;

inline const Equation kFalse = 1;

inline Equation NegationOf(LineralView lineral) {
  Equation equation = lineral.negated;
  for (Variable variable : lineral.variables) equation.flip(variable);
  return equation;
}

inline Equations NegationOf(ClauseView clause) {
  Equations negation;
  for (LineralView lineral : clause) negation.push_back(reference::NegationOf(lineral));
  return negation;
}

class Span {
 public:
  explicit Span(const Equations& equations) {
    for (const Equation& equation : equations) Add(equation);
  }

  void Add(const Equation& equation) {
    const Equation reduced = Reduce(equation);
    if (reduced.none()) return;
    size_t lead = reduced.size() - 1;
    while (!reduced[lead]) --lead;
    rows_.emplace_back(lead, reduced);
  }
  Equation Reduce(Equation equation) const {
    for (const auto& [lead, row] : rows_) {
      if (equation[lead]) equation ^= row;
    }
    return equation;
  }
  bool Contains(const Equation& equation) const { return Reduce(equation).none(); }
  bool operator==(const Span& other) const {
    return rank() == other.rank() &&
           std::ranges::all_of(rows_, [&](const auto& row) { return other.Contains(row.second); });
  }
  size_t rank() const { return rows_.size(); }

 private:
  std::vector<std::pair<size_t, Equation>> rows_;
};

// Algorithm 2. Gives the unit, kFalse for a conflict, or 0 for nothing.
inline Equation Propagate(const Span& units, const Equations& negation) {
  Equation open;
  for (const Equation& row : negation) {
    const Equation reduced = units.Reduce(row);
    if (reduced.none()) continue;
    if (reduced == kFalse || (open.any() && reduced != open)) return 0;
    open = reduced;
  }
  return open ^ kFalse;
}

struct Step {
  Equation unit;
  size_t level;
  // Empty for a decision.
  Equations reason;
};

inline Span SpanOfFirst(const std::vector<Step>& trail, size_t count) {
  Span span({});
  for (size_t i = 0; i < count; ++i) span.Add(trail[i].unit);
  return span;
}

inline Span SpanAtLevel(const std::vector<Step>& trail, size_t level) {
  return SpanOfFirst(trail,
                     std::ranges::count_if(trail, [&](auto& step) { return step.level <= level; }));
}

// The lowest level on which the clause propagates.
inline size_t AssertingLevel(const std::vector<Step>& trail, const Equations& negation) {
  size_t level = 0;
  while (Propagate(SpanAtLevel(trail, level), negation).none()) ++level;
  return level;
}

// Changes the basis so that one row is outside `earlier`, and removes and returns that row.
inline Equation Isolate(const Span& earlier, Equations& negation) {
  Equation isolated;
  for (Equation& row : negation) {
    if (earlier.Contains(row)) continue;
    if (isolated.none()) isolated = row;
    row ^= isolated;
  }
  return isolated;
}

// Algorithm 3.
inline Equations Learn(const std::vector<Step>& trail, Equations clause) {
  for (size_t i = trail.size(); AssertingLevel(trail, clause) == trail.back().level;) {
    const Span earlier = SpanOfFirst(trail, --i);
    const Equation mine = Isolate(earlier, clause);
    if (mine.none()) continue;
    Equations reason = trail[i].reason;
    const Equation theirs = Isolate(earlier, reason);
    clause.insert(clause.end(), reason.begin(), reason.end());
    clause.push_back(mine ^ theirs ^ kFalse);
  }
  return clause;
}

}  // namespace xnfkit::solver::reference
