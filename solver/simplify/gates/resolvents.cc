#include <algorithm>
#include <array>

#include "common/hash_map.h"
#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/simplify/gates/gate_passes.h"

namespace xnfkit::solver {
namespace {

constexpr Ticks kHashBinary = 200;
constexpr Ticks kCompleteGate = 2000;

// The same for all three ways to write a binary clause. A collision only costs a resolvent.
uint64_t HashOfBinary(LineralView first, LineralView second) {
  uint64_t hash = 0;
  const Lineral third = SumOf(first, second);
  for (const LineralView row : std::array<LineralView, 3>{first, second, third})
    hash += Random(HashOfVariables(row) + (row.negated ? 1 : 0)).Next();
  return hash;
}

}  // namespace

Ticks CompleteGates(Context& context, const ProblemModel& problem, LinearForms& forms) {
  const Gates& gates = *problem.structure().gates;
  if (std::ranges::none_of(gates.list, &Gate::is_xnf)) return gates.list.size();
  Interruption interruption(context);
  FlatHashSet<uint64_t> known;
  problem.ForEachClause([&](ClauseId /*id*/, ClauseView clause) {
    if (IsBinary(clause) && !interruption.After(kHashBinary))
      known.insert(HashOfBinary(*clause.begin(), *++clause.begin()));
  });
  // A clause that is in many gates would add too much.
  FlatHashSet<ClauseIndex> used;
  for (const Gate& gate : gates.list) {
    if (!gate.is_xnf()) continue;
    const ClauseIndex bound = gate.clauses.front();
    const ClauseIndex closing = gate.clauses.back();
    if (used.contains(bound) || used.contains(closing) || problem.clauses().is_removed(closing))
      continue;
    if (interruption.After(kCompleteGate)) break;
    used.insert({bound, closing});
    const LineralView first = gates.atoms.LineralOf(gate.inputs[0]);
    const LineralView second = gates.atoms.LineralOf(gate.inputs[1]);
    const LineralView not_output = gates.atoms.LineralOf(Not(gate.outputs[0]));
    for (Clause resolvent : {ClauseOf({second, not_output}),
                             ClauseOf({NegationOf(second), SumOf(not_output, first)})}) {
      if (!known.insert(HashOfBinary(*resolvent.begin(), *++resolvent.begin())).second) continue;
      const ClauseId id = context.proof.Add(
          resolvent, std::array{problem.clauses().id(bound), problem.clauses().id(closing)});
      forms.clauses.push_back({id, std::move(resolvent)});
      ++context.statistics.parity_gate_resolvents;
    }
  }
  return interruption.spent();
}

}  // namespace xnfkit::solver
