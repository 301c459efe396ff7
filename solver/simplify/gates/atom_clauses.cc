#include "solver/simplify/gates/atom_clauses.h"

#include <algorithm>

namespace xnfkit::solver {
namespace {

constexpr Cost kNumberWords{.fixed = 20, .per_item = 4};

}  // namespace

AtomClauses::AtomClauses(const ProblemModel& problem, AtomTable& atoms,
                         Interruption& interruption) {
  std::vector<Literal> clause;
  Lineral storage;
  for (ClauseIndex index = 0; index < problem.clauses().size(); ++index) {
    if (problem.clauses().is_gone(index)) continue;
    const ClauseView given = problem.clauses()[index];
    if (interruption.After(kNumberWords(given.words().size()))) return;
    clause.clear();
    bool is_true = false;
    for (const LineralView lineral : given) {
      if (problem.IsFixed(lineral)) {
        is_true = is_true || problem.Reduce(lineral, storage).negated;
      } else {
        clause.push_back(atoms.Intern(lineral));
      }
    }
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    if (is_true || clause.size() < 2 ||
        std::ranges::adjacent_find(clause, {}, AtomOf) != clause.end())
      continue;
    literals.Add(clause);
    indices.push_back(index);
    word_count += given.words().size();
  }
}

}  // namespace xnfkit::solver
