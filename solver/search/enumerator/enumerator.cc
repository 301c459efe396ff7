#include "solver/search/enumerator/enumerator.h"

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>

#include "common/log.h"
#include "solver/search/enumerator/costs.h"
#include "solver/search/enumerator/model_search.h"
#include "solver/search/enumerator/refutation.h"

namespace xnfkit::solver::enumerator {
namespace {

// The searches count as having done this much at the start, about what building them takes.
constexpr double kHeadStart = 15e6;
// Most formulas are no such circuits, so looking may take one part in so many of the work. A small
// formula is looked at before anything else.
constexpr Ticks kWorkPerAnalysis = 100;
constexpr Ticks kSmallAnalysis = 1'500'000;
// The proof starts when the searches have spent a part of its price, most of which is checking.
// They might have been about to finish, so that part grows with what there is to lose. At three
// quarters, a verified answer takes at worst twice as long as by the better way.
constexpr double kLeastWait = 0.0625;
constexpr double kMostWait = 0.75;
constexpr double kPriceOfWholeWait = 4e10;
constexpr Ticks kLeastTurn = 100'000;
constexpr Ticks kLongestTurn = 50'000'000;
// Dearer work is not worth a thread of its own.
constexpr double kNearTicks = 2e10;

class Enumerator final : public Specialist {
 public:
  Enumerator(Context& context, const ProblemModel& problem)
      : context_(context),
        problem_(problem),
        analysis_ticks_(cost::kAnalyzeClause * problem.clause_count()) {}

  // The search for a model ends when the others have spent as much as it takes, and its share grows
  // towards that point. So it costs little where they are much quicker, and at worst half the time.
  Ticks Claim(Ticks others) const override {
    const double spent = static_cast<double>(others) + kHeadStart;
    switch (stage_) {
      case Stage::kAnalysis:
        return analysis_ticks_ <= kSmallAnalysis + others / kWorkPerAnalysis ? kLeastTurn : 0;
      case Stage::kModels: {
        const double due = spent * spent / models_->price() - static_cast<double>(models_->ticks());
        return due < kLeastTurn ? 0 : static_cast<Ticks>(std::min<double>(due, kLongestTurn));
      }
      case Stage::kRefutation: {
        const double wait = std::clamp(offer_.ticks / kPriceOfWholeWait, kLeastWait, kMostWait);
        return spent >= wait * offer_.ticks ? kLongestTurn : 0;
      }
      case Stage::kRetired:
        break;
    }
    return 0;
  }

  bool IsNearAnAnswer() const override {
    return (stage_ == Stage::kModels && models_->price() <= kNearTicks) ||
           (stage_ == Stage::kRefutation && offer_.ticks <= kNearTicks);
  }

  Outcome Search(Ticks budget) override {
    const Stage stage = stage_;
    if (stage == Stage::kAnalysis) Analyze();
    for (Ticks left = budget; stage_ == stage && left > 0;) {
      const Ticks slice = std::min(left, kTicksBetweenPolls);
      left -= slice;
      const Outcome outcome = stage == Stage::kModels ? TryBlocks(slice) : RefuteBlocks(slice);
      if (outcome != Outcome::kUnknown) return outcome;
      if (context_.Interrupted()) break;
    }
    return Outcome::kUnknown;
  }

  Assignment Model() const override { return model_; }
  Findings TakeFindings() override { return {}; }

 private:
  enum class Stage { kAnalysis, kModels, kRefutation, kRetired };

  void Analyze() {
    std::optional<Circuit> circuit = FindCircuit(problem_, SuggestedInputs());
    stage_ = circuit ? Stage::kModels : Stage::kRetired;
    if (!circuit) return;
    circuit_ = *std::move(circuit);
    context_.statistics.enumerator_inputs = circuit_.input_count;
    LogInfo("{} inputs determine the rest, through {} gates", circuit_.input_count,
            circuit_.products.size());
    models_ = std::make_unique<ModelSearch>(circuit_);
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

  Outcome TryBlocks(Ticks budget) {
    if (std::optional<Assignment> model = models_->TryBlocks(budget, context_.statistics)) {
      model_ = *std::move(model);
      stage_ = Stage::kRetired;
      return Outcome::kSatisfiable;
    }
    if (models_->is_exhausted()) OfferRefutation();
    return Outcome::kUnknown;
  }

  void OfferRefutation() {
    LogInfo("no value of the inputs is a model; that is yet to be proved");
    stage_ = context_.options.refute_inputs ? Stage::kRefutation : Stage::kRetired;
    if (stage_ == Stage::kRefutation) offer_ = CheapestRefutation(circuit_);
  }

  Outcome RefuteBlocks(Ticks budget) {
    if (!refutation_) refutation_.emplace(context_, circuit_, offer_.inner);
    for (Ticks ticks = 0; stage_ == Stage::kRefutation && ticks < budget;) {
      const bool is_refuted = refutation_->RefuteNextBlock(ticks);
      assert(is_refuted);
      if (!is_refuted) stage_ = Stage::kRetired;
      if (refutation_->is_finished()) return Outcome::kUnsatisfiable;
    }
    return Outcome::kUnknown;
  }

  Context& context_;
  const ProblemModel& problem_;
  const Ticks analysis_ticks_;
  Stage stage_ = Stage::kAnalysis;
  Circuit circuit_;
  std::unique_ptr<ModelSearch> models_;
  Assignment model_;
  RefutationOffer offer_;
  std::optional<Refutation> refutation_;
};

}  // namespace
}  // namespace xnfkit::solver::enumerator

namespace xnfkit::solver {

std::unique_ptr<Specialist> MakeEnumerator(Context& context, const ProblemModel& problem) {
  return std::make_unique<enumerator::Enumerator>(context, problem);
}

}  // namespace xnfkit::solver
