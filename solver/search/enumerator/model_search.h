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
  // Work is added to `ticks`.
  ModelSearch(const Circuit& circuit, Ticks& ticks);

  // Of trying all blocks. The estimate improves with those that were tried.
  double price() const;
  double share_done() const {
    return static_cast<double>(step_) / static_cast<double>(step_count_);
  }

  // Goes on for a moment. Once it has a model, it gives that again.
  std::optional<Assignment> TryBlocks(Statistics& statistics, Ticks& ticks);

 private:
  Assignment ModelAt(uint32_t point);

  const Circuit& circuit_;
  Simulation simulation_;
  const std::vector<Literal> quadratic_checks_;
  const uint64_t step_count_;
  double expected_block_ticks_ = 0;
  // Built at the first try, which may never come.
  std::optional<QuadraticFilter> filter_;
  uint64_t step_ = 0;
  std::optional<Assignment> model_;
  Ticks ticks_ = 0;
};

}  // namespace xnfkit::solver::enumerator
