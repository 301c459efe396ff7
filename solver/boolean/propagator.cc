#include "solver/boolean/propagator.h"

#include <algorithm>
#include <array>
#include <utility>

namespace xnfkit::solver::boolean {
namespace {

// A literal beyond the watches that is not false, or null. Going on from where the last search
// ended keeps a long clause from costing quadratic time.
inline Literal* FindReplacement(Constraint clause, const Value* values) {
  Literal* const literals = clause.begin();
  const uint32_t size = clause.size();
  const uint32_t start = clause.search_start();
  uint32_t index = start;
  do {
    if (values[literals[index]] != Value::kFalse) {
      clause.search_start() = index;
      return literals + index;
    }
    index = index + 1 == size ? 2 : index + 1;
  } while (index != start);
  return nullptr;
}

}  // namespace

inline Reason Propagator::VisitClauses(Literal falsified) {
  Trail& trail = database_.trail;
  const Value* const values = trail.values();
  std::vector<Watch>& list = database_.watches[falsified];
  const auto end = list.end();
  auto next = list.begin();
  auto kept = next;
  Reason conflict = kNoReason;
  Ticks ticks = 16 + 2 * list.size();
  while (next != end) {
    const Watch watch = *kept++ = *next++;
    Literal other = watch.blocker();
    if (values[other] == Value::kTrue) continue;
    if (!watch.is_binary()) {
      ticks += 14;
      const Constraint clause = database_.arena[watch.ref()];
      other = clause[0] ^ clause[1] ^ falsified;
      kept[-1].set_blocker(other);
      if (values[other] == Value::kTrue) continue;
      if (Literal* const found = FindReplacement(clause, values)) {
        const Literal replacement = *found;
        if (values[replacement] == Value::kTrue) {
          kept[-1].set_blocker(replacement);
          continue;
        }
        clause[0] = other;
        clause[1] = replacement;
        *found = falsified;
        database_.watches[replacement].push_back(*--kept);
        continue;
      }
    }
    if (values[other] == Value::kFalse) {
      conflict = watch.ref();
      break;
    }
    trail.Assign(other, watch.ref());
  }
  list.erase(kept, next);
  database_.ticks += ticks;
  return conflict;
}

inline Reason Propagator::VisitParities(Atom assigned) {
  Trail& trail = database_.trail;
  std::vector<ConstraintRef>& list = database_.parity_watches[assigned];
  auto next = list.begin();
  auto kept = next;
  Reason conflict = kNoReason;
  database_.ticks += 16 * list.size();
  while (next != list.end() && conflict == kNoReason) {
    const ConstraintRef ref = *next++;
    const Constraint parity = database_.arena[ref];
    const Literal both = parity[0] ^ parity[1];
    const Literal own = AtomOf(parity[0]) == assigned ? parity[0] : parity[1];
    const Literal other = both ^ own;
    bool odd = trail.IsTrue(own);
    Literal* open = parity.begin() + 2;
    for (; open != parity.end() && !trail.IsOpen(*open); ++open) odd ^= trail.IsTrue(*open);
    if (open != parity.end()) {
      parity[0] = other;
      parity[1] = std::exchange(*open, own);
      database_.parity_watches[AtomOf(parity[1])].push_back(ref);
      continue;
    }
    *kept++ = ref;
    const Literal implied = NotIf(other, !odd);
    if (trail.IsOpen(implied)) trail.Assign(implied, ref);
    if (trail.IsFalse(implied)) conflict = ref;
  }
  list.erase(kept, next);
  return conflict;
}

Reason Propagator::PropagateWatches() {
  const Trail& trail = database_.trail;
  const bool has_relations = database_.relations.size() > 0;
  const size_t start = propagated_;
  Reason conflict = kNoReason;
  while (conflict == kNoReason && propagated_ < trail.size()) {
    const Literal literal = trail[propagated_++];
    conflict = VisitClauses(Not(literal));
    if (has_relations && conflict == kNoReason) conflict = VisitParities(AtomOf(literal));
  }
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
