#include "solver/search/boolean/propagator.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

namespace xnfkit::solver::boolean {
namespace {

// The literals before this index are tested in one go.
constexpr uint32_t kWindowEnd = 6;

// The index of a literal beyond the watches that is not false, or zero. The first few are tested
// without a branch. Further on it resumes the last search, or long clauses would be quadratic.
inline uint32_t FindReplacement(Constraint clause, const Value* values) {
  const uint32_t last = clause.size() - 1;
  uint32_t usable = 0;
#pragma GCC unroll 4
  for (uint32_t index = 2; index < kWindowEnd; ++index) {
    const Value value = values[clause[std::min(index, last)]];
    usable |= static_cast<uint32_t>(value != Value::kFalse) << index;
  }
  if (usable != 0) return static_cast<uint32_t>(std::countr_zero(usable));
  if (last < kWindowEnd) return 0;
  const uint32_t start = std::max(clause.search_start(), kWindowEnd);
  uint32_t index = start;
  do {
    if (values[clause[index]] != Value::kFalse) {
      clause.set_search_start(index);
      return index;
    }
    index = index == last ? kWindowEnd : index + 1;
  } while (index != start);
  return 0;
}

}  // namespace

// Whether a blocker is true cannot be predicted, so this pass sorts the watches without a branch.
inline std::span<const Watch> Propagator::TakeUnblocked(Literal falsified) {
  const Value* const values = database_.trail.values();
  const std::span<Watch> list = database_.watches[falsified];
  if (unblocked_.size() < list.size()) unblocked_.resize(2 * list.size());
  Watch* const unblocked = unblocked_.data();
  size_t kept = 0;
  size_t taken = 0;
  for (const Watch watch : list) {
    const auto blocked = static_cast<size_t>(values[watch.blocker()] == Value::kTrue);
    list[kept] = unblocked[taken] = watch;
    kept += blocked;
    taken += 1 - blocked;
  }
  for (size_t index = 0; index < taken; ++index) database_.arena.Prefetch(unblocked[index].ref());
  database_.watches.Truncate(falsified, kept);
  database_.ticks += cost::kScanWatches(list.size()) + cost::kVisitClause * taken;
  return {unblocked, taken};
}

inline Reason Propagator::VisitClauses(Literal falsified) {
  Trail& trail = database_.trail;
  Lists<Watch>& watches = database_.watches;
  const Value* const values = trail.values();
  Reason conflict = kNoReason;
  for (Watch watch : TakeUnblocked(falsified)) {
    if (conflict != kNoReason) {
      watches.Push(falsified, watch);
      continue;
    }
    Literal other = watch.blocker();
    if (!watch.is_binary()) {
      const Constraint clause = database_.arena[watch.ref()];
      other = OtherOf(clause[0], clause[1], falsified);
      watch.set_blocker(other);
      // The watch moves even if `other` is true, which saves an unpredictable branch.
      if (const uint32_t index = FindReplacement(clause, values); index != 0) {
        clause[0] = other;
        clause[1] = std::exchange(clause[index], falsified);
        watches.Push(clause[1], watch);
        continue;
      }
    }
    watches.Push(falsified, watch);
    if (values[other] == Value::kOpen) trail.Assign(other, watch.ref());
    if (values[other] == Value::kFalse) conflict = watch.ref();
  }
  return conflict;
}

inline Reason Propagator::VisitParities(Atom assigned) {
  Trail& trail = database_.trail;
  Lists<ConstraintRef>& watches = database_.parity_watches;
  const size_t count = watches.SizeOf(assigned);
  database_.ticks += cost::kVisitParity * count;
  size_t kept = 0;
  Reason conflict = kNoReason;
  for (size_t index = 0; index < count; ++index) {
    const ConstraintRef ref = watches[assigned][index];
    const Constraint parity = database_.arena[ref];
    const Literal own = AtomOf(parity[0]) == assigned ? parity[0] : parity[1];
    const Literal other = OtherOf(parity[0], parity[1], own);
    bool odd = trail.IsTrue(own);
    Literal* open = parity.begin() + 2;
    for (; open != parity.end() && !trail.IsOpen(*open); ++open) odd ^= trail.IsTrue(*open);
    if (open != parity.end()) {
      parity[0] = other;
      parity[1] = std::exchange(*open, own);
      watches.Push(AtomOf(parity[1]), ref);
      continue;
    }
    watches[assigned][kept++] = ref;
    const Literal implied = NotIf(other, !odd);
    if (trail.IsOpen(implied)) trail.Assign(implied, ref);
    if (trail.IsFalse(implied)) conflict = ref;
  }
  watches.Truncate(assigned, kept);
  return conflict;
}

// A visit is a chain of three cache misses, so the queued literals pass them as a pipeline.
inline void Propagator::PrefetchAhead() {
  constexpr size_t kExtentsAhead = 6;
  constexpr size_t kWatchesAhead = 3;
  constexpr size_t kClausesAhead = 1;
  const Trail& trail = database_.trail;
  const auto ahead = [&](size_t distance) {
    return Not(trail[std::min(propagated_ + distance, trail.size() - 1)]);
  };
  database_.watches.PrefetchExtent(ahead(kExtentsAhead));
  database_.parity_watches.PrefetchExtent(AtomOf(ahead(kExtentsAhead)));
  database_.watches.PrefetchItems(ahead(kWatchesAhead));
  database_.parity_watches.PrefetchItems(AtomOf(ahead(kWatchesAhead)));
  for (const Watch watch : database_.watches[ahead(kClausesAhead)]) {
    const bool is_read = !watch.is_binary() && !trail.IsTrue(watch.blocker());
    database_.arena.Prefetch(is_read ? watch.ref() : Arena::begin());
  }
  for (ConstraintRef ref : database_.parity_watches[AtomOf(ahead(kClausesAhead))])
    database_.arena.Prefetch(ref);
}

Reason Propagator::PropagateWatches() {
  const Trail& trail = database_.trail;
  const bool has_relations = database_.relations.size() > 0;
  const size_t start = propagated_;
  Reason conflict = kNoReason;
  while (conflict == kNoReason && propagated_ < trail.size()) {
    if (database_.miss_ticks() > 0) PrefetchAhead();
    const Literal literal = trail[propagated_++];
    conflict = VisitClauses(Not(literal));
    if (has_relations && conflict == kNoReason) conflict = VisitParities(AtomOf(literal));
  }
  database_.ticks += (propagated_ - start) * database_.miss_ticks();
  database_.context.statistics.propagations += propagated_ - start;
  return conflict;
}

Reason Propagator::Propagate() {
  Reason conflict = kNoReason;
  do {
    conflict = PropagateWatches();
    if (conflict == kNoReason && !matrix_.empty()) conflict = matrix_.Propagate();
  } while (conflict == kNoReason && propagated_ < database_.trail.size());
  return conflict;
}

bool Propagator::PropagateUnits() {
  Trail& trail = database_.trail;
  assert(trail.level() == 0);
  for (Literal unit : floating_units_) {
    if (trail.IsFalse(unit)) database_.Refute({});
    if (trail.IsOpen(unit)) trail.Assign(unit, kUnitReason);
  }
  floating_units_.clear();
  if (database_.refuted) return false;
  const size_t start = trail.size();
  const Reason conflict = Propagate();
  for (size_t position = start; position < trail.size(); ++position) {
    database_.LogUnit(trail[position], std::array{IdOf(trail.ReasonOf(AtomOf(trail[position])))});
  }
  if (conflict != kNoReason) database_.Refute(std::array{IdOf(conflict)});
  return !database_.refuted;
}

void Propagator::AssignUnit(Literal unit) {
  database_.trail.Assign(unit, kUnitReason);
  if (database_.trail.level() > 0) floating_units_.push_back(unit);
}

void Propagator::Backtrack(uint32_t level, bool save_phases) {
  const size_t size = database_.trail.EndOfLevel(level);
  matrix_.Backtrack(size);
  decider_.Backtrack(level, save_phases);
  propagated_ = std::min(propagated_, size);
}

}  // namespace xnfkit::solver::boolean
