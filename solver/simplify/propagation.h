// Level 0 of CDCL(⊕): eliminates the units, and propagates them through the clauses.
//
// Two steps alternate until neither has work:
//   - Units wait, negated, in the problem's pending zeros. Eliminating them makes each one's pivot
//     a sum of other variables. Clauses are never rewritten; a lineral is reduced when it is read.
//   - Visit reduces a clause's linerals. With the unit x1 + x2, so that x1 = x2 + 1:
//         x1 ∨ x2            has opposite linerals, and is removed
//         x1 ∨ ¬x2           has only equal ones, and gives the unit x1
//         x1 + x2 + 1        has only false ones, and refutes the formula
//         x1 ∨ x3 + x4       has two with different variables, and stays open
//
// Nothing changes for an open clause until a variable of those two reduced linerals (here x2, x3
// and x4) is eliminated, so it watches them all. Watches cost as much as many sweeps over all
// clauses, so the first few rounds are sweeps.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "solver/core/context.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

class Propagation {
 public:
  Propagation(Context& context, ProblemModel& problem) : context_(context), problem_(problem) {}

  // False if it refutes the problem, or is interrupted. The next call then goes on from there.
  bool Run();
  // The empty clause has been logged.
  bool is_refuted() const { return refuted_; }
  // After the clauses' indices have changed.
  void Reset();

 private:
  void CountOccurrences();
  void Refute(std::span<const ClauseId> hints);
  std::optional<ClauseIndex> NextToVisit();
  void EliminatePending();
  void SizeWatches();
  void WakeWatchers();
  bool Propagate();
  std::array<ClauseView, 2> UnsettledParts(ClauseIndex index) const;
  void RememberWatched(ClauseIndex index, LineralView first, LineralView second);
  void Visit(ClauseIndex index);
  void Watch(ClauseIndex index, LineralView reduced);
  void DeriveUnit(ClauseIndex index, LineralView unit, LineralView reduced);

  Context& context_;
  ProblemModel& problem_;
  ClauseStore& clauses_ = problem_.clauses();
  Substitution& substitution_ = problem_.substitution();
  std::vector<Lineral>& pending_zeros_ = problem_.pending_zeros();
  bool refuted_ = false;

  // The clauses that the substitution's weights include.
  ClauseIndex counted_clauses_ = 0;
  // The next clause of the current sweep, and the number of eliminations before that began.
  ClauseIndex swept_clauses_ = 0;
  size_t swept_eliminations_ = 0;
  int64_t sweep_count_ = 0;
  // Empty until the last sweep.
  std::vector<std::vector<ClauseIndex>> watchers_;
  std::vector<ClauseIndex> queue_;
  std::vector<bool> is_queued_;
  // The eliminated variables whose watchers have been queued.
  size_t woken_ = 0;
  // Where the two watched linerals of a long clause start.
  FlatHashMap<ClauseIndex, std::pair<size_t, size_t>> watched_offsets_;

  Lineral first_storage_;
  Lineral second_storage_;
  Clause unit_clause_;
};

}  // namespace xnfkit::solver
