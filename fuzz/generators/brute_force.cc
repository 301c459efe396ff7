#include "fuzz/generators/brute_force.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace xnfkit::fuzz {
namespace {

// The first six variables vary across the bits of a word, and the others from block to block.
constexpr std::array<uint64_t, 6> kLanePatterns = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                   0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                   0xffff0000ffff0000, 0xffffffff00000000};
constexpr size_t kLaneVariables = kLanePatterns.size();

class SlicedFormula {
 public:
  // `order` has every variable that occurs.
  SlicedFormula(const ClauseList& clauses, const std::vector<Variable>& order)
      : block_count_(uint32_t{1} << (std::max(order.size(), kLaneVariables) - kLaneVariables)) {
    for (size_t index = 0; index < clauses.size(); ++index) {
      for (const LineralView lineral : clauses[index]) linerals_.push_back(Slice(lineral, order));
      clause_ends_.push_back(linerals_.size());
    }
  }

  uint32_t block_count() const { return block_count_; }

  // Bit i says whether the assignment 64 * block + i is a model.
  uint64_t ModelsIn(uint32_t block) const {
    uint64_t models = ~uint64_t{0};
    size_t next = 0;
    for (const size_t end : clause_ends_) {
      uint64_t satisfied = 0;
      for (; next < end; ++next) {
        const auto flip = static_cast<uint64_t>(__builtin_parity(linerals_[next].outer & block));
        satisfied |= linerals_[next].lanes ^ (0 - flip);
      }
      models &= satisfied;
      if (models == 0) break;
    }
    return models;
  }

 private:
  struct SlicedLineral {
    uint64_t lanes;
    uint32_t outer;
  };

  static SlicedLineral Slice(LineralView lineral, const std::vector<Variable>& order) {
    SlicedLineral sliced = {lineral.negated ? ~uint64_t{0} : 0, 0};
    for (const Variable variable : lineral.variables) {
      const auto place = static_cast<size_t>(std::ranges::find(order, variable) - order.begin());
      if (place < kLaneVariables) {
        sliced.lanes ^= kLanePatterns[place];
      } else {
        sliced.outer ^= uint32_t{1} << (place - kLaneVariables);
      }
    }
    return sliced;
  }

  uint32_t block_count_;
  std::vector<SlicedLineral> linerals_;
  std::vector<size_t> clause_ends_;
};

// `visit` gets each model as bits in the places of `order`, and as an assignment if the instance
// has weights. It returns whether to go on.
template <typename Visit>
void ForEachModel(const Instance& instance, const std::vector<Variable>& order, Visit visit) {
  ClauseList clauses = instance.clauses;
  for (const Lineral& assumed : instance.assumptions) clauses.Add(ClauseOf({assumed}));
  const SlicedFormula formula(clauses, order);
  Assignment values(order.empty() ? 1 : size_t{std::ranges::max(order)} + 1);
  const auto is_met = [&](const Bound& bound) { return Holds(bound, values); };
  for (uint32_t block = 0; block < formula.block_count(); ++block) {
    for (uint64_t lanes = formula.ModelsIn(block); lanes != 0; lanes &= lanes - 1) {
      const size_t model = block << kLaneVariables | static_cast<size_t>(std::countr_zero(lanes));
      for (size_t place = 0; instance.has_weights() && place < order.size(); ++place) {
        values[order[place]] = (model >> place & 1) != 0;
      }
      if (std::ranges::all_of(instance.bounds, is_met) && !visit(model, values)) return;
    }
  }
}

}  // namespace

Truth SolveByBruteForce(const Instance& instance, size_t max_variables) {
  const std::vector<Variable> order = OccurringVariables(Mentions(instance));
  const size_t reach = instance.has_weights() ? kMaxWeighedVariables : kMaxBruteForceVariables;
  if (order.size() > std::min(max_variables, reach)) return {};
  Truth truth = {Verdict::kUnsatisfiable, 0};
  ForEachModel(instance, order, [&](size_t /*model*/, const Assignment& values) {
    const Weight cost = instance.objective ? CostOf(*instance.objective, values) : 0;
    if (truth.verdict == Verdict::kUnsatisfiable || cost < truth.least_cost) {
      truth = {Verdict::kSatisfiable, cost};
    }
    return cost > 0;
  });
  return truth;
}

Verdict BruteForce(const ClauseList& clauses, size_t max_variables) {
  const std::vector<Variable> order = OccurringVariables(clauses);
  if (order.size() > std::min(max_variables, kMaxBruteForceVariables)) return Verdict::kUnknown;
  const SlicedFormula formula(clauses, order);
  for (uint32_t block = 0; block < formula.block_count(); ++block) {
    if (formula.ModelsIn(block) != 0) return Verdict::kSatisfiable;
  }
  return Verdict::kUnsatisfiable;
}

std::vector<uint32_t> ProjectedModels(const ClauseList& clauses,
                                      const std::vector<Variable>& shown) {
  return ProjectedModels(Instance{.clauses = clauses}, shown);
}

std::vector<uint32_t> ProjectedModels(const Instance& instance,
                                      const std::vector<Variable>& shown) {
  assert(shown.size() <= kMaxBruteForceVariables);
  std::vector<Variable> order = shown;
  for (const Variable variable : OccurringVariables(Mentions(instance))) {
    if (std::ranges::find(shown, variable) == shown.end()) order.push_back(variable);
  }
  assert(order.size() <= kMaxBruteForceVariables);
  std::vector<bool> seen(size_t{1} << shown.size());
  ForEachModel(instance, order, [&](size_t model, const Assignment& /*values*/) {
    seen[model % seen.size()] = true;
    return true;
  });
  std::vector<uint32_t> models;
  for (uint32_t model = 0; model < seen.size(); ++model) {
    if (seen[model]) models.push_back(model);
  }
  return models;
}

}  // namespace xnfkit::fuzz
