// Chooses the next decision: an atom by its part in recent conflicts, and a remembered phase.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "solver/core/first_decisions.h"
#include "solver/core/random.h"
#include "solver/search/boolean/database.h"
#include "solver/search/boolean/score_heap.h"

namespace xnfkit::solver::boolean {

class Decider {
 public:
  explicit Decider(Database& database)
      : database_(database), random_(database.context.options.seed) {}

  // Takes in the atoms that the database has gained.
  void Grow();
  // For an atom that is no longer eliminated.
  void Reinstate(Atom atom) { heap_.Insert(atom); }
  // In focused mode, instead of the saved phases.
  void SetPrefersZero(bool prefers_zero) { prefers_zero_ = prefers_zero; }
  // Their atoms are always decided so.
  void SetPreferences(Literals literals);
  void SetStable(bool stable) { stable_ = stable; }
  void SetFirstDecisions(std::vector<Atom> atoms) { first_decisions_.Set(std::move(atoms)); }

  // Nothing when all atoms are assigned.
  std::optional<Literal> Next();
  // The levels above `first` that a restart would only decide again are kept as well.
  uint32_t RestartLevel(uint32_t first);
  // Before the conflict's levels are undone.
  void NoteConflict(const std::vector<Atom>& atoms);
  void Backtrack(uint32_t level, bool save_phases);

  // At level 0: starts again from other phases, in turn the best, all true, the best, all false.
  // Returns whether they are the best.
  bool Rephase();
  // By atom: the literal to decide.
  std::vector<Literal>& phases() { return saved_; }

 private:
  bool IsCandidate(Atom atom) const {
    return database_.trail.IsOpen(LiteralOf(atom)) && !database_.IsEliminated(atom);
  }
  Atom NextAtom();
  void UpdateTarget();

  Database& database_;
  Random random_;
  bool stable_ = false;
  bool prefers_zero_ = false;
  ScoreHeap heap_;
  FirstDecisions<Atom> first_decisions_;

  // By atom, up to the last that has one; otherwise kFalseLiteral.
  std::vector<Literal> preferred_;
  std::vector<Literal> saved_;
  // From the longest trail without a conflict; kFalseLiteral where that says nothing.
  std::vector<Literal> target_;
  size_t target_size_ = 0;
  // The trail has not changed up to here since it was last copied to the target.
  size_t copied_ = 0;
  uint64_t rephase_count_ = 0;
};

}  // namespace xnfkit::solver::boolean
