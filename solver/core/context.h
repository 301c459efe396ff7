// What root simplification and the engines have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "solver/core/options.h"
#include "solver/core/proof_log.h"
#include "solver/core/statistics.h"
#include "solver/core/variable_map.h"

namespace xnfkit::solver {

// Counted work. A tick is meant to cost about a nanosecond, so that efforts can be compared
// without the clock deciding anything.
using Ticks = uint64_t;

struct Context {
  explicit Context(const Options& initial_options) : options(initial_options) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  // Every long loop asks at least once a millisecond or so. It costs a call.
  bool Interrupted() const { return interrupted && interrupted(); }
  bool OutOfConflicts() const { return statistics.conflicts >= conflict_limit; }

  Options options;
  Statistics statistics;
  VariableMap variables;
  ProofLog proof{variables, statistics};
  uint64_t conflict_limit = std::numeric_limits<uint64_t>::max();
  std::function<bool()> interrupted;
};

// For loops of many small steps: asks the context now and then, and remembers a yes.
class Interruption {
 public:
  explicit Interruption(const Context& context) : context_(context) {}

  bool Poll() {
    if (!happened_ && ++steps_ % kStepsBetweenPolls == 0) happened_ = context_.Interrupted();
    return happened_;
  }
  bool happened() const { return happened_; }

 private:
  static constexpr uint32_t kStepsBetweenPolls = 256;

  const Context& context_;
  uint32_t steps_ = 0;
  bool happened_ = false;
};

}  // namespace xnfkit::solver
