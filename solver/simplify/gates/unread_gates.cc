#include <algorithm>
#include <numeric>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/core/lists.h"
#include "solver/simplify/gates/gate_passes.h"

namespace xnfkit::solver {
namespace {

constexpr Cost kLookAtGate{.fixed = 20, .per_item = 10};
// By the problem's clauses and variables.
constexpr Cost kUnreadBudget{.fixed = 10'000'000, .per_item = 300};

// Of an output. A clause of XNF can have it in both linerals.
uint32_t MostOwnOccurrences(const Gate& gate) {
  return static_cast<uint32_t>(gate.clauses.size()) + (gate.is_xnf() ? 1 : 0);
}

class UnreadGates {
 public:
  explicit UnreadGates(ProblemModel& problem)
      : problem_(problem),
        occurrences_(size_t{problem.variable_count()} + 1),
        most_own_(occurrences_.size()),
        writers_(occurrences_.size()) {
    for (const ClauseIndex index : problem.open_clauses())
      ForEachVariable(index, [this](Variable variable) { ++occurrences_[variable]; });
    problem.ForEachUnit([this](LineralView unit) {
      for (const Variable variable : unit.variables) ++occurrences_[variable];
    });
    for (uint32_t index = 0; index < gates_.list.size(); ++index) {
      for (const Literal output : gates_.list[index].outputs) {
        if (!gates_.atoms.IsVariable(AtomOf(output))) continue;
        writers_.Push(VariableOf(output), index);
        uint32_t& most = most_own_[VariableOf(output)];
        most = std::max(most, MostOwnOccurrences(gates_.list[index]));
      }
    }
  }

  // Returns how many there were. A gate is looked at again only when few of its output's
  // occurrences are left.
  size_t TakeOut(Interruption& interruption) {
    std::vector<uint32_t> queue(gates_.list.size());
    std::iota(queue.begin(), queue.end(), 0);
    size_t count = 0;
    while (!queue.empty()) {
      const uint32_t index = queue.back();
      queue.pop_back();
      const Gate& gate = gates_.list[index];
      if (interruption.After(kLookAtGate(gate.clauses.size()))) break;
      if (!IsUnread(gate)) continue;
      gate.ForEachClause([this](ClauseIndex clause) {
        ForEachVariable(clause, [this](Variable variable) { --occurrences_[variable]; });
      });
      problem_.TakeOutGate(index);
      ++count;
      for (const Literal input : gate.inputs) {
        for (const Variable variable : gates_.atoms.LineralOf(input).variables) {
          if (occurrences_[variable] <= most_own_[variable])
            queue.insert(queue.end(), writers_[variable].begin(), writers_[variable].end());
        }
      }
    }
    return count;
  }

 private:
  // Only open clauses count.
  template <typename Visit>
  void ForEachVariable(ClauseIndex index, Visit visit) const {
    if (problem_.clauses().is_removed(index)) return;
    for (const LineralView lineral : problem_.clauses()[index]) {
      for (const Variable variable : lineral.variables) visit(variable);
    }
  }
  Variable VariableOf(Literal output) const { return gates_.atoms.LineralOf(output).variables[0]; }

  bool IsUnread(const Gate& gate) const {
    for (const Literal output : gate.outputs) {
      const Variable written = VariableOf(output);
      const auto reads = [&](Literal input) {
        return std::ranges::binary_search(gates_.atoms.LineralOf(input).variables, written);
      };
      if (!gates_.atoms.IsVariable(AtomOf(output)) ||
          occurrences_[written] > MostOwnOccurrences(gate) ||
          std::any_of(gate.inputs.begin(), gate.inputs.end(), reads)) {
        return false;
      }
      size_t own = 0;
      bool is_whole = true;
      gate.ForEachClause([&](ClauseIndex index) {
        is_whole = is_whole && !problem_.clauses().is_gone(index);
        ForEachVariable(index, [&](Variable variable) { own += variable == written ? 1 : 0; });
      });
      if (!is_whole || own != occurrences_[written]) return false;
    }
    return true;
  }

  ProblemModel& problem_;
  const Gates& gates_ = *problem_.structure().gates;
  // By variable: how often it stands in clauses and units, how often in the clauses of one of its
  // own gates at most, and those gates.
  std::vector<uint32_t> occurrences_;
  std::vector<uint32_t> most_own_;
  Lists<uint32_t> writers_;
};

}  // namespace

void TakeOutUnreadGates(Context& context, ProblemModel& problem) {
  if (problem.structure().gates->list.empty()) return;
  Interruption interruption(context, kUnreadBudget(problem.size()));
  context.statistics.unread_gates += UnreadGates(problem).TakeOut(interruption);
}

}  // namespace xnfkit::solver
