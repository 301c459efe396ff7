// Rules out blocks by the checks of degree two or less, without evaluating the circuit. The blocks
// come in the order of a Gray code, so each differs from the last in one input, and a check changes
// by its derivative in that input. Since that input last changed, only one other has changed for
// good, so the derivative changes by a second derivative, which is the same everywhere. This is the
// method of Bouillaguet and others, "Fast exhaustive search for polynomial systems in F2".
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/search/enumerator/simulation.h"

namespace xnfkit::solver::enumerator {

// The block that is visited at this step.
constexpr uint64_t GrayCode(uint64_t step) { return step ^ step >> 1; }

// Signals that must be true, and that the filter can follow.
std::vector<Literal> QuadraticChecks(const Circuit& circuit, InputMask inner);

class QuadraticFilter {
 public:
  QuadraticFilter(Simulation& simulation, const std::vector<Literal>& checks, Ticks& ticks);

  // Whether any point of the step's block passes. The steps must be 0, 1, 2 and so on.
  bool Advance(uint64_t step);

 private:
  // A block for each check.
  using Row = std::vector<Block>;

  Row values_;
  // By outer input.
  std::vector<Row> derivatives_;
  // By a higher and a lower outer input.
  std::vector<std::vector<Row>> second_derivatives_;
  Row zeros_;
};

}  // namespace xnfkit::solver::enumerator
