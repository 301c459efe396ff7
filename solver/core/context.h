// What the passes and the searchers have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "solver/core/options.h"
#include "solver/core/proof_log.h"
#include "solver/core/statistics.h"
#include "solver/core/ticks.h"
#include "solver/core/variable_map.h"

namespace xnfkit::solver {

struct Context {
  explicit Context(const Options& initial_options) : options(initial_options) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  // It costs a call, so loops ask through an Interruption.
  bool Interrupted() const { return interrupted && interrupted(); }
  // One that the caller is about to define, in the user's numbers.
  Variable DefinedVariable() {
    const Variable variable = fresh_variable();
    variables.NoteDefined(variable);
    ++statistics.definitions;
    return variable;
  }
  bool OutOfConflicts() const { return statistics.conflicts >= conflict_limit; }
  // Such lemmas stay in the proof, and so in the checker's memory, so their number grows ever more
  // slowly with an engine's conflicts.
  bool MayShareWithPeers(uint64_t conflicts) const {
    constexpr uint64_t kPerRootOfConflicts = 100;
    const uint64_t root = statistics.clauses_for_other_threads / kPerRootOfConflicts;
    return has_peers && root * root <= conflicts;
  }

  Options options;
  Statistics statistics;
  VariableMap variables;
  // Those of options.decide_first that the formula has, as inner variables and without repeats.
  std::vector<Variable> first_decisions;
  // Literals that decisions make true: the user's, and those that avoid a cost. A later one counts.
  std::vector<Lineral> preferences;
  // There have been assumptions, or clauses after the first call.
  bool is_incremental = false;
  // Calls, assumptions and clauses are expected to keep coming.
  bool many_calls = false;
  // Solvers on other threads take this one's findings.
  bool has_peers = false;
  // Gives a user's variable that nothing has. Unless it is set, the proof has no extended step.
  std::function<Variable()> fresh_variable;
  ProofLog proof{variables, statistics};
  uint64_t conflict_limit = std::numeric_limits<uint64_t>::max();
  std::function<bool()> interrupted;
};

}  // namespace xnfkit::solver
