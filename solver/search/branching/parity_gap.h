// If the parities fix whether an odd number of terms are true, as in a code of even words, every
// second value of the count is a *gap*. A limit that ends on one can be lowered, which saves a
// level of the tree.
#pragma once

#include <optional>

#include "solver/problem/problem_model.h"

namespace xnfkit::solver::branching {

class ParityGaps {
 public:
  // Nothing unless the weights are equal and the parity is fixed. The count outlives the result.
  static std::optional<ParityGaps> Of(const ProblemModel& problem, const Count& count);

  // The largest value up to `most` that is no gap, or `most` if there is none.
  Weight Lower(Weight most) const;
  Ticks PriceOfProof() const;
  // `wide` is defined as "the count is at most `most`", and `narrow` likewise for Lower(most),
  // which is less. Logs that the first implies the second.
  ClauseId Prove(Context& context, Weight most, const Definition& wide,
                 const Definition& narrow) const;

 private:
  ParityGaps(const Count& count, bool is_odd) : count_(&count), is_odd_(is_odd) {}

  const Count* count_;
  bool is_odd_;
};

}  // namespace xnfkit::solver::branching
