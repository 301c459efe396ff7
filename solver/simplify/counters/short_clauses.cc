#include "solver/simplify/counters/short_clauses.h"

namespace xnfkit::solver {

ShortClauses::ShortClauses(const ProblemModel& problem, Interruption& interruption)
    : interruption_(interruption), occurrences_(2 * size_t{problem.variable_count()} + 2) {
  const ClauseStore& store = problem.clauses();
  for (ClauseIndex index = 0; index < store.size() && !interruption.After(2 * kVisit); ++index) {
    const ClauseView clause = store[index];
    Entry found{{kFalseLiteral, kFalseLiteral, kFalseLiteral}, store.id(index)};
    if (clause.words().size() > 2 * found.literals.size()) continue;
    size_t size = 0;
    for (const LineralView lineral : clause) {
      if (lineral.variables.size() == 1)
        found.literals[size++] = LiteralOf(Atom{lineral.variables[0]}, lineral.negated);
    }
    const auto [first, second, third] = found.literals;
    if (size < 2 || 2 * size != clause.words().size() || AtomOf(first) == AtomOf(second) ||
        AtomOf(first) == AtomOf(third) || AtomOf(second) == AtomOf(third)) {
      continue;
    }
    for (const Literal literal : std::span(found.literals).first(size))
      occurrences_.Push(literal, static_cast<uint32_t>(clauses_.size()));
    clauses_.push_back(found);
  }
}

}  // namespace xnfkit::solver
