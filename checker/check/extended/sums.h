// The premises of one tree, the present values of its unknowns, and the sums over them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "checker/check/extended/unknowns.h"

namespace xnfkit::check {

// Holds any sum of 64-bit weights that fits in memory.
__extension__ using Wide = __int128;

// Of a number that is not negative.
inline std::string DigitsOf(Wide number) {
  const std::string last(1, static_cast<char>('0' + number % 10));
  return number < 10 ? last : DigitsOf(number / 10) + last;
}

// A bound is kept as Σ coefficient·unknown + constant ≥ 0. Its slack is the most that the left side
// can be, so it is contradictory exactly if its slack is negative.
class Sums {
 public:
  enum class Value : uint8_t { kFalse, kTrue, kOpen };
  enum class Finding : uint8_t { kContradictory, kSlackLeft, kNoPremise, kNotViolated, kTooLarge };
  struct Result {
    Finding finding;
    // The premise that the last three findings are about.
    uint64_t premise = 0;
    Wide slack = 0;
  };

  // Begins a tree.
  void Clear();
  Literal LiteralOf(LineralView lineral) { return unknowns_.LiteralOf(lineral); }
  // Must follow LiteralOf before values are used.
  void MakeRoom();

  // Terms are added first, and then made into the next premise.
  void AddTerm(Literal literal, Wide weight) {
    literals_.push_back(literal);
    weights_.push_back(weight);
    total_weight_ += weight;
  }
  Wide total_weight() const { return total_weight_; }
  void EndBound(Wide at_least) { EndPremise(at_least, Kind::kBound); }
  // The weights must be 1.
  void EndParity(bool odd) { EndPremise(1, odd ? Kind::kOdd : Kind::kEven); }
  // After the last premise. The values given so far cannot be taken back.
  void Start();

  Value ValueOf(Literal literal) const { return values_[IndexOf(literal)]; }
  // It must have no value.
  void MakeTrue(Literal literal);
  size_t value_count() const { return trail_.size(); }
  void TakeBackTo(size_t value_count);

  // `pairs` holds premises and their multipliers in turn.
  Result AddUp(std::span<const uint64_t> pairs);

 private:
  enum class Kind : uint8_t { kBound, kOdd, kEven };
  struct Premise {
    // Of its terms.
    size_t begin;
    size_t end;
    Wide at_least;
    // The larger of that and its total weight.
    Wide size;
    Kind kind;
  };

  void EndPremise(Wide at_least, Kind kind);
  void AddOpen(Literal literal, Wide weight);
  void AddBound(const Premise& bound, Wide multiplier);
  bool AddParity(const Premise& parity, Wide multiplier);
  Wide TakeSlack(Wide lead_multiplier);
  Wide LeadLoss(Literal made_true) const;

  Unknowns unknowns_;
  std::vector<Premise> premises_;
  std::vector<Literal> literals_;
  std::vector<Wide> weights_;
  // Of the terms that are in no premise yet.
  Wide total_weight_ = 0;

  // By literal.
  std::vector<Value> values_;
  std::vector<Literal> trail_;

  // The lead is premise 0, if that is a bound: its coefficients by column, and its present slack.
  std::vector<Wide> lead_;
  Wide lead_slack_ = 0;

  // The sum under way, without the lead. Only the columns in `touched_` have a coefficient.
  std::vector<Wide> coefficients_;
  Wide constant_ = 0;
  std::vector<Column> touched_;
  std::vector<Literal> open_;
};

}  // namespace xnfkit::check
