#include "solver/api/variables.h"

#include <new>
#include <utility>

namespace xnfkit::api {

void Variables::CheckHigh(std::span<const Variable> variables) const {
  for (const Variable variable : variables) {
    if (IsTaken(variable))
      throw Error(Concat("the variable ", variable, " is taken by a bound or a polynomial"));
  }
}

void Variables::NoteHigh(std::span<const Variable> variables) {
  for (const Variable variable : variables) {
    if (variable >= kFirstHidden) hidden_limit_ = std::min(hidden_limit_, variable);
    if (variable >= kFirstDefined) skipped_.insert(variable);
  }
}

Variable Variables::TakeHidden(size_t count) {
  if (count > hidden_limit_ - next_hidden_) {
    throw Error(Concat("a bound or a polynomial needs the variables from ", next_hidden_,
                       " on, and ", hidden_limit_, " is not free"));
  }
  return std::exchange(next_hidden_, next_hidden_ + static_cast<Variable>(count));
}

Variable Variables::TakeDefined() {
  while (skipped_.contains(next_defined_)) ++next_defined_;
  // The solver cannot go on from here, just as if it were out of memory.
  if (next_defined_ > kMaxVariable) throw std::bad_alloc();
  return next_defined_++;
}

Variable Variables::ForFile(Variable variable) const {
  if (IsHidden(variable) && Renumbers()) return largest_ + 1 + (variable - kFirstHidden);
  if (!IsDefined(variable)) return variable;
  const Variable last = CountInFiles();
  if (variable - kFirstDefined >= kMaxVariable - last)
    throw Error(Concat("an extended proof needs variables above ", last, ", and too few are left"));
  return last + 1 + (variable - kFirstDefined);
}

ClauseView Variables::ForFile(ClauseView clause, Clause& buffer) const {
  if (next_hidden_ == kFirstHidden && next_defined_ == kFirstDefined) return clause;
  buffer.clear();
  Lineral moved;
  for (const LineralView lineral : clause) {
    moved.variables.clear();
    moved.negated = lineral.negated;
    for (const Variable variable : lineral.variables) moved.variables.push_back(ForFile(variable));
    if (!AreDefinedAboveAll()) std::ranges::sort(moved.variables);
    buffer.Add(moved);
  }
  return buffer;
}

}  // namespace xnfkit::api
