// The formula at level 0, as both engines start from it: clauses, and units kept in a sparse
// echelon form. It always has exactly the models of the clauses that were added.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

#include "formats/clause.h"
#include "solver/core/context.h"
#include "solver/core/engine.h"

namespace xnfkit::solver {

class ProblemModel {
 public:
  explicit ProblemModel(Context& context);
  ~ProblemModel();

  // Variables run from 1 to this; it only grows.
  void GrowTo(Variable variable_count);
  Variable variable_count() const;

  // As AddClause with the ids 1, 2, ..., but without a copy: `input` must outlive this. It comes
  // before any other clause.
  void AddInput(const ClauseList& input);
  // Any clause that the proof knows as `id`: empty, a unit, a tautology, with dependent linerals.
  void AddClause(ClauseId id, ClauseView clause);
  // A unit that has been logged.
  void AddUnit(LineralView unit);
  // Drops added clauses, by their sorted ids, and keeps the units that came of them. Takes a pass
  // over the formula, invalidates marks, and calls for a Simplify.
  void Forget(std::span<const ClauseId> ids);

  // How much has been added so far.
  struct Mark {
    size_t clauses = 0;
    size_t units = 0;
  };
  Mark mark() const;
  // Clauses and variables together, as a rough measure.
  size_t size() const { return mark().clauses + variable_count(); }

  // Eliminates the units and propagates them through the clauses to a fixed point. Before that it
  // recovers parities from the new clauses, unless the options say otherwise. Returns
  // kUnsatisfiable or kUnknown; when the context interrupts it, a later call finishes the work.
  // Deletes no clause from the proof that an engine may have seen.
  Outcome Simplify();

  // What follows holds after a Simplify that ran to its end.

  // The clauses that are neither satisfied nor units, in the order of their ids, with their
  // linerals as they were added.
  size_t clause_count() const;
  void ForEachClause(const std::function<void(ClauseId, ClauseView)>& visit) const;
  // Units that span all that are known, as they were added or derived, so usually short.
  void ForEachUnit(const std::function<void(LineralView)>& visit) const;
  // The units, with the id 0, and then the remaining clauses that came after `mark`.
  void ForEachSince(Mark mark, const std::function<void(ClauseId, ClauseView)>& visit) const;

  // A variable is free unless the units express it in other variables.
  bool IsFree(Variable variable) const;
  // Whether a unit plainly gives its value.
  bool IsFixed(Variable variable) const;
  // All its variables are.
  bool IsFixed(LineralView lineral) const;
  size_t free_variable_count() const;
  // The lineral over free variables that equals `lineral` wherever the units hold.
  Lineral Reduce(LineralView lineral) const;
  // The result is the lineral itself, or lies in `storage`.
  LineralView Reduce(LineralView lineral, Lineral& storage) const;
  // Sets the variables that are not free from those that are.
  void CompleteModel(Assignment& values) const;

 private:
  // The const methods above fill caches, so one formula serves one thread.
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xnfkit::solver
