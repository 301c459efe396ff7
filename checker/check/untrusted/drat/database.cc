#include "checker/check/untrusted/drat/database.h"

#include <cassert>
#include <cstdlib>

#include "common/stop.h"

namespace xnfkit::check::drat {

void Database::Load(const ClauseList& formula) {
  std::vector<int32_t> dimacs;
  Imported clause;
  std::vector<ClauseRef> with_repeats;
  std::vector<ClauseRef> short_clauses;
  const auto enter = [&](ClauseRef ref) {
    index_.Insert(last_number_, clause.literals);
    if (clause.literals.size() < 2) short_clauses.push_back(ref);
  };
  for (size_t i = 0; i < formula.size() && !StopRequested(); ++i) {
    dimacs.clear();
    for (const LineralView literal : formula[i]) {
      assert(literal.variables.size() == 1);
      const auto variable = static_cast<int32_t>(literal.variables[0]);
      dimacs.push_back(literal.negated ? -variable : variable);
    }
    Import(dimacs, clause);
    const ClauseRef ref = Store(clause.literals, clause.is_tautology);
    if (clause.literals.size() < dimacs.size() && !clause.is_tautology) {
      with_repeats.push_back(ref);
    } else {
      enter(ref);
    }
  }
  // cake_lpr refuses a hint that repeats the literal it implies, so a copy takes its place.
  for (const ClauseRef original : with_repeats) {
    const std::span<const Literal> literals = propagator_[original].literals();
    clause.literals.assign(literals.begin(), literals.end());
    const ClauseRef copy = Store(clause.literals, false);
    enter(copy);
    observer_.OnDerived(copy, original);
    observer_.OnDelete(original);
    propagator_.Remove(original);
  }
  for (const ClauseRef ref : short_clauses) {
    // An empty clause is the best conflict, since it needs no step of the proof.
    if (conflict_ == kNoClause || propagator_[ref].size() == 0) AssignIfUnit(ref);
  }
  PropagateAtRoot(0);
}

void Database::Import(std::span<const int32_t> dimacs, Imported& clause) {
  clause.literals.clear();
  clause.is_tautology = false;
  for (const int32_t number : dimacs) {
    const Column column = numbering_.ColumnOf(static_cast<Variable>(std::abs(number)));
    const auto literal = static_cast<Literal>(LiteralOf(column, number < 0));
    if (literal >= imported_.size()) imported_.resize(2 * numbering_.size());
    if (imported_[literal] != 0) continue;
    imported_[literal] = 1;
    clause.is_tautology |= imported_[literal ^ 1] != 0;
    clause.literals.push_back(literal);
  }
  for (const Literal literal : clause.literals) imported_[literal] = 0;
  propagator_.GrowTo(numbering_.size());
}

void Database::Add(const Imported& clause) {
  assert(conflict_ == kNoClause);
  const size_t first_new = propagator_.trail().size();
  const ClauseRef ref = Store(clause.literals, clause.is_tautology);
  index_.Insert(last_number_, clause.literals);
  AssignIfUnit(ref);
  PropagateAtRoot(first_new);
}

Database::Deletion Database::Delete(const Imported& clause) {
  assert(conflict_ == kNoClause);
  const ClauseRef ref = index_.Extract(clause.literals, propagator_);
  if (ref == kNoClause) return Deletion::kNotLive;
  if (IsReason(ref)) return Deletion::kUnitKept;
  observer_.OnDelete(ref);
  propagator_.Remove(ref);
  propagator_.CollectGarbageIfDue();
  return Deletion::kDone;
}

bool Database::IsReason(ClauseRef ref) {
  const std::span<const Literal> literals = propagator_[ref].literals();
  return literals.size() == 1 && propagator_.IsTrue(literals[0]) &&
         propagator_.ReasonOf(literals[0]) == ref;
}

ClauseRef Database::Store(std::span<const Literal> literals, bool is_tautology) {
  return propagator_.Add(++last_number_, literals, is_tautology ? ClauseState::kUnused : state_);
}

// For a clause that still starts with its best two literals.
void Database::AssignIfUnit(ClauseRef ref) {
  const std::span<const Literal> literals = propagator_[ref].literals();
  if (literals.empty() || propagator_.IsFalse(literals[0])) {
    conflict_ = ref;
  } else if (!propagator_.IsTrue(literals[0]) &&
             (literals.size() == 1 || propagator_.IsFalse(literals[1]))) {
    propagator_.Assign(literals[0], ref);
  }
}

void Database::PropagateAtRoot(size_t first_new) {
  if (conflict_ == kNoClause) conflict_ = propagator_.Propagate();
  for (const Literal& literal : propagator_.trail().subspan(first_new)) {
    const ClauseRef reason = propagator_.ReasonOf(literal);
    if (propagator_[reason].size() == 1) continue;
    const ClauseRef unit = Store({&literal, 1}, false);
    propagator_.SetReason(literal, unit);
    observer_.OnDerived(unit, reason);
  }
}

}  // namespace xnfkit::check::drat
