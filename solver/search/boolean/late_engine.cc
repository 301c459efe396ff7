#include <utility>
#include <vector>

#include "solver/search/boolean/boolean_engine.h"
#include "solver/search/boolean/costs.h"

namespace xnfkit::solver::boolean {
namespace {

// Until it is built, it needs only the assumptions: the rest it will read from the problem.
class LateEngine final : public Searcher {
 public:
  LateEngine(Context& context, const ProblemModel& problem, std::function<bool()> is_wanted)
      : context_(context), problem_(problem), is_wanted_(std::move(is_wanted)) {}

  std::string_view name() const override { return "boolean"; }
  Outlook Assess() override {
    if (!is_wanted_()) return {.prior = 0};
    return engine_ ? engine_->Assess() : Outlook{.setup = cost::kBuildEngine(problem_.size())};
  }
  SearchProgress progress() const override {
    return engine_ ? engine_->progress() : SearchProgress();
  }

  Outcome Search(Ticks budget) override {
    if (!engine_) {
      engine_ =
          MakeBooleanEngine(context_, problem_, context_.is_incremental || context_.many_calls);
      if (!engine_) return Outcome::kUnknown;
      engine_->Assume(std::exchange(assumptions_, {}));
    }
    return engine_->Search(budget);
  }
  Assignment Model() const override { return engine_->Model(); }
  const FailedAssumptions& failed_assumptions() const override {
    return engine_->failed_assumptions();
  }

  void Assume(std::span<const Lineral> assumptions) override {
    if (engine_) return engine_->Assume(assumptions);
    assumptions_.assign(assumptions.begin(), assumptions.end());
  }
  void AddClause(ClauseId id, ClauseView clause) override {
    if (engine_) engine_->AddClause(id, clause);
  }
  void Forget(std::span<const ClauseId> ids) override {
    if (engine_) engine_->Forget(ids);
  }
  void Reorder() override {
    if (engine_) engine_->Reorder();
  }

  Findings TakeFindings() override { return engine_ ? engine_->TakeFindings() : Findings(); }
  void Import(const Findings& findings) override {
    if (engine_) engine_->Import(findings);
  }
  std::optional<LoggedClause> Shorten(ClauseId id, ClauseView clause) override {
    return engine_->Shorten(id, clause);
  }
  std::optional<Lineral> SuggestSplit() override {
    return engine_ ? engine_->SuggestSplit() : std::nullopt;
  }

 private:
  Context& context_;
  const ProblemModel& problem_;
  const std::function<bool()> is_wanted_;
  std::unique_ptr<Searcher> engine_;
  std::vector<Lineral> assumptions_;
};

}  // namespace
}  // namespace xnfkit::solver::boolean

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeLateBooleanEngine(Context& context, const ProblemModel& problem,
                                                std::function<bool()> is_wanted) {
  return std::make_unique<boolean::LateEngine>(context, problem, std::move(is_wanted));
}

}  // namespace xnfkit::solver
