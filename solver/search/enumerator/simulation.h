// Evaluates a circuit on a block of points. A few *inner* inputs take all their values within the
// block, and the *outer* ones are the same throughout.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/core/ticks.h"
#include "solver/search/enumerator/block.h"
#include "solver/search/enumerator/circuit.h"

namespace xnfkit::solver::enumerator {

class Simulation {
 public:
  // Bit i of a point's number is the value of inner[i], and likewise for the number of a block.
  Simulation(const Circuit& circuit, InputMask inner);
  const std::vector<uint32_t>& inner() const { return inner_; }
  const std::vector<uint32_t>& outer() const { return outer_; }

  // The points that pass all checks. It stops when none is left, and evaluates only what it needs.
  Block Survivors(uint64_t block, Ticks& ticks);
  void EvaluateAll(uint64_t block, Ticks& ticks);

  Block ValueOf(Literal signal) const {
    return values_[AtomOf(signal)].NegatedIf(IsNegated(signal));
  }
  bool ValueAt(Literal signal, uint32_t point) const {
    return values_[AtomOf(signal)][point] != IsNegated(signal);
  }
  Block Failures(const Check& check) const;

 private:
  void SetOuterInputs(uint64_t block);
  Ticks Evaluate(uint32_t index);
  Ticks EvaluateTable(uint32_t index);

  const Circuit& circuit_;
  std::vector<uint32_t> inner_;
  std::vector<uint32_t> outer_;
  // By check: the nodes that it needs and the earlier ones do not, rising.
  std::vector<std::vector<uint32_t>> new_nodes_;
  std::vector<Block> values_;
  std::vector<Block> scratch_;
};

}  // namespace xnfkit::solver::enumerator
