#include "solver/enumerator/enumerator.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>

#include "common/log.h"
#include "solver/enumerator/costs.h"
#include "solver/enumerator/quadratic_filter.h"
#include "solver/enumerator/refutation.h"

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
constexpr Ticks kTicksBetweenPolls = 300'000;
// Dearer work is not worth a thread of its own.
constexpr double kNearTicks = 2e10;

class Enumerator final : public Specialist {
 public:
  Enumerator(Context& context, const RootFormula& root)
      : context_(context),
        root_(root),
        analysis_ticks_(cost::kAnalyzeClause * root.clause_count()) {}

  // The search for a model ends when the others have spent as much as it takes, and its share grows
  // towards that point. So it costs little where they are much quicker, and at worst half the time.
  Ticks Claim(Ticks others) const override {
    const double spent = static_cast<double>(others) + kHeadStart;
    switch (stage_) {
      case Stage::kAnalysis:
        return analysis_ticks_ <= kSmallAnalysis + others / kWorkPerAnalysis ? kLeastTurn : 0;
      case Stage::kModels: {
        const double due = spent * spent / price_ - static_cast<double>(ticks_);
        return due < kLeastTurn ? 0 : static_cast<Ticks>(std::min<double>(due, kLongestTurn));
      }
      case Stage::kRefutation: {
        const double wait = std::clamp(price_ / kPriceOfWholeWait, kLeastWait, kMostWait);
        return spent >= wait * price_ ? kLongestTurn : 0;
      }
      case Stage::kRetired:
        break;
    }
    return 0;
  }

  bool IsNearAnAnswer() const override {
    return (stage_ == Stage::kModels || stage_ == Stage::kRefutation) && price_ <= kNearTicks;
  }

  Outcome Search(Ticks budget) override {
    const Stage stage = stage_;
    if (stage == Stage::kAnalysis) Analyze();
    for (const Ticks end = ticks_ + budget; stage_ == stage && ticks_ < end;) {
      const Ticks poll = std::min(end, ticks_ + kTicksBetweenPolls);
      const Outcome outcome = stage == Stage::kModels ? TryBlocks(poll) : RefuteBlocks(poll);
      if (outcome != Outcome::kUnknown) return outcome;
      if (context_.Interrupted()) break;
    }
    return Outcome::kUnknown;
  }

  Assignment Model() const override { return model_; }
  Findings TakeFindings() override { return {}; }

 private:
  enum class Stage { kAnalysis, kModels, kRefutation, kRetired };

  double BlockCount() const {
    return std::ldexp(1.0, static_cast<int>(simulation_->outer().size()));
  }

  void Analyze() {
    std::optional<Circuit> circuit = FindCircuit(root_, SuggestedInputs());
    stage_ = circuit ? Stage::kModels : Stage::kRetired;
    if (!circuit) return;
    circuit_ = *std::move(circuit);
    context_.statistics.enumerator_inputs = circuit_.input_count;
    LogInfo("{} inputs determine the rest, through {} gates", circuit_.input_count,
            circuit_.products.size());
    const InputMask inner = Block::kPoints - 1;
    simulation_ = std::make_unique<Simulation>(circuit_, inner);
    quadratic_checks_ = QuadraticChecks(circuit_, inner);
    Ticks block_ticks = 0;
    simulation_->Survivors(0, block_ticks);
    const double passing = std::ldexp(double{Block::kPoints}, -std::ssize(quadratic_checks_));
    price_ = BlockCount() * (static_cast<double>(cost::kAdvanceFilter(quadratic_checks_.size())) +
                             std::min(passing, 1.0) * static_cast<double>(block_ticks));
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

  Outcome TryBlocks(Ticks end) {
    if (!filter_) filter_.emplace(*simulation_, quadratic_checks_, ticks_);
    const uint64_t step_count = uint64_t{1} << simulation_->outer().size();
    for (; step_ < step_count && ticks_ < end; ++step_) {
      ++context_.statistics.enumerator_blocks;
      ticks_ += cost::kAdvanceFilter(quadratic_checks_.size());
      if (!filter_->Advance(step_)) continue;
      const Block survivors = simulation_->Survivors(GrayCode(step_), ticks_);
      if (survivors.IsZero()) continue;
      KeepModel(survivors.FirstPoint());
      return Outcome::kSatisfiable;
    }
    // The checks may let more through than the first estimate assumed.
    if (step_ > step_count >> Block::kInputs)
      price_ = BlockCount() * static_cast<double>(ticks_) / static_cast<double>(step_);
    if (step_ == step_count) OfferRefutation();
    return Outcome::kUnknown;
  }

  void KeepModel(uint32_t point) {
    simulation_->EvaluateAll(GrayCode(step_), ticks_);
    for (const Signal signal : circuit_.signals)
      model_.push_back(simulation_->ValueAt(signal, point));
    stage_ = Stage::kRetired;
  }

  void OfferRefutation() {
    LogInfo("no value of the inputs is a model; that is yet to be proved");
    stage_ = context_.options.refute_inputs ? Stage::kRefutation : Stage::kRetired;
    if (stage_ == Stage::kRetired) return;
    const RefutationOffer offer = CheapestRefutation(circuit_);
    refutation_inner_ = offer.inner;
    price_ = offer.ticks;
  }

  Outcome RefuteBlocks(Ticks end) {
    if (!refutation_) refutation_.emplace(context_, circuit_, refutation_inner_);
    while (stage_ == Stage::kRefutation && ticks_ < end) {
      const bool is_refuted = refutation_->RefuteNextBlock(ticks_);
      assert(is_refuted);
      if (!is_refuted) stage_ = Stage::kRetired;
      if (refutation_->is_finished()) return Outcome::kUnsatisfiable;
    }
    return Outcome::kUnknown;
  }

  Context& context_;
  const RootFormula& root_;
  const Ticks analysis_ticks_;
  Stage stage_ = Stage::kAnalysis;
  Ticks ticks_ = 0;
  // Of the whole of the current stage.
  double price_ = 0;
  Circuit circuit_;

  std::unique_ptr<Simulation> simulation_;
  std::vector<Signal> quadratic_checks_;
  std::optional<QuadraticFilter> filter_;
  uint64_t step_ = 0;
  Assignment model_;

  InputMask refutation_inner_ = 0;
  std::optional<Refutation> refutation_;
};

}  // namespace
}  // namespace xnfkit::solver::enumerator

namespace xnfkit::solver {

std::unique_ptr<Specialist> MakeEnumerator(Context& context, const RootFormula& root) {
  return std::make_unique<enumerator::Enumerator>(context, root);
}

}  // namespace xnfkit::solver
