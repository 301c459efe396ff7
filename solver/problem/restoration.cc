#include "solver/problem/restoration.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xnfkit::solver {

std::vector<ClauseIndex> Restoration::TakeClauses() {
  std::vector<ClauseIndex> clauses;
  for (const Entry& entry : std::exchange(stack_, {}))
    entry.gates->list[entry.index].ForEachClause(
        [&](ClauseIndex index) { clauses.push_back(index); });
  return clauses;
}

void Restoration::Restore(Assignment& values) const {
  for (size_t place = stack_.size(); place-- > 0;) {
    const AtomTable& atoms = stack_[place].gates->atoms;
    const Gate& gate = stack_[place].gates->list[stack_[place].index];
    const auto holds = [&](Literal input) { return Holds(atoms.LineralOf(input), values); };
    const auto set = [&](Literal output, bool value) {
      assert(atoms.IsVariable(AtomOf(output)));
      values[atoms.LineralOf(output).variables[0]] = value != IsNegated(output);
    };
    if (gate.kind == Gate::Kind::kProduct) {
      set(gate.outputs[0], std::all_of(gate.inputs.begin(), gate.inputs.end(), holds));
      continue;
    }
    size_t point = 0;
    for (size_t input = 0; input < gate.inputs.size(); ++input)
      point |= size_t{holds(gate.inputs[input])} << input;
    for (size_t output = 0; output < gate.outputs.size(); ++output)
      set(gate.outputs[output], gate.tables[output][point]);
  }
}

}  // namespace xnfkit::solver
