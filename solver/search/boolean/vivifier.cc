#include "solver/search/boolean/vivifier.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "solver/core/interruption.h"
#include "solver/search/boolean/reduce.h"

namespace xnfkit::solver::boolean {

std::vector<Vivifier::Candidate> Vivifier::Schedule() {
  Arena& arena = database_.arena;
  std::vector<Candidate> candidates;
  std::vector<uint32_t> counts(2 * size_t{database_.atom_count()});
  for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) {
    const Constraint clause = arena[ref];
    if (!clause.Is(Constraint::kRedundant) || clause.size() == 2 || clause.glue() > kMiddleGlue ||
        clause.Is(Constraint::kVivified | Constraint::kGarbage)) {
      continue;
    }
    candidates.push_back({ref, {clause.begin(), clause.end()}});
    for (Literal literal : clause) ++counts[literal];
    database_.ticks += cost::kSortCandidateLiterals(clause.size());
  }
  const auto comes_first = [&counts](Literal a, Literal b) {
    return std::pair(counts[a], a) > std::pair(counts[b], b);
  };
  for (Candidate& candidate : candidates) std::ranges::sort(candidate.literals, comes_first);
  std::ranges::stable_sort(candidates, [&](const Candidate& a, const Candidate& b) {
    const bool a_is_core = arena[a.ref].glue() <= kCoreGlue;
    if (a_is_core != (arena[b.ref].glue() <= kCoreGlue)) return a_is_core;
    return std::ranges::lexicographical_compare(a.literals, b.literals, comes_first);
  });
  database_.ticks += arena.word_count() + counts.size();
  return candidates;
}

void Vivifier::KeepSharedDecisions(Literals literals) {
  const Trail& trail = database_.trail;
  uint32_t level = 0;
  for (Literal literal : literals) {
    if (level == trail.level() || !trail.IsFalse(literal)) break;
    if (trail[trail.EndOfLevel(level)] == Not(literal)) ++level;
    if (trail.LevelOf(AtomOf(literal)) > level) break;
  }
  propagator_.Backtrack(level, /*save_phases=*/false);
}

// Returns an implied subset of the literals, if it finds one.
const Lemma* Vivifier::Falsify(Literals literals) {
  const Trail& trail = database_.trail;
  KeepSharedDecisions(literals);
  for (Literal literal : literals) {
    if (trail.IsFalse(literal)) continue;
    if (trail.IsTrue(literal)) {
      return trail.LevelOf(AtomOf(literal)) == 0 ? nullptr : &analyzer_.BlameLiteral(literal);
    }
    propagator_.Decide(Not(literal));
    const Reason conflict = propagator_.Propagate();
    if (conflict == kNoReason) continue;
    const Lemma& lemma = analyzer_.BlameConflict(conflict);
    propagator_.Backtrack(trail.level() - 1, /*save_phases=*/false);
    return &lemma;
  }
  return nullptr;
}

void Vivifier::Vivify(const Candidate& candidate) {
  const Constraint old = database_.arena[candidate.ref];
  old.Set(Constraint::kVivified);
  const Lemma* lemma = Falsify(candidate.literals);
  if (lemma == nullptr || lemma->literals.size() >= old.size()) return;
  ++database_.context.statistics.boolean_vivified_clauses;
  old.Set(Constraint::kGarbage);
  const Literals literals = lemma->literals;
  if (literals.size() < 2) {
    propagator_.Backtrack(0, /*save_phases=*/false);
    database_.DeriveShort(literals, lemma->hints);
    propagator_.PropagateUnits();
    return;
  }
  const uint32_t glue = std::min(old.glue(), static_cast<uint32_t>(literals.size() - 1));
  const uint32_t last_used = old.last_used();
  // The next collection attaches it; the old clause serves until then.
  const Constraint shorter = database_.arena[database_.arena.Add(
      literals, database_.Log(literals, lemma->hints),
      Constraint::kRedundant | Constraint::kOwned | Constraint::kVivified)];
  shorter.set_glue(glue);
  shorter.set_last_used(last_used);
}

void Vivifier::Run(Ticks limit) {
  assert(database_.trail.level() == 0);
  Interruption interruption(database_.context);
  for (const Candidate& candidate : Schedule()) {
    const Ticks start = database_.ticks;
    if (start >= limit || database_.refuted) break;
    Vivify(candidate);
    if (interruption.After(database_.ticks - start)) break;
  }
  propagator_.Backtrack(0, /*save_phases=*/false);
}

}  // namespace xnfkit::solver::boolean
