// Tries all values of a circuit's inputs, a block at a time, until one passes every check.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/core/context.h"
#include "solver/search/enumerator/quadratic_filter.h"
#include "solver/search/enumerator/simulation.h"

namespace xnfkit::solver::enumerator {

class ModelSearch {
 public:
  explicit ModelSearch(const Circuit& circuit);

  // Of trying all blocks. The estimate improves with those that were tried.
  double price() const;
  Ticks ticks() const { return ticks_; }
  bool is_exhausted() const { return step_ == step_count_; }

  std::optional<Assignment> TryBlocks(Ticks budget, Statistics& statistics);

 private:
  Assignment ModelAt(uint32_t point);

  const Circuit& circuit_;
  Simulation simulation_;
  const std::vector<Signal> quadratic_checks_;
  const uint64_t step_count_;
  double expected_block_ticks_ = 0;
  // Built at the first try, which may never come.
  std::optional<QuadraticFilter> filter_;
  uint64_t step_ = 0;
  Ticks ticks_ = 0;
};

}  // namespace xnfkit::solver::enumerator
