#include "solver/search/enumerator/diagram.h"

#include <algorithm>

namespace xnfkit::solver::enumerator {
namespace {

constexpr uint16_t kConstants = 2;

}  // namespace

// Each input in turn joins neighbouring entries, and so halves the table.
Diagram::Diagram(const TruthTable& table, uint32_t input_count) {
  std::vector<uint16_t> entries(size_t{1} << input_count);
  for (size_t point = 0; point < entries.size(); ++point) entries[point] = table[point] ? 1 : 0;
  for (uint32_t input = 0; input < input_count; ++input) {
    const auto first_step = std::ssize(steps_);
    for (size_t index = 0; 2 * index < entries.size(); ++index) {
      const Step step{static_cast<uint16_t>(input), entries[2 * index], entries[2 * index + 1]};
      entries[index] = step.if_false;
      if (step.if_false == step.if_true) continue;
      const auto known = std::find(steps_.begin() + first_step, steps_.end(), step);
      entries[index] = static_cast<uint16_t>(kConstants + (known - steps_.begin()));
      if (known == steps_.end()) steps_.push_back(step);
    }
    entries.resize(entries.size() / 2);
  }
  result_ = entries[0];
}

Block Diagram::Evaluate(std::span<const Block> inputs, std::vector<Block>& scratch) const {
  if (scratch.size() < kConstants + size()) scratch.resize(kConstants + size());
  scratch[0] = Block::Filled(false);
  scratch[1] = Block::Filled(true);
  Block* next = scratch.data() + kConstants;
  for (const Step& step : steps_) {
    const Block& otherwise = scratch[step.if_false];
    *next++ = otherwise ^ (inputs[step.input] & (otherwise ^ scratch[step.if_true]));
  }
  return scratch[result_];
}

}  // namespace xnfkit::solver::enumerator
