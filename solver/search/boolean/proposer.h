// A searcher that only proposes values for some linerals. A Boolean engine, its *tester*, completes
// them to a model or says why there is none.
#pragma once

#include <memory>
#include <span>

#include "solver/search/boolean/boolean_engine.h"

namespace xnfkit::solver {

class Proposer : public Searcher {
 public:
  Assignment Model() const override { return tester_->Model(); }
  const FailedAssumptions& failed_assumptions() const override {
    return tester_->failed_assumptions();
  }
  void AddClause(ClauseId id, ClauseView clause) override {
    if (tester_) tester_->AddClause(id, clause);
  }
  void Forget(std::span<const ClauseId> ids) override {
    if (tester_) tester_->Forget(ids);
  }
  void Reorder() override {
    if (tester_) tester_->Reorder();
  }
  Findings TakeFindings() override { return tester_ ? tester_->TakeFindings() : Findings(); }

 protected:
  // Both outlive it.
  Proposer(Context& context, const ProblemModel& problem) : context_(context), problem_(problem) {}

  // Unless it exists. False if that is interrupted.
  bool BuildTester() {
    if (tester_) return true;
    tester_ = MakeBooleanEngine(context_, problem_, /*incremental=*/true);
    ticks_ += kBuildByClause * problem_.clause_count();
    return tester_ != nullptr;
  }
  Outcome Test(std::span<const Lineral> values, Ticks budget) {
    const Ticks start = tester_->progress().ticks;
    tester_->Assume(values);
    const Outcome outcome = tester_->Search(budget);
    ticks_ += tester_->progress().ticks - start + kAssumeValues(values.size());
    return outcome;
  }

  Context& context_;
  const ProblemModel& problem_;
  // Its own and the tester's.
  Ticks ticks_ = 0;

 private:
  static constexpr Ticks kBuildByClause = 300;
  static constexpr Cost kAssumeValues{.fixed = 500, .per_item = 100};

  std::unique_ptr<Searcher> tester_;
};

}  // namespace xnfkit::solver
