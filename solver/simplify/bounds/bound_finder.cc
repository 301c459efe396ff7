#include "solver/simplify/bounds/bound_finder.h"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/simplify/bounds/unit_propagation.h"

namespace xnfkit::solver {
namespace {

struct Stage {
  size_t samples;
  // How far their counts may lie apart.
  size_t spread;
};
// Gates force values too, but no steady number of them, which shows after a few samples. With a
// quarter of the linerals true a sample decides half, so after 16 one in 2^16 was never seen
// forced.
constexpr Stage kStages[] = {{.samples = 4, .spread = 5}, {.samples = 16, .spread = 1}};

class Sampler {
 public:
  Sampler(UnitPropagation& propagation, Random& random, Interruption& interruption)
      : propagation_(propagation),
        interruption_(interruption),
        random_(random),
        literals_(propagation_.LiteralsInParities()),
        order_(literals_.size()),
        forced_values_(literals_.size()) {
    for (size_t index = 0; index < order_.size(); ++index) {
      order_[index] = index;
      std::swap(order_[index], order_[random.Below(static_cast<uint32_t>(index) + 1)]);
    }
  }

  // Draws samples until there are `count`. False if one ends in a conflict, or it is time to stop.
  bool SampleUpTo(size_t count) {
    while (samples_.size() < count) {
      if (!Sample()) return false;
    }
    return true;
  }

  // Also gives the least count of a sample.
  WeightBound Summarize(size_t& least_true) const {
    WeightBound bound;
    std::vector<size_t> counts(samples_.size());
    for (size_t index = 0; index < literals_.size(); ++index) {
      const auto [was_false, was_true] = forced_values_[index];
      if (was_false == was_true) {
        bound.unweighted.push_back(propagation_.LineralOf(literals_[index]));
        continue;
      }
      bound.linerals.push_back(propagation_.LineralOf(NotIf(literals_[index], was_true)));
      for (size_t sample = 0; sample < samples_.size(); ++sample)
        counts[sample] += samples_[sample][index] != was_true ? 1 : 0;
    }
    bound.most_true = std::ranges::max(counts);
    least_true = std::ranges::min(counts);
    return bound;
  }

 private:
  bool Sample() {
    propagation_.ForgetAssumptions();
    std::vector<bool>& values = samples_.emplace_back(literals_.size());
    for (size_t rest = order_.size(); rest > 0; --rest) {
      std::swap(order_[rest - 1], order_[random_.Below(static_cast<uint32_t>(rest))]);
      const size_t index = order_[rest - 1];
      const Literal wanted = NotIf(literals_[index], random_.Flip());
      const bool is_forced = !propagation_.IsOpen(wanted) || !propagation_.Assume(wanted);
      if (propagation_.IsOpen(wanted) && !propagation_.Assume(Not(wanted))) return false;
      if (interruption_.After(propagation_.TakeTicks())) return false;
      values[index] = propagation_.IsTrue(literals_[index]);
      if (is_forced) forced_values_[index][values[index] ? 1 : 0] = true;
    }
    return true;
  }

  UnitPropagation& propagation_;
  Interruption& interruption_;
  Random& random_;
  const std::vector<Literal> literals_;
  std::vector<size_t> order_;
  // By index into literals_: whether it was ever forced to be false, and to be true.
  std::vector<std::array<bool, 2>> forced_values_;
  std::vector<std::vector<bool>> samples_;
};

}  // namespace

std::optional<WeightBound> FindWeightBound(const ProblemModel& problem,
                                           std::span<const Lineral> assumptions, Random& random,
                                           Interruption& interruption) {
  UnitPropagation propagation(problem, assumptions, interruption);
  if (interruption.happened()) return std::nullopt;
  Sampler sampler(propagation, random, interruption);
  WeightBound bound;
  for (const auto& [samples, spread] : kStages) {
    if (!sampler.SampleUpTo(samples)) return std::nullopt;
    size_t least_true = 0;
    bound = sampler.Summarize(least_true);
    if (bound.most_true > least_true + spread || 2 * bound.most_true >= bound.linerals.size())
      return std::nullopt;
  }
  return bound;
}

WeightBound WeightBoundOf(const ProblemModel& problem, const CountLimit& limit) {
  WeightBound bound{.linerals = limit.count->terms, .most_true = 0, .unweighted = {}};
  std::vector<Weight> weights = limit.count->weights;
  std::ranges::sort(weights);
  for (Weight sum = 0; (sum += weights[bound.most_true]) <= limit.most;) ++bound.most_true;
  std::vector<bool> is_listed(size_t{problem.variable_count()} + 1);
  for (const Lineral& term : bound.linerals) {
    if (term.variables.size() == 1) is_listed[term.variables[0]] = true;
  }
  problem.ForEachStatedUnit([&](LineralView unit) {
    for (const Variable variable : unit.variables) {
      if (unit.variables.size() > 2 && !is_listed[variable] && !problem.IsFixed(variable)) {
        is_listed[variable] = true;
        bound.unweighted.push_back({{variable}});
      }
    }
  });
  return bound;
}

}  // namespace xnfkit::solver
