#include "fuzz/generators/counters.h"

#include <algorithm>
#include <span>

namespace xnfkit::fuzz {
namespace {

// Entry i says that more than i inputs are true.
using UnaryCount = std::vector<Lineral>;

// A sequential counter is a totalizer that always splits off one input.
class CounterWriter {
 public:
  CounterWriter(size_t at_most, CounterShape shape, bool both_ways, Instance& instance)
      : at_most_(at_most), shape_(shape), both_ways_(both_ways), instance_(instance) {}

  // Also forbids a count above the bound, at each node.
  UnaryCount Count(std::span<const Lineral> inputs, bool is_root) {
    if (inputs.size() == 1) return {inputs[0]};
    const size_t split = shape_ == CounterShape::kTotalizer ? inputs.size() / 2 : inputs.size() - 1;
    const UnaryCount left = Count(inputs.first(split), false);
    const UnaryCount right = Count(inputs.subspan(split), false);
    // A totalizer has a variable for the overflow, and a unit clause at its root. A sequential
    // counter has neither, and no variable after its last input.
    size_t length = std::min(inputs.size(), at_most_ + 1);
    if (shape_ == CounterShape::kSequential) length = is_root ? 0 : std::min(length, at_most_);
    UnaryCount sum(length);
    for (Lineral& output : sum) output = Literal(++instance_.variable_count);
    for (size_t i = 0; i <= left.size(); ++i) {
      for (size_t j = 0; j <= right.size(); ++j) Relate(left, i, right, j, sum);
    }
    return sum;
  }

 private:
  void Relate(const UnaryCount& left, size_t i, const UnaryCount& right, size_t j,
              const UnaryCount& sum) {
    const bool overflows = shape_ == CounterShape::kSequential && i + j == at_most_ + 1;
    if (overflows || (i + j > 0 && i + j <= sum.size())) {
      std::vector<Lineral> upward;
      if (i > 0) upward.push_back(!left[i - 1]);
      if (j > 0) upward.push_back(!right[j - 1]);
      if (!overflows) upward.push_back(sum[i + j - 1]);
      instance_.clauses.Add(ClauseOf(upward));
    }
    if (!both_ways_ || i + j >= sum.size()) return;
    std::vector<Lineral> downward = {!sum[i + j]};
    if (i < left.size()) downward.push_back(left[i]);
    if (j < right.size()) downward.push_back(right[j]);
    instance_.clauses.Add(ClauseOf(downward));
  }

  size_t at_most_;
  CounterShape shape_;
  bool both_ways_;
  Instance& instance_;
};

}  // namespace

void AddCounter(const std::vector<Lineral>& inputs, size_t at_most, CounterShape shape,
                bool both_ways, Instance& instance) {
  if (inputs.size() <= at_most) return;
  const UnaryCount count = CounterWriter(at_most, shape, both_ways, instance).Count(inputs, true);
  if (count.size() > at_most) instance.clauses.Add(ClauseOf({!count[at_most]}));
}

}  // namespace xnfkit::fuzz
