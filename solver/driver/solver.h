// The solver as the command line, the threads and the installed library use it. Everything here
// is in the user's variables.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"
#include "formats/proof_writer.h"
#include "solver/core/limits.h"
#include "solver/core/options.h"
#include "solver/core/statistics.h"
#include "solver/driver/extension.h"
#include "solver/driver/given_clauses.h"
#include "solver/driver/minimum.h"
#include "solver/driver/progress.h"

namespace xnfkit::solver {

class Driver;
class Minimizer;

class Solver {
 public:
  // `clauses` get the ids 1, 2, ... and may be shared between solvers. If there is a `proof`, it
  // receives steps under the rules of traces, with the ids that follow.
  Solver(const Options& options, std::shared_ptr<const ClauseList> clauses,
         ProofWriter* proof = nullptr);
  ~Solver();

  // Before anything else. The searchers then survive the first assumption or late clause. Late
  // clauses get the ids after those of `clauses`, and lemmas the ids after kLastLateClause.
  void ExpectManyCalls();

  // After ExpectManyCalls, if that is called. It allows extended steps in the proof, and
  // takes the extension's bounds and objective as the two functions below do.
  void Extend(const Extension& extension);
  // The formula's next bound, for an extended solver. Its weights add up to at most
  // kMaxTotalWeight. Bounds on the same terms share a counter. If exactly one term is heavy enough
  // to satisfy the bound alone, assuming its negation counts as stating the bound on the others.
  void AddBound(Bound bound);
  // For an extended solver. The proof speaks of soft clauses of several linerals by their numbers,
  // which a later objective must keep.
  void SetObjective(std::shared_ptr<const Objective> objective);
  // Decisions of the Boolean engine make the literal true, and that engine begins each call.
  void Prefer(LineralView literal);

  // Without ExpectManyCalls it fails while there is a proof, whose ids leave no room for later
  // input.
  absl::Status AddClause(ClauseView clause);
  const GivenClauses& clauses() const;
  // Replaces Options::decide_first.
  void SetFirstDecisions(std::vector<VariableRange> ranges);
  // Hears of every lemma, as a proof does.
  void SetLemmaListener(std::function<void(ClauseView)> listener);

  // A call that ended in kUnknown is continued by the next with the same assumptions. An error
  // means a fault in the solver: a model that failed its test against the input.
  absl::StatusOr<Outcome> Solve(std::span<const Lineral> assumptions = {},
                                const Limits& limits = {});

  // Ends with kSatisfiable once the lower bound of costs() has reached its model, or the last
  // LimitCost. A call that ended in kUnknown is continued by the next with the same assumptions,
  // unless clauses or bounds came between. Without ExpectManyCalls each model's cost becomes a
  // limit for all later calls.
  absl::StatusOr<Outcome> Minimize(std::span<const Lineral> assumptions, const Limits& limits,
                                   const std::function<void()>& on_better_model = nullptr);
  const Costs& costs() const;
  // After Solve has found a model.
  Weight CostOfModel() const;
  // Not after ExpectManyCalls. All later models cost less, and the proof shows no more than that
  // none does.
  void LimitCost(Weight below);
  // Writes the steps that end a proof of costs().lower, if the proof lacks any: the last is the
  // empty clause or the negated assumptions of Minimize. Their ids follow the solver's last, which
  // is unchanged.
  void WriteLowerBound(ProofWriter& writer) const;

  // After kSatisfiable: the true variables, sorted.
  const std::vector<Variable>& model() const;
  bool Value(Variable variable) const;
  // After kAssumptionsFail.
  const FailedAssumptions& failed_assumptions() const;
  // After kUnknown: a lineral worth splitting on, under the assumptions of that call.
  std::optional<Lineral> SuggestSplit();
  // Whether threads should split the search, as the searcher that now leads would have it.
  bool SplitsWell() const;
  // Also from the callback of the limits.
  Progress progress() const;

  // Between calls to Solve. What this solver found since the last call; the first call only starts
  // the collecting.
  Findings TakeFindings();
  // What another solver of the same clauses found, with ids that the proof's writer understands.
  void Import(const Findings& findings);

  const Statistics& statistics() const;

 private:
  std::vector<Lineral> ToInner(std::span<const Lineral> assumptions);

  std::unique_ptr<Driver> driver_;
  std::unique_ptr<Minimizer> minimizer_;
};

}  // namespace xnfkit::solver
