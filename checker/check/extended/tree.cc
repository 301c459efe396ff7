#include "checker/check/extended/tree.h"

#include <algorithm>
#include <cassert>

#include "common/stop.h"
#include "formats/linerals.h"

namespace xnfkit::check {

std::optional<Flaw> TreeRule::Check(const ExtendedStepView& step, std::span<const Cited> cited) {
  assert(cited.size() == step.ids.size());
  sums_.Clear();
  table_.clear();
  table_literals_.clear();
  for (const LineralView lineral : step.linerals) {
    table_.push_back(lineral);
    table_literals_.push_back(sums_.LiteralOf(lineral));
  }
  sums_.MakeRoom();

  numbers_ = step.numbers;
  next_ = 1;
  if (numbers_.empty()) return FlawOf("it has no numbers, not even the length of its lemma");
  if (numbers_[0] > table_.size()) {
    return FlawOf("its lemma has ", numbers_[0], " linerals, but its table only ", table_.size());
  }
  lemma_.clear();
  for (size_t i = 0; i < numbers_[0]; ++i) lemma_.Add(table_[i]);
  if (!FalsifyLemma(numbers_[0])) return std::nullopt;

  for (size_t i = 0; i < cited.size(); ++i) {
    if (const std::optional<Flaw> flaw = ReadPremise(cited[i])) {
      return FlawOf("premise ", i, " (id ", step.ids[i], "): ", flaw->cause);
    }
  }
  sums_.Start();
  return FollowNodes();
}

// False if that is contradictory.
bool TreeRule::FalsifyLemma(size_t length) {
  for (const Literal literal : std::span(table_literals_).first(length)) {
    if (sums_.ValueOf(literal) == Sums::Value::kTrue) return false;
    if (sums_.ValueOf(literal) == Sums::Value::kOpen) sums_.MakeTrue(NegationOf(literal));
  }
  return true;
}

std::optional<Flaw> TreeRule::ReadPremise(const Cited& cited) {
  if (numbers_left() == 0) return FlawOf("the numbers end before its reading");
  const uint64_t reading = numbers_[next_++];
  if (reading == 1 && (cited.bound == nullptr || cited.bound->defined == 0)) {
    return FlawOf("it is read as side 1, but is no definition");
  }
  if (reading >= 2) {
    if (cited.bound != nullptr) return FlawOf("it is read as a parity, but is no clause");
    return ReadParity(cited.clause, reading - 2);
  }
  if (cited.bound != nullptr) {
    AddSide(*cited.bound, /*negated=*/reading == 1);
  } else {
    for (const LineralView lineral : cited.clause) sums_.AddTerm(sums_.LiteralOf(lineral), 1);
    sums_.EndBound(1);
  }
  return std::nullopt;
}

// Side 1 of a definition is side 0 for the negated variable and the negated bound.
void TreeRule::AddSide(const LiveBound& live, bool negated) {
  assert(!negated || live.defined != 0);
  auto weight = live.bound.weights.begin();
  for (const LineralView lineral : live.bound.linerals) {
    sums_.AddTerm(sums_.LiteralOf(negated ? NegationOf(lineral) : lineral), *weight++);
  }
  Wide at_least = live.bound.at_least;
  if (negated) at_least = std::max<Wide>(sums_.total_weight() - at_least + 1, 0);
  if (live.defined != 0) sums_.AddTerm(sums_.LiteralOf({{&live.defined, 1}, !negated}), at_least);
  sums_.EndBound(at_least);
}

std::optional<Flaw> TreeRule::ReadParity(ClauseView clause, uint64_t length) {
  if (const size_t count = clause.CountLinerals(); count != 1) {
    return FlawOf("it is read as a parity, but has ", count, " linerals");
  }
  if (length > numbers_left()) return FlawOf("the numbers end inside its reading");
  const LineralView unit = *clause.begin();
  // The unit plus all the literals. It must be a constant, and is false if their sum is the unit.
  parity_variables_.assign(unit.variables.begin(), unit.variables.end());
  bool negated = unit.negated;
  for (const uint64_t literal : numbers_.subspan(next_, length)) {
    if (!IsInTable(literal)) return FlawOf("its literal ", literal, " is not in the table");
    const LineralView lineral = table_[literal / 2];
    parity_variables_.insert(parity_variables_.end(), lineral.variables.begin(),
                             lineral.variables.end());
    negated ^= lineral.negated != (literal % 2 != 0);
    sums_.AddTerm(LiteralAt(literal), 1);
  }
  next_ += length;
  NormalizeVariables(parity_variables_);
  if (!parity_variables_.empty()) {
    return FlawOf("the sum of its literals differs from the clause in variable ",
                  parity_variables_.front());
  }
  sums_.EndParity(/*odd=*/!negated);
  return std::nullopt;
}

std::optional<Flaw> TreeRule::FollowNodes() {
  levels_.clear();
  for (uint64_t node = 1; numbers_left() > 0; ++node) {
    const size_t start = next_;
    const uint64_t number = numbers_[next_++];
    const bool is_case = number % 2 != 0;
    if (const std::optional<Flaw> flaw = is_case ? OpenCase(number / 2) : CheckSum(number / 2)) {
      return Flaw{Concat("node ", node, ", on level ", levels_.size(), ": ", flaw->cause), start};
    }
    if (is_case) continue;
    if (levels_.empty()) {
      node_count_ += node;
      if (numbers_left() == 0) return std::nullopt;
      return Flaw{Concat("node ", node, " proves the lemma, but is not the last"), start};
    }
    sums_.TakeBackTo(levels_.back().value_count);
    sums_.MakeTrue(NegationOf(levels_.back().literal));
    levels_.pop_back();
  }
  return FlawOf("the nodes end on level ", levels_.size(), ", before the lemma is proved");
}

std::optional<Flaw> TreeRule::OpenCase(uint64_t literal) {
  if (!IsInTable(literal)) return FlawOf("the case's literal ", literal, " is not in the table");
  if (const Sums::Value value = sums_.ValueOf(LiteralAt(literal)); value != Sums::Value::kOpen) {
    return FlawOf("the case's literal ", literal, " is already ",
                  value == Sums::Value::kTrue ? "true" : "false");
  }
  levels_.push_back({LiteralAt(literal), sums_.value_count()});
  sums_.MakeTrue(LiteralAt(literal));
  return std::nullopt;
}

std::optional<Flaw> TreeRule::CheckSum(uint64_t length) {
  if (length > numbers_left() / 2) return FlawOf("the numbers end inside the sum");
  if (StopRequested()) return FlawOf("stopped");
  const Sums::Result result = sums_.AddUp(numbers_.subspan(next_, 2 * length));
  next_ += 2 * length;
  switch (result.finding) {
    case Sums::Finding::kContradictory:
      return std::nullopt;
    case Sums::Finding::kNoPremise:
      return FlawOf("the sum names premise ", result.premise, ", which the step does not have");
    case Sums::Finding::kNotViolated:
      return FlawOf("the sum uses premise ", result.premise, ", a parity that is not violated");
    case Sums::Finding::kTooLarge:
      return FlawOf("the sum's numbers reach 2^126 with premise ", result.premise);
    case Sums::Finding::kSlackLeft:
      break;
  }
  return FlawOf("the sum falls short of a contradiction by ", DigitsOf(result.slack + 1));
}

}  // namespace xnfkit::check
