// The user's variables, the hidden ones that encodings take, and those that the solver defines in
// extended steps. A user declares nothing, so the other two kinds lie far above what anyone counts
// up to. In files the three kinds follow one another without a gap.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "common/hash_map.h"
#include "solver/api/records.h"

namespace xnfkit::api {

class Variables {
 public:
  // Throws if the user names a variable that is taken.
  void Check(LineralView lineral) const {
    if (!lineral.variables.empty() && lineral.variables.back() >= kFirstHidden)
      CheckHigh(lineral.variables);
  }
  void Note(LineralView lineral) {
    if (lineral.variables.empty()) return;
    largest_ = std::max(largest_, lineral.variables.back());
    if (lineral.variables.back() >= kFirstHidden) NoteHigh(lineral.variables);
  }
  void NoteCount(Variable count) { largest_ = std::max(largest_, count); }
  Variable largest() const { return largest_; }

  // The first of `count` new ones.
  Variable TakeHidden(size_t count);
  Variable TakeDefined();
  bool IsTaken(Variable variable) const { return IsHidden(variable) || IsDefined(variable); }
  // Whether a proof can use the defined variables as they are.
  bool AreDefinedAboveAll() const { return largest_ < kFirstDefined; }

  // Of the formula, so without the defined ones.
  Variable CountInFiles() const {
    return Renumbers() ? largest_ + (next_hidden_ - kFirstHidden) : CountAsTheyAre();
  }
  Variable CountAsTheyAre() const {
    return next_hidden_ == kFirstHidden ? largest_ : std::max(largest_, next_hidden_ - 1);
  }
  Variable ForFile(Variable variable) const;
  // The result may be a view of `clause` or of `buffer`.
  ClauseView ForFile(ClauseView clause, Clause& buffer) const;

 private:
  static constexpr Variable kFirstHidden = 1'900'000'000;
  static constexpr Variable kFirstDefined = 2'010'000'000;

  bool IsHidden(Variable variable) const {
    return variable >= kFirstHidden && variable < next_hidden_;
  }
  bool IsDefined(Variable variable) const {
    return variable >= kFirstDefined && variable < next_defined_ && !skipped_.contains(variable);
  }
  void CheckHigh(std::span<const Variable> variables) const;
  void NoteHigh(std::span<const Variable> variables);
  bool Renumbers() const { return largest_ < kFirstHidden; }

  Variable largest_ = 0;
  Variable next_hidden_ = kFirstHidden;
  // It falls to the least of the user's variables above the hidden ones.
  Variable hidden_limit_ = kFirstDefined;
  Variable next_defined_ = kFirstDefined;
  // The user's variables from kFirstDefined on.
  FlatHashSet<Variable> skipped_;
};

}  // namespace xnfkit::api
