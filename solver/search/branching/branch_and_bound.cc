#include "solver/search/branching/branch_and_bound.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "solver/search/branching/information_tree.h"
#include "solver/search/branching/tree_searcher.h"
#include "solver/search/branching/weight_tree.h"

namespace xnfkit::solver::branching {
namespace {

constexpr Cost kCutBudgetByTerms{.fixed = 1'000'000, .per_item = 20'000};
// Later branches have more atoms false, so the work left can be this many times overstated.
constexpr double kMostOverstated = 16;
// After this part of its planned price, a tree's own pace says more.
constexpr double kSampledShare = 1.0 / 256;

class RowSearcher final : public TreeSearcher {
 public:
  RowSearcher(Context& context, Simplifier& simplifier) : TreeSearcher(context, simplifier, 1) {}

  std::string_view name() const override { return "branching"; }
  bool SplitsWell() const override { return HasLastTree(); }

 private:
  void StudyRows() override;
  Outlook AssessTree(Weight most) const override;
  std::unique_ptr<Tree> Plant(const Quest& quest) override {
    return std::make_unique<WeightTree>(context_, quest);
  }

  // The problem is this one bound and these rows, and parities are the larger part of those.
  bool is_all_parities_ = false;
};

void RowSearcher::StudyRows() {
  // A clause of negated terms can only close nodes.
  const auto is_branched_on = [](const Row& row) {
    return row.is_clause() && !std::ranges::all_of(row.literals, IsNegated);
  };
  is_all_parities_ =
      rows_->are_complete &&
      std::cmp_less_equal(std::ranges::count_if(rows_->list, is_branched_on), parities_) &&
      std::ranges::all_of(problem_.limits(),
                          [this](const CountLimit& limit) { return limit.count == count_; });
  if (!context_.options.disjoint_cuts) return;
  Interruption interruption(context_, kCutBudgetByTerms(count_->terms.size()));
  context_.statistics.disjoint_cuts += AddDisjointCuts(*rows_, interruption);
  ticks_ += interruption.spent();
}

// Under a limit it is parities that an engine cannot cope with.
Outlook RowSearcher::AssessTree(Weight most) const {
  const bool sees_enough = parities_ > 0 && !WaitsForTester();
  Outlook outlook{.prior = sees_enough ? 1 : Outlook::kLongShot,
                  .outdoes_counters = sees_enough && is_all_parities_};
  if (!HasTreeFor(most) || tree_->ShareDone() == 0) return outlook;
  outlook.least = TicksLeftInTree() / kMostOverstated;
  if (sees_enough && HasLastTree()) outlook.likely = TicksLeftInTree() + 1;
  return outlook;
}

// It does not split well: each half is planned anew, which on two threads doubled the nodes.
class SetSearcher final : public TreeSearcher {
 public:
  SetSearcher(Context& context, Simplifier& simplifier)
      : TreeSearcher(context, simplifier, Outlook::kLongShot) {
    uses_gaps_ = true;
  }

  std::string_view name() const override { return "sets"; }
  Outlook Assess() override;

 private:
  Outlook AssessTree(Weight most) const override;
  std::unique_ptr<Tree> Plant(const Quest& quest) override;

  // The last that it was asked about.
  std::shared_ptr<const Count> seen_count_;
  bool suits_count_ = false;
  double planned_price_ = 0;
};

Outlook SetSearcher::Assess() {
  if (Demand demand = CurrentDemand(); demand.count != seen_count_) {
    seen_count_ = std::move(demand.count);
    suits_count_ = seen_count_ && !seen_count_->terms.empty() && seen_count_->HasEqualWeights();
  }
  return suits_count_ ? TreeSearcher::Assess() : Outlook{.prior = 0};
}

// The size of such a tree is known beforehand. For a goal the price is that of the next floor.
Outlook SetSearcher::AssessTree(Weight most) const {
  if (parities_ == 0 || !AreFewEnoughToSolve(*rows_, parities_)) return {.prior = 0};
  Ticks setup = 0;
  double price = planned_price_;
  if (!HasTreeFor(most)) {
    const size_t terms = count_->terms.size();
    setup = PriceOfSolving(terms, parities_);
    price = static_cast<double>(setup) + GuessPriceOfSets(terms, parities_, OnesInNextTree(most));
  } else if (tree_->ShareDone() > 0 && static_cast<double>(tree_ticks_) > kSampledShare * price) {
    price = TicksLeftInTree();
  }
  if (price >= kEndless) return {.prior = 0};
  if (gaps_) price += static_cast<double>(gaps_->PriceOfProof());
  if (WaitsForTester()) return {.prior = Outlook::kLongShot, .setup = setup, .least = price};
  return {.setup = setup, .least = price + 1, .likely = price + 1};
}

std::unique_ptr<Tree> SetSearcher::Plant(const Quest& quest) {
  Interruption interruption(context_);
  std::optional<SetPlan> plan = PlanSets(quest, interruption);
  ticks_ += interruption.spent();
  if (!plan) return nullptr;
  planned_price_ = plan->price;
  return std::make_unique<InformationTree>(context_, quest, *std::move(plan));
}

}  // namespace
}  // namespace xnfkit::solver::branching

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeBranchAndBound(Context& context, Simplifier& simplifier,
                                             Branching branching) {
  if (branching == Branching::kOnRows)
    return std::make_unique<branching::RowSearcher>(context, simplifier);
  return std::make_unique<branching::SetSearcher>(context, simplifier);
}

}  // namespace xnfkit::solver
