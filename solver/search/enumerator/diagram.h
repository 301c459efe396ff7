// Evaluates a table on a block of points, as a decision diagram: each step chooses between two
// earlier values by an input. An S-box output of eight inputs takes about 75 steps, however many
// clauses it was written with.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/problem/gate.h"
#include "solver/search/enumerator/block.h"

namespace xnfkit::solver::enumerator {

class Diagram {
 public:
  Diagram(const TruthTable& table, uint32_t input_count);

  size_t size() const { return steps_.size(); }
  Block Evaluate(std::span<const Block> inputs, std::vector<Block>& scratch) const;

 private:
  // The values 0 and 1 are the constants, and those of the steps follow.
  struct Step {
    uint16_t input = 0;
    uint16_t if_false = 0;
    uint16_t if_true = 0;

    bool operator==(const Step&) const = default;
  };

  std::vector<Step> steps_;
  uint16_t result_ = 0;
};

}  // namespace xnfkit::solver::enumerator
