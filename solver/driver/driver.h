// Keeps the problem and the searchers up to date with the clauses, runs the turns, and tests the
// models. Solver and Lister put the user's variables on it; here they are inner, unless noted.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/status.h"
#include "solver/core/limits.h"
#include "solver/driver/bound_keeper.h"
#include "solver/driver/given_clauses.h"
#include "solver/driver/progress.h"
#include "solver/driver/team.h"
#include "solver/driver/tested_model.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

class Driver {
 public:
  // As for Solver.
  Driver(const Options& options, std::shared_ptr<const ClauseList> clauses, ProofWriter* proof);
  void ExpectManyCalls();
  // Otherwise that waits for the first assumption or late clause.
  void BecomeIncremental();

  // In the user's variables.
  void AddClause(ClauseView clause);
  void AddBound(Bound bound);
  // Clauses that the proof has already. Models are not tested on them.
  void AddLemmas(LoggedClauses lemmas);
  void SetFirstDecisions(std::vector<VariableRange> ranges);
  // How many clauses and bounds the user has given.
  size_t given_count() const { return clauses_.size() + clauses_.bounds.size(); }

  // A variable keeps the last value that was preferred for it, and that outranks the cost.
  void Prefer(const Lineral& literal);
  void SetCostPreferences(std::vector<Lineral> linerals);
  // For a caller that reads the problem's clauses: they always imply the bounds.
  void EncodeAtOnce() { encodes_at_once_ = true; }

  // Brings the problem up to date. Returns kUnsatisfiable, kUnknown if interrupted, or
  // nothing.
  std::optional<Outcome> Simplify(const Limits& limits);
  absl::StatusOr<Outcome> Solve(std::span<const Lineral> assumptions, const Limits& limits);
  // For a model that the caller has changed.
  absl::Status TestModel(std::span<const Lineral> assumptions);

  // Right after kSatisfiable: adds a logged clause that the model falsifies, and that later models
  // are not tested on. Returns its id, or that of a shorter lemma that was added in its place.
  ClauseId Block(ClauseId id, ClauseView clause) { return AddToProblem(id, clause); }
  // Drops clauses of Block that all later assumptions satisfy, by their sorted ids.
  void Forget(std::span<const ClauseId> ids);

  std::optional<Lineral> SuggestSplit();
  // These two are in the user's variables.
  Findings TakeFindings();
  void Import(const Findings& findings);

  Context& context() { return context_; }
  const GivenClauses& clauses() const { return clauses_; }
  const ProblemModel& problem() const { return problem_; }
  BoundKeeper& bounds() { return bounds_; }
  std::optional<Goal>& goal() { return problem_.goal(); }
  TestedModel& model() { return model_; }
  const FailedAssumptions& failed_assumptions() const;
  bool SplitsWell() const { return team_ && team_->schedule().leader().SplitsWell(); }
  Progress progress() const;

 private:
  Outcome Unfinished() const { return refuted_ ? Outcome::kUnsatisfiable : Outcome::kUnknown; }
  void DropSearchers();
  void GrowProblem();
  bool LoadClauses();
  void LoadLemmas();
  bool EncodeLimits();
  ClauseId AddToProblem(ClauseId id, ClauseView clause);
  void AddUnitsToProblem(const std::vector<Lineral>& units);
  bool SimplifyProblem();
  void UpdateSearchers(std::span<const Lineral> assumptions);
  bool ListFirstDecisions();
  bool ListPreferences();
  Outcome Search(Ticks tick_limit);
  bool TakeModel(const Searcher& searcher);
  void PassOn(const Findings& findings);

  Context context_;
  GivenClauses clauses_;
  // How many of them the problem has.
  size_t loaded_ = 0;
  size_t loaded_bounds_ = 0;
  // In the user's variables, and not yet in the problem.
  LoggedClauses lemmas_;
  std::vector<Lineral> cost_preferences_;
  // The index of each variable's is in `preference_places_`.
  std::vector<Lineral> user_preferences_;
  FlatHashMap<Variable, size_t> preference_places_;
  bool has_new_preferences_ = false;
  // The number of variables when the first decisions were listed, unless they have changed since.
  std::optional<Variable> ordered_variables_;

  ProblemModel problem_;
  Simplifier simplifier_{context_, problem_};
  BoundKeeper bounds_{context_, problem_};
  bool encodes_at_once_ = false;
  bool is_simplified_ = false;
  bool refuted_ = false;
  std::optional<Team> team_;
  // The problem has clauses that the searchers lack.
  bool has_late_clauses_ = false;
  Searcher* last_searcher_ = nullptr;
  // Nothing has been added since that searcher found the model.
  bool is_at_model_ = false;

  TestedModel model_{clauses_, context_.variables};
  Findings findings_;
};

}  // namespace xnfkit::solver
