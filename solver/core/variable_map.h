// Gives the user's variables small numbers, so that tables indexed by variable follow the
// formula's content even when its numbers are huge.
#pragma once

#include <cassert>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::solver {

// Sorted.
std::vector<Variable> OccurringVariables(const ClauseList& clauses);

class VariableMap {
 public:
  // The variables 1 to `count` keep their numbers. Call before anything else.
  void KeepFirst(Variable count) {
    assert(size() == 0);
    kept_ = count;
  }

  bool is_identity() const { return outer_.empty(); }
  // Inner variables run from 1 to this.
  Variable size() const { return kept_ + static_cast<Variable>(outer_.size()); }

  // The inner numbers of those of the variables `first` to `last` that have one, in that order.
  std::vector<Variable> FindInner(Variable first, Variable last) const;
  // 0 if it has none.
  Variable FindInner(Variable variable) const {
    if (variable <= kept_) return variable;
    const auto entry = inner_.find(variable);
    return entry == inner_.end() ? 0 : entry->second;
  }
  Variable ToInner(Variable variable);
  Lineral ToInner(LineralView lineral);
  Clause ToInner(ClauseView clause);
  Variable ToOuter(Variable variable) const {
    assert(variable >= 1 && variable <= size());
    return variable <= kept_ ? variable : outer_[variable - kept_ - 1];
  }
  Lineral ToOuter(LineralView lineral) const;
  Clause ToOuter(ClauseView clause) const;

  // A variable that the solver has defined means nothing to the user or to another solver. These
  // take the user's numbers.
  void NoteDefined(Variable variable);
  bool IsDefined(Variable variable) const;
  bool HasDefined(ClauseView clause) const;
  // The same in inner variables.
  bool HasDefinedInner(LineralView lineral) const;

 private:
  Variable kept_ = 0;
  std::vector<Variable> outer_;
  FlatHashMap<Variable, Variable> inner_;
  // Rising runs of consecutive numbers, as their first and last.
  std::vector<std::pair<Variable, Variable>> defined_;
};

}  // namespace xnfkit::solver
