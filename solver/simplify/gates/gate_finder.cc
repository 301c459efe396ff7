#include "solver/simplify/gates/gate_finder.h"

namespace xnfkit::solver {
namespace {

// For each kind of gate, by the words of the problem's clauses. A circuit needs up to half of it.
constexpr Cost kBudgetOfAKind{.fixed = 20'000'000, .per_item = 60};

}  // namespace

std::optional<Gates> FindGates(const Context& context, const ProblemModel& problem, Ticks& ticks) {
  Gates gates{.atoms = AtomTable(problem.variable_count())};
  Interruption numbering(context);
  const AtomClauses clauses(problem, gates.atoms, numbering);
  ticks += numbering.spent();
  if (numbering.happened()) return std::nullopt;
  std::vector<bool> is_taken(clauses.size());
  for (const auto find : {FindCnfProducts, FindXnfProducts, FindTables}) {
    if (find == FindTables && !context.options.find_tables) continue;
    Interruption interruption(context, kBudgetOfAKind(clauses.word_count));
    find(clauses, gates, is_taken, interruption);
    ticks += interruption.spent();
    if (interruption.happened()) return std::nullopt;
  }
  return gates;
}

}  // namespace xnfkit::solver
