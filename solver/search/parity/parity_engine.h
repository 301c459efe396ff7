// CDCL(⊕): propagation, learning and decisions on arbitrary parities.
#pragma once

#include <cstdint>
#include <memory>

#include "solver/core/engine.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

// The size of the dense matrix that the engine would need for the problem.
struct MatrixSize {
  uint64_t columns = 0;
  uint64_t rows = 0;
  // Of the formula's literals, the share that stand in sums rather than alone.
  double sum_share = 0;

  uint64_t Bytes() const;
};

// An upper bound, found without reducing any clause.
MatrixSize ParityMatrixSize(const Options& options, const ProblemModel& problem, bool incremental);

// `problem` outlives the engine, and is simplified whenever the engine searches. `order` is not
// kAuto.
std::unique_ptr<Engine> MakeParityEngine(Context& context, const ProblemModel& problem,
                                         bool incremental, DecisionOrder order);

}  // namespace xnfkit::solver
