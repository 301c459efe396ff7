#include "solver/search/enumerator/quadratic_filter.h"

#include <bit>

namespace xnfkit::solver::enumerator {
namespace {

// So many let one block in 500 through. A further one would cost more than simulating those.
constexpr size_t kMaxFilterChecks = 18;

std::vector<Block> operator^(std::vector<Block> left, const std::vector<Block>& right) {
  for (size_t index = 0; index < left.size(); ++index) left[index] = left[index] ^ right[index];
  return left;
}

}  // namespace

std::vector<Literal> QuadraticChecks(const Circuit& circuit, InputMask inner) {
  const std::vector<uint8_t> degrees = Degrees(circuit, ~inner);
  std::vector<Literal> signals;
  for (const Check& check : circuit.checks) {
    if (check.signals.size() == 1 && degrees[AtomOf(check.signals[0])] <= 2 &&
        signals.size() < kMaxFilterChecks) {
      signals.push_back(check.signals[0]);
    }
  }
  return signals;
}

QuadraticFilter::QuadraticFilter(Simulation& simulation, const std::vector<Literal>& checks,
                                 Ticks& ticks)
    : zeros_(checks.size()) {
  const auto evaluate = [&](uint64_t block) {
    if (!checks.empty()) simulation.EvaluateAll(block, ticks);
    Row row;
    for (const Literal check : checks) row.push_back(simulation.ValueOf(check));
    return row;
  };
  values_ = evaluate(0);
  std::vector<Row> at_zero;
  for (size_t high = 0; high < simulation.outer().size(); ++high) {
    const Row at_high = evaluate(uint64_t{1} << high);
    at_zero.push_back(at_high ^ values_);
    std::vector<Row>& seconds = second_derivatives_.emplace_back();
    for (size_t low = 0; low < high; ++low)
      seconds.push_back(evaluate(uint64_t{1} << high | uint64_t{1} << low) ^ at_high ^
                        at_zero[low]);
    // An input first changes when just the one below it is true.
    derivatives_.push_back(high == 0 ? at_zero[0] : at_zero[high] ^ seconds.back());
  }
}

bool QuadraticFilter::Advance(uint64_t step) {
  const int input = std::countr_zero(step);
  const uint64_t rest = step & (step - 1);
  Block* const derivatives = (step == 0 ? zeros_ : derivatives_[input]).data();
  const Block* const changes =
      (rest == 0 ? zeros_ : second_derivatives_[std::countr_zero(rest)][input]).data();
  Block* const values = values_.data();
  Block passing = Block::Filled(true);
  for (size_t check = 0, count = values_.size(); check < count; ++check) {
    const Block derivative = derivatives[check] = derivatives[check] ^ changes[check];
    const Block value = values[check] = values[check] ^ derivative;
    passing = passing & value;
  }
  return !passing.IsZero();
}

}  // namespace xnfkit::solver::enumerator
