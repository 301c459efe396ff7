// The user's variables, and the hidden ones that encodings take. A user declares nothing, so those
// lie far above what anyone counts up to. In files they follow the user's without a gap.
#pragma once

#include <algorithm>
#include <cstddef>

#include "solver/api/records.h"

namespace xnfkit::api {

class Variables {
 public:
  // Throws if the user names a hidden variable.
  void Check(LineralView lineral) const {
    if (lineral.variables.empty() || lineral.variables.back() < kFirstHidden) return;
    for (const Variable variable : lineral.variables) {
      if (IsHidden(variable))
        throw Error(Concat("the variable ", variable, " is taken by a bound or a polynomial"));
    }
  }
  void Note(LineralView lineral) {
    if (lineral.variables.empty()) return;
    largest_ = std::max(largest_, lineral.variables.back());
    const auto high = std::ranges::lower_bound(lineral.variables, kFirstHidden);
    if (high != lineral.variables.end()) hidden_limit_ = std::min(hidden_limit_, *high);
  }
  void NoteCount(Variable count) { largest_ = std::max(largest_, count); }
  Variable largest() const { return largest_; }

  // The first of `count` new ones.
  Variable TakeHidden(size_t count) {
    if (count > hidden_limit_ - next_hidden_) {
      throw Error(Concat("a bound or a polynomial needs the variables from ", next_hidden_,
                         " on, and the clauses have ", hidden_limit_));
    }
    return std::exchange(next_hidden_, next_hidden_ + static_cast<Variable>(count));
  }
  bool IsHidden(Variable variable) const {
    return variable >= kFirstHidden && variable < next_hidden_;
  }

  Variable CountInFiles() const {
    return largest_ + (Renumbers() ? next_hidden_ - kFirstHidden : 0);
  }
  // The result may be a view of `clause` or of `buffer`.
  ClauseView ForFile(ClauseView clause, Clause& buffer) const {
    if (!Renumbers()) return clause;
    buffer.clear();
    Lineral moved;
    for (const LineralView lineral : clause) {
      moved.variables.clear();
      moved.negated = lineral.negated;
      for (const Variable variable : lineral.variables)
        moved.variables.push_back(IsHidden(variable) ? variable - kFirstHidden + largest_ + 1
                                                     : variable);
      buffer.Add(moved);
    }
    return buffer;
  }

 private:
  static constexpr Variable kFirstHidden = 1'900'000'000;

  bool Renumbers() const { return next_hidden_ > kFirstHidden && largest_ < kFirstHidden; }

  Variable largest_ = 0;
  Variable next_hidden_ = kFirstHidden;
  // The least of the user's variables above the hidden ones.
  Variable hidden_limit_ = kMaxVariable;
};

}  // namespace xnfkit::api
