// Runs the passes over the problem: those that change it whenever it has grown, and those that only
// describe it when a searcher asks.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/core/context.h"
#include "solver/core/random.h"
#include "solver/problem/problem_model.h"
#include "solver/simplify/propagation.h"

namespace xnfkit::solver {

class Simplifier {
 public:
  Simplifier(Context& context, ProblemModel& problem) : context_(context), problem_(problem) {}

  const ProblemModel& problem() const { return problem_; }

  // Recovers parities from the new clauses, propagates to a fixed point, and merges and takes out
  // gates, as far as the options allow. Returns kUnsatisfiable or kUnknown; when the context
  // interrupts it, a later call finishes the work. Deletes no clause from the proof that a searcher
  // may have seen.
  Outcome Simplify();
  // As for the problem. Calls for a Simplify.
  void Forget(std::span<const ClauseId> ids);

  // These are for a simplified problem, and bring a part of its structure up to date. They add
  // their work to `ticks`, and give null if they are interrupted or find nothing.
  const Gates* UpdateGates(Ticks& ticks);
  // Found once: clauses that come later get none.
  const LinearForms* UpdateLinearForms(Ticks& ticks);
  // The main limit, after a look for a counter among the clauses if there is none. Valid until the
  // limits change.
  const CountLimit* UpdateLimit(std::span<const Lineral> assumptions, Ticks& ticks);
  // That limit, or else a guess.
  const WeightBound* UpdateBound(std::span<const Lineral> assumptions, Ticks& ticks);

  // About what those would add now.
  Ticks PriceOfGates() const;
  Ticks PriceOfLimit() const;
  Ticks PriceOfBound() const;

 private:
  bool RecoverParities();
  bool RecoverFrom(ClauseStore& clauses, bool is_thorough);
  bool RecoverFromLateClauses();
  bool AreWorthKeeping(const std::vector<Lineral>& sums);
  void SimplifyGates();
  void RecoverCounter(Ticks& ticks);

  Context& context_;
  ProblemModel& problem_;
  Propagation propagation_{context_, problem_};
  Random random_{context_.options.seed};
  // Recovery has seen the clauses before this one.
  ClauseIndex recovered_clauses_ = 0;
  // Some passes start afresh when they are interrupted, and get only so many attempts.
  int exactly_one_attempts_ = 0;
  int gate_attempts_left_ = 0;
  // When the gates were found.
  std::optional<ProblemModel::Mark> gates_mark_;
  // The number of clauses at the last look for a counter.
  size_t counter_clauses_ = 0;
};

}  // namespace xnfkit::solver
