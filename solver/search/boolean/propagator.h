// Unit propagation over clauses, parity constraints and the matrix, cheapest first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/search/boolean/database.h"
#include "solver/search/boolean/decider.h"
#include "solver/search/boolean/gauss.h"

namespace xnfkit::solver::boolean {

class Propagator {
 public:
  Propagator(Database& database, GaussMatrix& matrix, Decider& decider)
      : database_(database), matrix_(matrix), decider_(decider) {}

  // Above level 0. Returns what is falsified, which has a literal of the current level.
  Reason Propagate();
  // At level 0, where it logs what it finds. False once the formula is refuted.
  bool PropagateUnits();

  void Decide(Literal literal) {
    database_.trail.OpenLevel();
    database_.trail.Assign(literal, kNoReason);
  }
  void Backtrack(uint32_t level, bool save_phases = true);
  // Assigns an open, logged unit at the current level, and again on the next return to level 0.
  void AssignUnit(Literal unit);

  // The atoms of a reason or a conflict. Signs mean nothing, since parities have none.
  Literals Explain(Reason reason) {
    if (reason.is_constraint()) return database_.arena[reason.constraint()].literals();
    return reason.is_matrix_row() ? matrix_.Explain(reason) : Literals();
  }
  ClauseId IdOf(Reason reason) {
    return reason.is_constraint() ? database_.arena[reason.constraint()].id() : 0;
  }

 private:
  void PrefetchAhead();
  Reason PropagateWatches();
  std::span<const Watch> TakeUnblocked(Literal falsified);
  Reason VisitClauses(Literal falsified);
  Reason VisitParities(Atom assigned);

  Database& database_;
  GaussMatrix& matrix_;
  Decider& decider_;
  size_t propagated_ = 0;
  std::vector<Literal> floating_units_;
  std::vector<Watch> unblocked_;
};

}  // namespace xnfkit::solver::boolean
