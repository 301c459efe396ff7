// The variables that follow from some given ones. A gate gives its outputs once its inputs are
// known. An XOR has no direction of its own: it gives whichever variable is the last to be known.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/core/lists.h"
#include "solver/core/ticks.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::enumerator {

struct Rules {
  // Those of the problem's gates whose outputs are variables; its units, and the assumptions.
  Rules(const ProblemModel& problem, std::span<const Lineral> assumptions);

  Variable VariableOf(Literal output) const { return atoms.LineralOf(output).variables[0]; }
  template <typename Visit>
  void ForEachRead(const Gate& gate, Visit visit) const {
    for (const Literal input : gate.inputs) {
      for (const Variable variable : atoms.LineralOf(input).variables) visit(variable);
    }
  }

  const AtomTable& atoms;
  std::vector<const Gate*> gates;
  std::vector<LineralView> units;
};

class Closure {
 public:
  // A gate whose inputs have become known, or a unit and the variable that it gives.
  struct Step {
    const Gate* gate = nullptr;
    size_t unit = 0;
    Variable variable = 0;
  };

  // Starts with what follows from nothing.
  Closure(Variable variable_count, const Rules& rules);

  bool IsKnown(Variable variable) const { return is_known_[variable]; }
  // In the order in which they became so.
  const std::vector<Variable>& known() const { return known_; }
  const std::vector<Step>& steps() const { return steps_; }

  // All become known before anything follows from them.
  void Add(std::span<const Variable> variables);
  void Add(Variable variable) { Add({&variable, 1}); }
  struct Mark {
    size_t known = 0;
    size_t steps = 0;
  };
  Mark mark() const { return {known_.size(), steps_.size()}; }
  void GoBackTo(Mark mark);

  // Since the last call.
  Ticks TakeTicks();

 private:
  void QueueIfReady(uint32_t rule);
  void MarkKnown(Variable variable);
  void Propagate();

  const Rules& rules_;
  // The gates are numbered first, and then the units. By variable: the rules that read it.
  Lists<uint32_t> readers_;
  // By rule.
  std::vector<uint32_t> unknown_counts_;

  std::vector<bool> is_known_;
  std::vector<Variable> known_;
  std::vector<Step> steps_;
  // Gates, short units and long ones.
  std::array<std::vector<size_t>, 3> ready_;
  Ticks ticks_ = 0;
};

}  // namespace xnfkit::solver::enumerator
