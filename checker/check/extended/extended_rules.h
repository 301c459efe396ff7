// The rules of docs/extended-proofs.md. From a proof's first extended step on, all its steps come
// here. Clauses stay in the kernel, and only bounds are kept beside it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checker/check/extended/flaw.h"
#include "checker/check/extended/tree.h"
#include "checker/check/kernel/kernel.h"
#include "common/hash_map.h"

namespace xnfkit::check {

// Invariant: a model of the formula that costs less than every limit so far satisfies all that is
// live and the kept units, once its defined variables are given their values. No id is live both
// here and in the kernel.
class ExtendedRules {
 public:
  // Uses only the bounds and the objective of `formula`. No variable of the formula or of the
  // claim is above `last_reserved`.
  ExtendedRules(Kernel& kernel, const Formula& formula, Variable last_reserved)
      : kernel_(kernel), formula_(formula), last_reserved_(last_reserved) {
    kernel.ForbidRat();
  }

  // Neither must be called again after a failure.
  std::optional<Flaw> Apply(ClauseId id, const ExtendedStepView& step);
  std::optional<Fault> ApplyPlain(ProofStep& step);

  // Of the last extended step, or null if that added a bound.
  const Clause* added_clause() const { return added_clause_; }

  // For reports.
  const LiveBound* FindBound(ClauseId id) const;
  uint64_t node_count() const { return tree_.node_count(); }

 private:
  struct Relaxation {
    // From 0.
    size_t soft_clause;
    Variable variable;
  };

  std::optional<Flaw> TakeInput(ClauseId id, const ExtendedStepView& step);
  std::optional<Flaw> Define(ClauseId id, const ExtendedStepView& step);
  std::optional<Flaw> Relax(ClauseId id, const ExtendedStepView& step);
  std::optional<Flaw> Limit(ClauseId id, const ExtendedStepView& step);
  std::optional<Flaw> ProveByTree(ClauseId id, const ExtendedStepView& step);
  std::optional<Flaw> TakeFresh(ClauseView linerals);
  void AddBound(ClauseId id, LiveBound bound);
  void AddClause(ClauseId id, const Clause& clause);
  std::optional<Fault> Delete(const ProofStep& step);

  Kernel& kernel_;
  const Formula& formula_;
  const Variable last_reserved_;
  // The variables above that which a definition or a relaxation has named.
  FlatHashSet<Variable> named_;
  FlatHashMap<ClauseId, LiveBound> bounds_;
  // By the ids of their clauses, while those are live.
  FlatHashMap<ClauseId, Relaxation> relaxations_;

  TreeRule tree_;
  std::vector<Cited> cited_;
  Clause relaxed_;
  const Clause* added_clause_ = nullptr;
  ProofStep deletion_;
};

}  // namespace xnfkit::check
