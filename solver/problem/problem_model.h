// What is known at level 0: clauses, parities in a sparse echelon form, and the gates and bounds
// among them. Passes change it, and searchers read it. Its models are those of the clauses that
// were added, once RestoreModel has set the outputs of the gates that were taken out.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"
#include "solver/core/results.h"
#include "solver/problem/bound.h"
#include "solver/problem/clause_store.h"
#include "solver/problem/count.h"
#include "solver/problem/gate.h"
#include "solver/problem/open_clauses.h"
#include "solver/problem/restoration.h"
#include "solver/problem/substitution.h"

namespace xnfkit::solver {

// What gates say about sums, for a searcher that reasons with those.
struct LinearForms {
  // Logged, and never deleted.
  std::vector<LoggedClause> clauses;
  // The problem's clauses that one of these implies.
  FlatHashSet<ClauseId> subsumed;
};

// What recognisers have made of the clauses. A part is empty until its pass has run.
struct Structure {
  std::shared_ptr<const Gates> gates;
  std::optional<LinearForms> linear_forms;
  // Under the assumptions of the call that it was looked for in.
  std::optional<WeightBound> bound;
};

// Its const methods fill caches, so it serves one thread.
class ProblemModel {
 public:
  ProblemModel() = default;
  ProblemModel(const ProblemModel&) = delete;
  ProblemModel& operator=(const ProblemModel&) = delete;

  // Variables run from 1 to this; it only grows.
  void GrowTo(Variable variable_count);
  Variable variable_count() const { return variable_count_; }

  // As AddClause with the ids 1, 2, ..., but without a copy: `input` must outlive this. It comes
  // before any other clause.
  void AddInput(const ClauseList& input);
  // Any clause that the proof knows as `id`: empty, a unit, a tautology, with dependent linerals.
  void AddClause(ClauseId id, ClauseView clause);
  // A unit that has been logged.
  void AddUnit(LineralView unit);

  // Limits that the proof knows, in no order. Unless one is encoded, the clauses can have models
  // that break it.
  const std::vector<CountLimit>& limits() const { return limits_; }
  std::vector<CountLimit>& limits() { return limits_; }
  // Of those that the units and the assumptions put in force: the tightest on the goal's count, or
  // without a goal on the count with most terms. Null if there is none.
  const CountLimit* MainLimit(std::span<const Lineral> assumptions) const;
  // Set during a minimisation.
  const std::optional<Goal>& goal() const { return goal_; }
  std::optional<Goal>& goal() { return goal_; }

  // Clauses and units are only ever appended, and so are the log of changes. This is a place in it.
  struct Mark {
    size_t clauses = 0;
    size_t units = 0;

    bool operator==(const Mark&) const = default;
  };
  Mark mark() const { return {.clauses = clauses_.size(), .units = units_.size()}; }
  // The units, with the id 0, and then the remaining clauses that came after `mark`.
  void ForEachSince(Mark mark, const std::function<void(ClauseId, ClauseView)>& visit) const;
  // Clauses and variables together, as a rough measure.
  size_t size() const { return size_t{clauses_.size()} + variable_count_; }

  // What follows holds after a Simplifier has run to its end.

  // The clauses that are neither satisfied nor units, in the order of their ids, with their
  // linerals as they were added.
  const std::vector<ClauseIndex>& open_clauses() const { return open_clauses_.List(); }
  size_t clause_count() const { return open_clauses().size(); }
  void ForEachClause(const std::function<void(ClauseId, ClauseView)>& visit) const;
  const ClauseStore& clauses() const { return clauses_; }
  // Units that span all that are known, as they were added or derived, so usually short.
  void ForEachUnit(const std::function<void(LineralView)>& visit) const;
  // Those that came as clauses, or were recovered from them: the equations as the user meant them.
  void ForEachStatedUnit(const std::function<void(LineralView)>& visit) const;
  // Of all literals, the share that stand in sums rather than alone.
  double SumShare() const;
  const Structure& structure() const { return structure_; }

  // A variable is free unless the units express it in other variables.
  bool IsFree(Variable variable) const { return substitution_.IsFree(variable); }
  // Whether a unit plainly gives its value.
  bool IsFixed(Variable variable) const { return substitution_.IsFixed(variable); }
  // All its variables are.
  bool IsFixed(LineralView lineral) const;
  size_t free_variable_count() const { return variable_count_ - substitution_.size(); }
  // The lineral over free variables that equals `lineral` wherever the units hold.
  Lineral Reduce(LineralView lineral) const;
  // Its value, if the units plainly give it.
  std::optional<bool> ValueOf(LineralView lineral) const;
  // The result is the lineral itself, or lies in `storage`.
  LineralView Reduce(LineralView lineral, Lineral& storage) const {
    return substitution_.Reduce(lineral, storage);
  }
  // Sets the variables that are not free from those that are.
  void CompleteModel(Assignment& values) const { substitution_.CompleteModel(values); }
  // Turns a searcher's model into one of the clauses that were added.
  void RestoreModel(Assignment& values) const { restoration_.Restore(values); }
  bool has_gates_taken_out() const { return !restoration_.empty(); }

  // The rest is for passes.

  ClauseStore& clauses() { return clauses_; }
  Substitution& substitution() { return substitution_; }
  // Negations of the units that await elimination.
  std::vector<Lineral>& pending_zeros() { return pending_zeros_; }
  Structure& structure() { return structure_; }
  // The clause follows from the rest, or goes with a gate. It stays in the proof.
  void Remove(ClauseIndex index);
  // A gate of structure().gates whose outputs are variables that nothing else has.
  void TakeOutGate(uint32_t index);
  void PutBackGates();
  // Drops added clauses, by their sorted ids, and keeps the units that came of them. Takes a pass
  // over the formula, and invalidates marks, indices and gates.
  void Forget(std::span<const ClauseId> ids);

 private:
  void Cover(LineralView lineral);
  bool AddIfUnit(ClauseView clause);

  Variable variable_count_ = 0;
  mutable ClauseStore clauses_;
  // One lineral each.
  ClauseList units_;
  std::vector<size_t> stated_units_;
  std::vector<Lineral> pending_zeros_;
  std::vector<CountLimit> limits_;
  std::optional<Goal> goal_;
  mutable Substitution substitution_;
  mutable OpenClauses open_clauses_{clauses_, substitution_};
  Structure structure_;
  Restoration restoration_;
  Clause unit_clause_;
};

}  // namespace xnfkit::solver
