#include "solver/search/enumerator/enumerator.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <optional>
#include <utility>

#include "common/log.h"
#include "solver/search/enumerator/costs.h"
#include "solver/search/enumerator/model_search.h"
#include "solver/search/enumerator/offer.h"
#include "solver/search/enumerator/refutation.h"
#include "solver/search/trial.h"

namespace xnfkit::solver::enumerator {
namespace {

// Any change of the problem or the assumptions takes it back to the first stage.
class Enumerator final : public Searcher {
 public:
  Enumerator(Context& context, Simplifier& simplifier)
      : context_(context), simplifier_(simplifier) {}

  std::string_view name() const override {
    return stage_ == Stage::kRefutation ? "case proof" : "enumerator";
  }

  // The price of a proof includes checking it.
  Outlook Assess() override {
    if (stage_ == Stage::kRetired) return {.prior = 0};
    if (stage_ == Stage::kAnalysis)
      return trial_.Before(simplifier_.PriceOfGates() + cost::kAnalysis(problem_.size()));
    const double left =
        (stage_ == Stage::kModels ? models_->price() : offer_.ticks) * (1 - ShareDone());
    return {.least = left, .likely = left};
  }

  SearchProgress progress() const override {
    SearchProgress progress{.ticks = ticks_};
    if (stage_ != Stage::kModels && stage_ != Stage::kRefutation) return progress;
    progress.free_variables = circuit_.input_count;
    if (const double done = ShareDone(); done > 0)
      progress.forecast = {done, static_cast<double>(ticks_ - stage_start_) * (1 - done) / done};
    return progress;
  }

  Outcome Search(Ticks budget) override {
    if (stage_ == Stage::kAnalysis) {
      Analyze();
      return Outcome::kUnknown;
    }
    Interruption interruption(context_, budget);
    for (const Stage stage = stage_; stage_ == stage && stage != Stage::kRetired;) {
      const Ticks before = ticks_;
      const Outcome outcome = stage == Stage::kModels ? TryBlocks() : RefuteBlock();
      if (outcome != Outcome::kUnknown || interruption.After(ticks_ - before)) return outcome;
    }
    return Outcome::kUnknown;
  }

  // The problem may have gained variables that only satisfied clauses have.
  Assignment Model() const override {
    Assignment model = model_;
    model.resize(size_t{problem_.variable_count()} + 1);
    return model;
  }
  const FailedAssumptions& failed_assumptions() const override { return failed_; }

  void Assume(std::span<const Lineral> assumptions) override {
    StartOver();
    assumptions_.assign(assumptions.begin(), assumptions.end());
  }
  void AddClause(ClauseId /*id*/, ClauseView /*clause*/) override { StartOver(); }
  void Forget(std::span<const ClauseId> /*ids*/) override { StartOver(); }

  std::optional<Lineral> SuggestSplit() override {
    if (stage_ != Stage::kModels && stage_ != Stage::kRefutation) return std::nullopt;
    return circuit_.nodes[circuit_.input_count - 1].name;
  }
  bool SplitsWell() const override { return true; }

 private:
  enum class Stage { kAnalysis, kModels, kRefutation, kRetired };

  double ShareDone() const {
    if (stage_ == Stage::kModels) return models_->share_done();
    return refutation_ ? refutation_->share_done() : 0;
  }

  void Enter(Stage stage) {
    stage_ = stage;
    stage_start_ = ticks_;
  }

  void StartOver() {
    if (refutation_) refutation_->DeleteLemmas();
    refutation_.reset();
    models_.reset();
    Enter(Stage::kAnalysis);
  }

  void Analyze() {
    if (simplifier_.UpdateGates(ticks_) == nullptr) return;
    Interruption interruption(context_, cost::kMaxAnalysis(problem_.size()));
    std::optional<Circuit> circuit =
        FindCircuit(problem_, assumptions_, SuggestedInputs(), interruption);
    ticks_ += interruption.spent();
    if (interruption.happened()) return;
    trial_.NoteResult(circuit.has_value());
    Enter(circuit ? Stage::kModels : Stage::kRetired);
    if (!circuit) return;
    circuit_ = *std::move(circuit);
    context_.statistics.enumerator_inputs = circuit_.input_count;
    if (!context_.is_incremental) {
      LogInfo("{} inputs determine the rest, through {} gates", circuit_.input_count,
              circuit_.products.size() + circuit_.tables.size());
    }
    models_.emplace(circuit_, ticks_);
  }

  std::vector<Variable> SuggestedInputs() const {
    if (!context_.first_decisions.empty()) return context_.first_decisions;
    std::vector<Variable> inputs;
    for (const Variable variable : context_.options.likely_inputs) {
      if (const Variable inner = context_.variables.FindInner(variable); inner != 0)
        inputs.push_back(inner);
    }
    return inputs;
  }

  // It stays at a model, and gives it again if asked.
  Outcome TryBlocks() {
    if (std::optional<Assignment> model = models_->TryBlocks(context_.statistics, ticks_)) {
      model_ = *std::move(model);
      return Outcome::kSatisfiable;
    }
    if (models_->share_done() < 1) return Outcome::kUnknown;
    if (!context_.is_incremental)
      LogInfo("no value of the inputs is a model; that is yet to be proved");
    if (context_.options.refute_inputs)
      offer_ = CheapestRefutation(circuit_, assumptions_.size(), ticks_);
    Enter(context_.options.refute_inputs ? Stage::kRefutation : Stage::kRetired);
    return Outcome::kUnknown;
  }

  Outcome RefuteBlock() {
    if (!refutation_)
      refutation_.emplace(context_, problem_.clauses(), circuit_, assumptions_, offer_.inner);
    if (refutation_->share_done() < 1) {
      const bool is_refuted = refutation_->RefuteNextBlock(ticks_);
      assert(is_refuted);
      if (!is_refuted) Enter(Stage::kRetired);
    }
    if (refutation_->share_done() < 1) return Outcome::kUnknown;
    if (assumptions_.empty()) return Outcome::kUnsatisfiable;
    failed_ = {.indices = std::vector<size_t>(assumptions_.size()),
               .lemma = refutation_->TakeConclusion()};
    std::iota(failed_.indices.begin(), failed_.indices.end(), 0);
    StartOver();
    return Outcome::kAssumptionsFail;
  }

  Context& context_;
  Simplifier& simplifier_;
  const ProblemModel& problem_ = simplifier_.problem();
  std::vector<Lineral> assumptions_;
  Trial trial_;
  Stage stage_ = Stage::kAnalysis;
  Ticks ticks_ = 0;
  Ticks stage_start_ = 0;

  Circuit circuit_;
  std::optional<ModelSearch> models_;
  RefutationOffer offer_;
  std::optional<Refutation> refutation_;
  Assignment model_;
  FailedAssumptions failed_;
};

}  // namespace
}  // namespace xnfkit::solver::enumerator

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeEnumerator(Context& context, Simplifier& simplifier) {
  return std::make_unique<enumerator::Enumerator>(context, simplifier);
}

}  // namespace xnfkit::solver
