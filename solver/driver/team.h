// The searchers that the options ask for, and what passes between them and from the problem.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "solver/schedule/schedule.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver {

class Team {
 public:
  // The problem is simplified. This is cheap: a searcher is built when its first turn comes.
  Team(Context& context, Simplifier& simplifier);

  Schedule& schedule() { return schedule_; }
  const Schedule& schedule() const { return schedule_; }

  // It heeds preferences, and splits on no defined variable.
  Searcher* FindBooleanEngine() const;

  // As for each searcher.
  void Assume(std::span<const Lineral> assumptions);
  void Forget(std::span<const ClauseId> ids);
  void Reorder();
  // For all but `finder`, which may be null.
  void Import(const Findings& findings, const Searcher* finder);

  // Hands on what the problem's log has gained.
  void CatchUp();
  // The searchers have what it has gained, or can do without.
  void SkipChanges() { seen_ = problem_.mark(); }

 private:
  const ProblemModel& problem_;
  const std::vector<std::unique_ptr<Searcher>> searchers_;
  Schedule schedule_;
  ProblemModel::Mark seen_ = problem_.mark();
  std::vector<Lineral> assumptions_;
};

}  // namespace xnfkit::solver
