#include "solver/search/boolean/eliminator.h"

#include <algorithm>
#include <cassert>
#include <functional>

namespace xnfkit::solver::boolean {
namespace {

// An elimination may add clauses: none at first, and more after each complete round. The limits are
// of the customary size; no fit is on record.
constexpr size_t kFirstGrowth = 4;
constexpr size_t kMaxGrowth = 16;
constexpr size_t kMaxPairs = 2000;
constexpr size_t kMaxResolventSize = 40;

}  // namespace

void Eliminator::Begin(Ticks effort) {
  assert(database_.trail.level() == 0 && !is_running());
  occurrences_ = std::make_unique<Occurrences>(database_);
  in_positive_.resize(2 * size_t{database_.atom_count()});
  schedule_.clear();
  round_end_ = database_.ticks + effort;
}

void Eliminator::Continue(Ticks pause) {
  while (!database_.refuted && database_.ticks < round_end_) {
    if (!Step()) {
      allowed_growth_ = std::min(2 * allowed_growth_ + kFirstGrowth, kMaxGrowth);
      break;
    }
    if (database_.ticks >= pause) return;
  }
  occurrences_.reset();
  database_.Collect();
}

void Eliminator::Finish() {
  if (!is_running()) return;
  round_end_ = 0;
  Continue(0);
}

// An atom is tried only when every clause is listed, or elimination would miss some.
bool Eliminator::Step() {
  if (occurrences_->Step()) return true;
  if (schedule_.empty()) return Schedule();
  const Atom pivot = schedule_.back();
  schedule_.pop_back();
  TryEliminate(pivot);
  return true;
}

bool Eliminator::Schedule() {
  std::vector<std::pair<size_t, Atom>> costs;
  for (Atom atom{1}; atom < database_.atom_count(); ++atom) {
    if (!occurrences_->TakeTouched(atom) || occurrences_->IsFrozen(atom)) continue;
    if (database_.IsEliminated(atom) || !database_.trail.IsOpen(LiteralOf(atom))) continue;
    const size_t positive = occurrences_->CountOf(LiteralOf(atom));
    costs.emplace_back(positive * occurrences_->CountOf(Not(LiteralOf(atom))), atom);
  }
  std::ranges::sort(costs, std::greater());
  for (const auto& [pairs, atom] : costs) schedule_.push_back(atom);
  database_.ticks += cost::kScanAtom * database_.atom_count() + cost::kScheduleAtom * costs.size();
  return !schedule_.empty();
}

void Eliminator::TryEliminate(Atom pivot) {
  if (!database_.trail.IsOpen(LiteralOf(pivot))) return;
  occurrences_->Gather(LiteralOf(pivot), sides_[0]);
  occurrences_->Gather(Not(LiteralOf(pivot)), sides_[1]);
  if (sides_[0].size() * sides_[1].size() > kMaxPairs || !Resolve(pivot)) return;
  SaveForModel(pivot);
  if (reversible_) SaveForRestoring(pivot);
  for (size_t index = 0; index < resolvents_.size(); ++index) {
    scratch_.assign(resolvents_[index].begin(), resolvents_[index].end());
    occurrences_->Derive(scratch_, antecedents_[index]);
  }
  for (const auto& side : sides_) {
    for (ConstraintRef ref : side) occurrences_->Remove(ref);
  }
  database_.MarkEliminated(pivot);
  ++database_.context.statistics.boolean_eliminated_atoms;
}

// False if the resolvents are too many or too long. Those between two clauses outside a gate
// follow from the rest.
bool Eliminator::Resolve(Atom pivot) {
  resolvents_.clear();
  antecedents_.clear();
  const auto gate_sizes = gate_finder_.MoveGateToFront(pivot, sides_);
  const size_t limit = sides_[0].size() + sides_[1].size() + allowed_growth_;
  bool fits = true;
  for (size_t first = 0; first < sides_[0].size() && fits; ++first) {
    const Constraint positive = database_.arena[sides_[0][first]];
    const size_t partners = first < gate_sizes[0] ? sides_[1].size() : gate_sizes[1];
    for (Literal literal : positive) in_positive_[literal] = 1;
    for (size_t second = 0; second < partners && fits; ++second) {
      fits = AddResolvent(pivot, positive, database_.arena[sides_[1][second]]) &&
             resolvents_.size() <= limit;
    }
    for (Literal literal : positive) in_positive_[literal] = 0;
  }
  return fits;
}

bool Eliminator::AddResolvent(Atom pivot, Constraint positive, Constraint negative) {
  database_.ticks += cost::kResolveClauses(positive.size() + negative.size());
  scratch_.clear();
  for (Literal literal : negative) {
    if (AtomOf(literal) == pivot || in_positive_[literal] != 0) continue;
    if (in_positive_[Not(literal)] != 0) return true;
    scratch_.push_back(literal);
  }
  for (Literal literal : positive) {
    if (AtomOf(literal) != pivot) scratch_.push_back(literal);
  }
  resolvents_.Add(scratch_);
  antecedents_.push_back({positive.id(), negative.id()});
  return scratch_.size() <= kMaxResolventSize;
}

// Read backwards, this satisfies the larger side unless a clause of the smaller one objects.
void Eliminator::SaveForModel(Atom pivot) {
  const bool negated = sides_[1].size() < sides_[0].size();
  const Literal witness = LiteralOf(pivot, negated);
  for (ConstraintRef ref : sides_[negated ? 1 : 0]) {
    const Constraint clause = database_.arena[ref];
    std::iter_swap(clause.begin(), std::ranges::find(clause, witness));
    saved_.Add(clause.literals());
  }
  saved_.Add(std::array{Not(witness)});
}

void Eliminator::SaveForRestoring(Atom pivot) {
  removals_[pivot] = {removed_.size(), sides_[0].size() + sides_[1].size()};
  for (const auto& side : sides_) {
    for (ConstraintRef ref : side) {
      const Constraint clause = database_.arena[ref];
      clause.Clear(Constraint::kOwned);
      removed_.Add(clause.literals());
      removed_ids_.push_back(clause.id());
      is_forgotten_.push_back(false);
    }
  }
}

// The atom is never eliminated again, or what was saved for the model would come back to life.
void Eliminator::Restore(Atom pivot) {
  assert(reversible_ && !is_running());
  database_.MarkRestored(pivot);
  database_.Keep(pivot);
  ++database_.context.statistics.boolean_restored_atoms;
  const Removal removal = removals_.at(pivot);
  for (size_t index = removal.first; index < removal.first + removal.count; ++index) {
    if (is_forgotten_[index]) continue;
    scratch_.assign(removed_[index].begin(), removed_[index].end());
    for (Literal literal : scratch_) database_.Need(AtomOf(literal));
    database_.AddClause(scratch_, removed_ids_[index], 0);
  }
}

void Eliminator::Forget(std::span<const ClauseId> ids) {
  for (size_t index = 0; index < removed_ids_.size(); ++index) {
    if (std::ranges::binary_search(ids, removed_ids_[index])) is_forgotten_[index] = true;
  }
}

void Eliminator::CompleteModel(std::vector<bool>& atom_values) const {
  const auto is_true = [&](Literal literal) {
    return atom_values[AtomOf(literal)] != IsNegated(literal);
  };
  for (size_t index = saved_.size(); index-- > 0;) {
    const Literals clause = saved_[index];
    const Atom pivot = AtomOf(clause[0]);
    if (database_.IsEliminated(pivot) && std::ranges::none_of(clause, is_true))
      atom_values[pivot].flip();
  }
}

}  // namespace xnfkit::solver::boolean
