#include "solver/search/boolean/occurrences.h"

#include <algorithm>
#include <array>

namespace xnfkit::solver::boolean {
namespace {

// Keeps a pass over all clauses from being quadratic.
constexpr size_t kMaxSubsumptionCandidates = 1000;
constexpr uint32_t kNotListed = Constraint::kParity | Constraint::kRedundant | Constraint::kGarbage;

uint32_t SignatureOf(Constraint clause) {
  uint32_t signature = 0;
  for (Literal literal : clause) signature |= 1U << (AtomOf(literal) * 0x9e3779b1U >> 27);
  return signature;
}

}  // namespace

Occurrences::Occurrences(Database& database)
    : database_(database),
      lists_(2 * size_t{database.atom_count()}),
      frozen_(database.atom_count()),
      touched_(database.atom_count(), true),
      in_subsumer_(2 * size_t{database.atom_count()}) {
  // With room for resolvents, since a list that outgrows its place is copied.
  constexpr uint32_t kSpareEntries = 2;
  Arena& arena = database.arena;
  for (ConstraintRef ref = listed_; ref != arena.end(); ref = arena.Next(ref)) {
    if (arena[ref].Is(kNotListed)) continue;
    for (Literal literal : arena[ref]) lists_.Expect(literal);
  }
  lists_.LayOut(kSpareEntries);
  database_.ticks += cost::kStartOccurrenceList * in_subsumer_.size();
}

bool Occurrences::Step() {
  Arena& arena = database_.arena;
  database_.ticks += cost::kOccurrenceStep;
  if (listed_ != arena.end()) {
    List(listed_);
    listed_ = arena.Next(listed_);
    return true;
  }
  if (tried_ == arena.end()) return false;
  if (!arena[tried_].Is(kNotListed | Constraint::kSubsumptionDone)) SubsumeWith(tried_);
  tried_ = arena.Next(tried_);
  return true;
}

void Occurrences::List(ConstraintRef ref) {
  const Constraint constraint = database_.arena[ref];
  if (constraint.Is(Constraint::kParity)) {
    for (Literal literal : constraint) frozen_[AtomOf(literal)] = true;
  }
  if (constraint.Is(kNotListed)) return;
  const uint32_t signature = SignatureOf(constraint);
  for (Literal literal : constraint) lists_.Push(literal, {ref, signature});
  database_.ticks += cost::ListLiterals(constraint.size(), database_.miss_ticks());
}

void Occurrences::Gather(Literal literal, std::vector<ConstraintRef>& clauses) {
  clauses.clear();
  database_.ticks += cost::GatherClauses(CountOf(literal), database_.miss_ticks());
  const std::span<Entry> list = lists_[literal];
  const auto is_true = [this](Literal other) { return database_.trail.IsTrue(other); };
  for (const Entry entry : list) {
    const Constraint clause = database_.arena[entry.ref];
    if (clause.Is(Constraint::kGarbage)) continue;
    if (std::ranges::any_of(clause, is_true)) {
      Remove(entry.ref);
    } else {
      list[clauses.size()] = entry;
      clauses.push_back(entry.ref);
    }
  }
  lists_.Truncate(literal, clauses.size());
}

bool Occurrences::TakeTouched(Atom atom) {
  const bool touched = touched_[atom];
  touched_[atom] = false;
  return touched;
}

void Occurrences::Derive(std::vector<Literal>& clause, Hints hints) {
  database_.ticks += cost::kDeriveLiterals(clause.size());
  if (database_.refuted || !database_.Simplify(clause)) return;
  if (clause.size() < 2) return database_.DeriveShort(clause, hints);
  database_.arena.Add(clause, database_.Log(clause, hints), Constraint::kOwned);
}

void Occurrences::Remove(ConstraintRef ref) {
  const Constraint clause = database_.arena[ref];
  clause.Set(Constraint::kGarbage);
  for (Literal literal : clause) touched_[AtomOf(literal)] = true;
}

// Whatever the clause subsumes or strengthens has its rarest atom.
void Occurrences::SubsumeWith(ConstraintRef ref) {
  const Constraint clause = database_.arena[ref];
  clause.Set(Constraint::kSubsumptionDone);
  // A caller's lemma, such as a shortened blocking clause, may be forgotten while what it subsumes
  // still matters.
  if (clause.id() > kLastLateClause && !clause.Is(Constraint::kOwned)) return;
  const auto count = [this](Literal literal) { return CountOf(literal) + CountOf(Not(literal)); };
  const Literal rarest = *std::ranges::min_element(clause, {}, count);
  if (count(rarest) > kMaxSubsumptionCandidates) return;
  database_.ticks += cost::MarkSubsumer(clause.size(), database_.miss_ticks()) + count(rarest);
  const uint32_t signature = SignatureOf(clause);
  for (Literal literal : clause) in_subsumer_[literal] = 1;
  for (Literal literal : {rarest, Not(rarest)}) {
    for (Entry entry : lists_[literal]) {
      if ((signature & ~entry.signature) == 0 && entry.ref != ref) TrySubsume(ref, entry.ref);
    }
  }
  for (Literal literal : database_.arena[ref]) in_subsumer_[literal] = 0;
}

void Occurrences::TrySubsume(ConstraintRef subsumer, ConstraintRef ref) {
  const Constraint clause = database_.arena[ref];
  database_.ticks += cost::TrySubsume(clause.size(), database_.miss_ticks());
  if (clause.Is(Constraint::kGarbage)) return;
  uint32_t shared = 0;
  uint32_t opposed = 0;
  for (Literal literal : clause) {
    shared += in_subsumer_[literal];
    opposed += in_subsumer_[Not(literal)];
  }
  if (opposed > 1 || shared + opposed < database_.arena[subsumer].size()) return;
  Remove(ref);
  ++database_.context.statistics.boolean_subsumed_clauses;
  if (opposed == 0) return;
  scratch_.clear();
  for (Literal literal : clause) {
    if (in_subsumer_[Not(literal)] == 0) scratch_.push_back(literal);
  }
  Derive(scratch_, std::array{database_.arena[subsumer].id(), clause.id()});
}

}  // namespace xnfkit::solver::boolean
