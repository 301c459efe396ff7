// The nodes of a unary counter, with the proofs about them. Sequential counters and totalizers are
// trees of these. Everything here is in the user's variables.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/core/results.h"
#include "solver/core/tree_step.h"

namespace xnfkit::solver {

// Output i is true exactly if some sum is at least values[i]. So the sum, cut off at the last
// value, is that of the outputs, each weighted by the step from the value before: the *reading*.
struct Tally {
  static Tally Of(Lineral term, Weight weight) { return {{weight}, {std::move(term)}, {}, {}}; }

  size_t size() const { return values.size(); }
  // The value of the first `count` outputs.
  Weight ValueOf(size_t count) const { return count == 0 ? 0 : values[count - 1]; }
  // Appends the reading to a bound, or what it lacks of the last value.
  void AddReadingTo(Bound& bound, bool negated) const;
  // Add the terms by which the outputs before a true one are true, and those after a false one are
  // false. The second needs steps of 1.
  void FillBelow(size_t output, TreeStep& step) const;
  void ClearAbove(size_t output, TreeStep& step) const;
  // From the proof.
  void Retire(ProofLog& proof) const;

  // Positive and rising.
  std::vector<Weight> values;
  std::vector<Lineral> outputs;
  // Empty for a term.
  std::vector<ClauseId> definitions;
  // Clause i says that output i + 1 implies output i.
  std::vector<ClauseId> orders;
};

// The values of the sum of two tallies, cut off at `cap`.
std::vector<Weight> ValuesOfSum(const std::vector<Weight>& left, const std::vector<Weight>& right,
                                Weight cap);

// Defines the tally of the sum of two others. Both must outlive this.
class TallySum {
 public:
  TallySum(Context& context, const Tally& left, const Tally& right, Weight cap);

  const Tally& tally() const { return sum_; }
  Tally TakeTally() && { return std::move(sum_); }

  // If the first `left` and `right` outputs are true, not both none, so is that of their sum.
  LoggedClause Up(size_t left, size_t right);
  // If no more than those are true, the next output is false. For steps of 1.
  LoggedClause Down(size_t left, size_t right);
  // The reading is at most those of the two.
  ProvedBound ProveNoExcess();

  // For steps of 1: the reading is at least those of the two, unless it is at the cap.
  struct NoLoss {
    Definition claim;
    // The claim, or `at_cap`.
    ClauseId lemma = 0;
    // Nothing if the sum cannot pass the cap.
    std::optional<Lineral> at_cap;
  };
  NoLoss ProveNoLoss();

 private:
  Bound Difference(bool favours_sum) const;

  Context& context_;
  ProofLog& proof_ = context_.proof;
  const Tally& left_;
  const Tally& right_;
  Tally sum_;
};

}  // namespace xnfkit::solver
