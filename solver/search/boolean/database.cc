#include "solver/search/boolean/database.h"

#include <algorithm>
#include <array>
#include <cassert>

namespace xnfkit::solver::boolean {

Database::Database(Context& shared_context) : context(shared_context) {
  MakeRoomForAtom();
  trail.Assign(kTrueLiteral, kUnitReason);
}

Atom Database::AddAtom(std::span<const Variable> variables) {
  MakeRoomForAtom();
  return atoms.Add(variables);
}

void Database::MakeRoomForAtom() {
  eliminated_.push_back(false);
  kept_.push_back(false);
  trail.AddAtom();
  watches.AddList();
  watches.AddList();
  parity_watches.AddList();
  ticks += cost::kAddAtom;
}

ClauseView Database::ToLinearClause(Literals literals) {
  linear_clause_.clear();
  for (Literal literal : literals) {
    const LineralView lineral = LineralOf(literal);
    if (lineral.variables.size() == 1) {
      linear_clause_.AddLiteral(lineral.variables[0], lineral.negated);
    } else {
      linear_clause_.Add(lineral);
    }
  }
  return linear_clause_;
}

void Database::MarkEliminated(Atom atom) {
  assert(!IsEliminated(atom));
  eliminated_[atom] = true;
  ++eliminated_count_;
}

void Database::MarkRestored(Atom atom) {
  assert(IsEliminated(atom));
  eliminated_[atom] = false;
  --eliminated_count_;
}

ClauseId Database::Log(Literals lemma, Hints hints) {
  // Counted with or without a proof, so that asking for one does not change the search.
  ticks += cost::kLogLiterals(lemma.size());
  if (!context.proof.enabled()) return context.proof.TakeIds();
  named_hints_.clear();
  for (ClauseId hint : hints) {
    if (hint != 0) named_hints_.push_back(hint);
  }
  if (named_hints_.empty() && lemma.size() > 2) return 0;
  return context.proof.Add(ToLinearClause(lemma), named_hints_);
}

void Database::LogUnit(Literal unit, Hints hints) {
  Log({&unit, 1}, hints);
  new_units.push_back(unit);
}

void Database::Refute(Hints hints) {
  if (!refuted) Log({}, hints);
  refuted = true;
}

void Database::Attach(ConstraintRef ref) {
  if (!has_watches_) return;
  const Constraint constraint = arena[ref];
  for (int side = 0; side < 2; ++side) {
    if (constraint.Is(Constraint::kParity)) {
      parity_watches.Push(AtomOf(constraint[side]), ref);
    } else {
      watches.Push(constraint[side], Watch(constraint[1 - side], ref, constraint.size() == 2));
    }
  }
  if (constraint.Is(Constraint::kRedundant)) ++redundant_count;
}

bool Database::Simplify(std::vector<Literal>& clause) const {
  assert(trail.level() == 0);
  std::sort(clause.begin(), clause.end());
  size_t kept = 0;
  Literal previous = kFalseLiteral;
  for (Literal literal : clause) {
    if (trail.IsTrue(literal) || literal == Not(previous)) return false;
    if (trail.IsFalse(literal) || literal == previous) continue;
    clause[kept++] = previous = literal;
  }
  clause.resize(kept);
  return true;
}

void Database::DeriveShort(Literals clause, Hints hints) {
  assert(trail.level() == 0 && clause.size() <= 1);
  if (refuted) return;
  if (clause.empty()) return Refute(hints);
  LogUnit(clause[0], hints);
  trail.Assign(clause[0], kUnitReason);
}

void Database::AddClause(std::vector<Literal>& clause, ClauseId id, uint32_t flags) {
  ticks += cost::kAddClauseLiterals(clause.size()) + miss_ticks();
  if (!Simplify(clause)) return;
  if (clause.size() < 2) return DeriveShort(clause, std::array{id});
  const ConstraintRef ref = arena.Add(clause, id, flags);
  arena[ref].set_glue(static_cast<uint32_t>(clause.size() - 1));
  Attach(ref);
}

uint32_t Database::CleanClause(Constraint clause) {
  if (clause.Is(Constraint::kGarbage)) return 0;
  uint32_t size = 0;
  for (Literal literal : clause) {
    if (trail.IsTrue(literal) || IsEliminated(AtomOf(literal))) return 0;
    if (trail.IsOpen(literal)) clause[size++] = literal;
  }
  if (size < clause.size()) clause.Clear(Constraint::kSubsumptionDone);
  if (size >= 2) return size;
  DeriveShort({clause.begin(), size}, std::array{clause.id()});
  return 0;
}

uint32_t Database::CleanParity(Constraint parity) {
  uint32_t size = 0;
  bool odd = false;
  for (Literal literal : parity) {
    odd ^= trail.IsTrue(literal);
    if (trail.IsOpen(literal)) parity[size++] = literal;
  }
  parity[0] = NotIf(parity[0], odd);
  if (size >= 2) return size;
  if (size == 1) trail.Assign(Not(parity[0]), kUnitReason);
  if (size == 0 && odd) Refute({});
  return 0;
}

void Database::Collect() {
  assert(trail.level() == 0);
  ticks += cost::CollectWord(miss_ticks()) * arena.word_count() + cost::kCollectAtom * atom_count();
  arena.Compact([this](Constraint constraint) {
    const uint32_t size =
        constraint.Is(Constraint::kParity) ? CleanParity(constraint) : CleanClause(constraint);
    if (size == 0 && constraint.Is(Constraint::kOwned) && constraint.id() != 0 && !refuted) {
      context.proof.Delete(constraint.id());
    }
    return size;
  });
  RebuildWatches();
}

void Database::RebuildWatches() {
  watches.Clear();
  parity_watches.Clear();
  for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) {
    const Constraint constraint = arena[ref];
    if (constraint.Is(Constraint::kParity)) {
      for (Literal literal : constraint) parity_watches.Expect(AtomOf(literal));
    } else {
      watches.Expect(constraint[0]);
      watches.Expect(constraint[1]);
    }
  }
  watches.LayOut(/*spare=*/2);
  parity_watches.LayOut(/*spare=*/0);
  has_watches_ = true;
  redundant_count = 0;
  for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) Attach(ref);
}

}  // namespace xnfkit::solver::boolean
