#include "solver/search/enumerator/model_search.h"

#include <algorithm>
#include <cmath>

#include "solver/search/enumerator/costs.h"

namespace xnfkit::solver::enumerator {
namespace {

constexpr InputMask kFirstInputs = Block::kPoints - 1;
constexpr Ticks kMoment = 50'000;

}  // namespace

ModelSearch::ModelSearch(const Circuit& circuit, Ticks& ticks)
    : circuit_(circuit),
      simulation_(circuit, kFirstInputs),
      quadratic_checks_(QuadraticChecks(circuit, kFirstInputs)),
      step_count_(uint64_t{1} << simulation_.outer().size()) {
  Ticks evaluation = 0;
  simulation_.Survivors(0, evaluation);
  ticks += evaluation;
  const double passing = std::ldexp(double{Block::kPoints}, -std::ssize(quadratic_checks_));
  expected_block_ticks_ = static_cast<double>(cost::kAdvanceFilter(quadratic_checks_.size())) +
                          std::min(passing, 1.0) * static_cast<double>(evaluation);
}

// The checks may let more through than the first estimate assumed.
double ModelSearch::price() const {
  const bool is_measured = step_ > step_count_ >> Block::kInputs;
  return static_cast<double>(step_count_) *
         (is_measured ? static_cast<double>(ticks_) / static_cast<double>(step_)
                      : expected_block_ticks_);
}

std::optional<Assignment> ModelSearch::TryBlocks(Statistics& statistics, Ticks& ticks) {
  const Ticks start = ticks_;
  if (!filter_) filter_.emplace(simulation_, quadratic_checks_, ticks);
  for (; !model_ && step_ < step_count_ && ticks_ - start < kMoment; ++step_) {
    ++statistics.enumerator_blocks;
    ticks_ += cost::kAdvanceFilter(quadratic_checks_.size());
    if (!filter_->Advance(step_)) continue;
    const Block survivors = simulation_.Survivors(GrayCode(step_), ticks_);
    if (!survivors.IsZero()) model_ = ModelAt(survivors.FirstPoint());
  }
  ticks += ticks_ - start;
  return model_;
}

Assignment ModelSearch::ModelAt(uint32_t point) {
  simulation_.EvaluateAll(GrayCode(step_), ticks_);
  Assignment model;
  for (const Literal signal : circuit_.signals) model.push_back(simulation_.ValueAt(signal, point));
  return model;
}

}  // namespace xnfkit::solver::enumerator
