// Gives the kernel the clauses that block the listed models, as further clauses of the formula.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "checker/check/refutation/replay.h"

namespace xnfkit::check {

// Plain clauses of one length.
class BlockingClauses {
 public:
  // `max_variable` is the projection's. `clause` goes by index, from 0.
  BlockingClauses(uint64_t count, Variable max_variable, std::function<Clause(uint64_t)> clause)
      : count_(count), max_variable_(max_variable), clause_(std::move(clause)) {}

  uint64_t count() const { return count_; }
  // Adds them to the formula, or has the replay admit them as it goes.
  Objection Attach(Premises& premises, Replay& replay);

 private:
  void AdmitUpTo(ClauseId id, Kernel& kernel);

  const uint64_t count_;
  const Variable max_variable_;
  const std::function<Clause(uint64_t)> clause_;
  // The formula's own clauses.
  uint64_t input_count_ = 0;
  uint64_t admitted_ = 0;
};

}  // namespace xnfkit::check
