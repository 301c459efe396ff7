#include "checker/check/extended/sums.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xnfkit::check {
namespace {

__extension__ using UnsignedWide = unsigned __int128;

// No number on the way to a sum's slack is more than twice the sum of its premises' sizes times
// their multipliers, which must stay below this.
constexpr UnsignedWide kSizeLimit = UnsignedWide{1} << 126;

// False if the limit is reached.
bool AddToSize(uint64_t multiplier, Wide size, UnsignedWide& total) {
  UnsignedWide product = 0;
  if (__builtin_mul_overflow(UnsignedWide{multiplier}, static_cast<UnsignedWide>(size), &product) ||
      product >= kSizeLimit - total) {
    return false;
  }
  total += product;
  return true;
}

// The most that an unknown without a value can give.
Wide MostOf(Wide coefficient) { return std::max<Wide>(coefficient, 0); }

}  // namespace

void Sums::Clear() {
  unknowns_.Clear();
  premises_.clear();
  literals_.clear();
  weights_.clear();
  values_.clear();
  trail_.clear();
  lead_.clear();
  coefficients_.clear();
  touched_.clear();
  total_weight_ = lead_slack_ = constant_ = 0;
  MakeRoom();
  MakeTrue(NegationOf(Unknowns::kFalse));
}

void Sums::MakeRoom() {
  values_.resize(2 * unknowns_.size(), Value::kOpen);
  lead_.resize(unknowns_.size());
  coefficients_.resize(unknowns_.size());
}

void Sums::EndPremise(Wide at_least, Kind kind) {
  assert(at_least >= 0);
  const size_t begin = premises_.empty() ? 0 : premises_.back().end;
  const Wide size = std::max(std::exchange(total_weight_, 0), at_least);
  premises_.push_back({begin, literals_.size(), at_least, size, kind});
  open_.resize(std::max(open_.size(), literals_.size() - begin));
}

void Sums::Start() {
  MakeRoom();
  if (premises_.empty() || premises_[0].kind != Kind::kBound) return;
  AddBound(premises_[0], 1);
  lead_ = coefficients_;
  lead_slack_ = TakeSlack(0);
}

Wide Sums::LeadLoss(Literal made_true) const {
  const Wide coefficient = lead_[IndexOf(ColumnOf(made_true))];
  return MostOf(IsNegated(made_true) ? coefficient : -coefficient);
}

void Sums::MakeTrue(Literal literal) {
  assert(ValueOf(literal) == Value::kOpen);
  values_[IndexOf(literal)] = Value::kTrue;
  values_[IndexOf(NegationOf(literal))] = Value::kFalse;
  trail_.push_back(literal);
  lead_slack_ -= LeadLoss(literal);
}

void Sums::TakeBackTo(size_t value_count) {
  for (; trail_.size() > value_count; trail_.pop_back()) {
    const Literal literal = trail_.back();
    values_[IndexOf(literal)] = values_[IndexOf(NegationOf(literal))] = Value::kOpen;
    lead_slack_ += LeadLoss(literal);
  }
}

Sums::Result Sums::AddUp(std::span<const uint64_t> pairs) {
  assert(pairs.size() % 2 == 0 && touched_.empty() && constant_ == 0);
  UnsignedWide size = 0;
  Wide lead_multiplier = 0;
  for (size_t i = 0; i < pairs.size(); i += 2) {
    const uint64_t index = pairs[i];
    const uint64_t multiplier = pairs[i + 1];
    if (index >= premises_.size()) return {Finding::kNoPremise, index};
    const Premise& premise = premises_[index];
    if (!AddToSize(multiplier, premise.size, size)) return {Finding::kTooLarge, index};
    if (premise.kind != Kind::kBound) {
      if (!AddParity(premise, multiplier)) return {Finding::kNotViolated, index};
    } else if (index == 0) {
      lead_multiplier += multiplier;
    } else {
      AddBound(premise, multiplier);
    }
  }
  const Wide slack = TakeSlack(lead_multiplier);
  return {slack < 0 ? Finding::kContradictory : Finding::kSlackLeft, 0, slack};
}

inline void Sums::AddOpen(Literal literal, Wide weight) {
  const Column column = ColumnOf(literal);
  touched_.push_back(column);
  if (IsNegated(literal)) {
    constant_ += weight;
    coefficients_[IndexOf(column)] -= weight;
  } else {
    coefficients_[IndexOf(column)] += weight;
  }
}

void Sums::AddBound(const Premise& bound, Wide multiplier) {
  constant_ -= multiplier * bound.at_least;
  for (size_t i = bound.begin; i < bound.end; ++i) {
    const Value value = ValueOf(literals_[i]);
    if (value == Value::kTrue) constant_ += multiplier * weights_[i];
    if (value == Value::kOpen) AddOpen(literals_[i], multiplier * weights_[i]);
  }
}

// False unless it is violated.
bool Sums::AddParity(const Premise& parity, Wide multiplier) {
  bool odd = false;
  size_t open_count = 0;
  for (size_t i = parity.begin; i < parity.end; ++i) {
    const Value value = ValueOf(literals_[i]);
    odd ^= value == Value::kTrue;
    open_[open_count] = literals_[i];
    open_count += value == Value::kOpen;
  }
  if (odd == (parity.kind == Kind::kOdd)) return false;
  constant_ -= multiplier;
  for (size_t i = 0; i < open_count; ++i) AddOpen(open_[i], multiplier);
  return true;
}

// Of the sum under way plus a multiple of the lead. Empties that sum. The lead's slack counts each
// unknown for what it can give there, so only the touched ones need to be counted anew.
Wide Sums::TakeSlack(Wide lead_multiplier) {
  Wide slack = lead_multiplier * lead_slack_ + std::exchange(constant_, 0);
  for (const Column column : touched_) {
    const Wide in_lead = lead_multiplier * lead_[IndexOf(column)];
    slack += MostOf(in_lead + std::exchange(coefficients_[IndexOf(column)], 0)) - MostOf(in_lead);
  }
  touched_.clear();
  return slack;
}

}  // namespace xnfkit::check
