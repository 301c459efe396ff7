#include "solver/search/enumerator/offer.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <map>

#include "solver/core/random.h"
#include "solver/search/enumerator/costs.h"
#include "solver/search/enumerator/planner.h"
#include "solver/search/enumerator/simulation.h"

namespace xnfkit::solver::enumerator {
namespace {

constexpr uint64_t kSampledCases = 16;
// Smaller blocks would spend their time on simulation.
constexpr size_t kLeastInner = 4;

class Appraiser {
 public:
  Appraiser(const Circuit& circuit, size_t assumption_count, Ticks& ticks)
      : circuit_(circuit), assumption_count_(assumption_count), ticks_(ticks) {
    Simulation simulation(circuit, 0);
    for (uint64_t sample = 1; sample <= kSampledCases; ++sample) {
      block_ticks_ = 0;
      simulation.EvaluateAll(sample * Random::kGoldenRatio >> (64 - circuit.input_count),
                             block_ticks_);
      ticks += block_ticks_;
      size_t check = 0;
      while (check + 1 < circuit.checks.size() &&
             simulation.Failures(circuit.checks[check]).IsZero())
        ++check;
      ++failures_[check];
    }
  }

  double TicksPerCase(InputMask inner) {
    const Planner planner(circuit_, inner);
    auto block = static_cast<double>(block_ticks_);
    for (const uint32_t node : planner.equations())
      block += PriceOf(planner.ForEquation(node), false);
    double leaves = 0;
    for (const auto& [check, count] : failures_) {
      const Plan plan = planner.ForCheck(circuit_.checks[check]);
      const bool has_groups = std::ranges::any_of(
          plan.gates, [](const std::vector<Term>& terms) { return terms.size() > 1; });
      leaves += count * PriceOf(plan, !plan.has_long_sum && !has_groups && plan.equations.empty());
    }
    return std::ldexp(block, -std::popcount(inner)) + leaves / kSampledCases;
  }

 private:
  double PriceOf(const Plan& plan, bool is_plain) {
    const size_t hints = assumption_count_ + plan.equations.size() + plan.gates.size();
    ticks_ += cost::kPlanHint * hints;
    return static_cast<double>(cost::kWriteLemma(hints) +
                               (is_plain ? cost::kCheckByValues : cost::kCheckLemma)(hints));
  }

  const Circuit& circuit_;
  const size_t assumption_count_;
  Ticks& ticks_;
  Ticks block_ticks_ = 0;
  // How many of the sampled cases fail first at each check.
  std::map<size_t, int> failures_;
};

}  // namespace

// One input stays outer, so that no equation is a unit.
RefutationOffer CheapestRefutation(const Circuit& circuit, size_t assumption_count, Ticks& ticks) {
  assert(!circuit.checks.empty());
  std::vector<uint32_t> ranked =
      RankInnerInputs(circuit, std::min(Block::kInputs, circuit.input_count - 1));
  InputMask inner = 0;
  for (const uint32_t input : ranked) inner |= InputMask{1} << input;
  Appraiser appraiser(circuit, assumption_count, ticks);
  RefutationOffer best{inner, appraiser.TicksPerCase(inner)};
  for (; ranked.size() > kLeastInner; ranked.pop_back()) {
    inner ^= InputMask{1} << ranked.back();
    if (const double price = appraiser.TicksPerCase(inner); price < best.ticks)
      best = {inner, price};
  }
  return {best.inner, std::ldexp(best.ticks, static_cast<int>(circuit.input_count))};
}

}  // namespace xnfkit::solver::enumerator
