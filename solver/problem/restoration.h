// The gates that have been taken out of the problem, and how a model gets their outputs back.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/core/results.h"
#include "solver/problem/gate.h"

namespace xnfkit::solver {

class Restoration {
 public:
  bool empty() const { return stack_.empty(); }

  // The gate's outputs are variables, and nothing that is left in the problem has them.
  void Push(std::shared_ptr<const Gates> gates, uint32_t index) {
    stack_.push_back({std::move(gates), index});
  }
  // Empties the stack, and returns the clauses of its gates.
  std::vector<ClauseIndex> TakeClauses();
  // Sets the outputs, those of the latest gate first.
  void Restore(Assignment& values) const;

 private:
  struct Entry {
    std::shared_ptr<const Gates> gates;
    uint32_t index = 0;
  };

  std::vector<Entry> stack_;
};

}  // namespace xnfkit::solver
