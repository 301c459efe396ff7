#include "solver/search/branching/branch_and_bound.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "formats/linerals.h"
#include "solver/core/cube_tree.h"
#include "solver/search/boolean/proposer.h"
#include "solver/search/branching/costs.h"
#include "solver/search/branching/information_tree.h"
#include "solver/search/branching/parity_gap.h"
#include "solver/search/branching/weight_tree.h"
#include "solver/search/trial.h"

namespace xnfkit::solver::branching {
namespace {

constexpr Cost kRowBudgetBySize{.fixed = 10'000'000, .per_item = 1000};
constexpr Cost kCutBudgetByTerms{.fixed = 1'000'000, .per_item = 20'000};
// Later branches have more atoms false, so the work left can be this many times overstated.
constexpr double kMostOverstated = 16;
constexpr double kUsuallyOverstated = 2;
// A floor is raised in ever larger steps while a tree has at most this many times the last's nodes.
constexpr uint64_t kSlowGrowth = 2;
// After this part of its planned price, a tree's own pace says more.
constexpr double kSampledShare = 1.0 / 256;

class BranchAndBound final : public Proposer {
 public:
  BranchAndBound(Context& context, Simplifier& simplifier, Branching branching)
      : Proposer(context, simplifier.problem()),
        simplifier_(simplifier),
        uses_sets_(branching == Branching::kOnInformationSets) {}

  std::string_view name() const override {
    return uses_sets_ ? "information sets" : "branch and bound";
  }
  Outlook Assess() override;
  SearchProgress progress() const override;

  Outcome Search(Ticks budget) override;
  Assignment Model() const override;
  const FailedAssumptions& failed_assumptions() const override { return failed_; }

  void Assume(std::span<const Lineral> assumptions) override;
  void AddClause(ClauseId id, ClauseView clause) override {
    Proposer::AddClause(id, clause);
    for (const LineralView lineral : clause) {
      // A counter says nothing new.
      if (!rows_ || context_.variables.HasDefinedInner(lineral)) return;
    }
    DropRows();
  }
  void Forget(std::span<const ClauseId> ids) override {
    Proposer::Forget(ids);
    DropRows();
  }
  Findings TakeFindings() override;
  std::optional<Lineral> SuggestSplit() override;
  // A tree that only raises a floor says nothing about how the last one splits. Information sets
  // are planned anew for each half, which on two threads doubled the nodes.
  bool SplitsWell() const override {
    return !uses_sets_ && tree_ && tree_most_ == CurrentDemand().most;
  }

 private:
  // What the problem now asks: null, or a count and the most that it may be.
  struct Demand {
    std::shared_ptr<const Count> count;
    Weight most = 0;
  };
  Demand CurrentDemand() const;
  // Such a search sees too little of the problem to promise anything.
  bool WaitsForTester() const { return 2 * test_ticks_ > ticks_; }
  Outlook AssessTree(Weight most) const;
  Outlook AssessSets(Weight most) const;
  double TicksLeftInTree() const;

  void DropTree();
  void DropRows();
  bool DoRowsFitAssumptions() const;
  void ListRows(const Demand& demand);
  bool DoesTreeFit(Weight most) const;
  Weight BelowGap(Weight most) const { return gaps_ && uses_gaps_ ? gaps_->Lower(most) : most; }
  Weight NextLimit(Weight most) const;
  void PlantTree(Weight most);
  std::unique_ptr<Tree> PlantSets(const Quest& quest);
  Outcome TestProposal(Ticks budget);
  Outcome Conclude(Weight most);
  void BridgeGap(Definition& within, ClauseId& lemma);

  ProofLog& proof_ = context_.proof;
  Simplifier& simplifier_;
  const bool uses_sets_;
  std::vector<Lineral> assumptions_;
  // Without the one defined variable among them: the guard of a goal's limit, which changes with
  // each model while the tree stays.
  std::vector<Lineral> assumed_;
  // They contradict each other or the units, as any searcher will see.
  bool is_pointless_ = false;
  Trial trial_;

  std::shared_ptr<const Count> count_;
  Weight lightest_ = 0;
  bool are_weights_equal_ = false;
  std::optional<ParityGaps> gaps_;
  // They are used once a tree has cost as much as their proof.
  bool uses_gaps_ = uses_sets_;
  std::optional<Rows> rows_;
  size_t parities_ = 0;
  std::unique_ptr<Tree> tree_;
  // What the tree is to refute. Its own limit may be below that by a gap.
  Weight tree_most_ = 0;
  Ticks tree_ticks_ = 0;
  // For a tree of information sets.
  double planned_price_ = 0;

  // For a goal: by how much the next tree is to raise the floor, the size of the last, and its
  // result.
  Weight rise_ = 0;
  uint64_t last_nodes_ = 0;
  std::optional<CountFloor> floor_;

  // On proposals that gave no model.
  Ticks test_ticks_ = 0;
  FailedAssumptions failed_;
};

BranchAndBound::Demand BranchAndBound::CurrentDemand() const {
  if (const CountLimit* limit = problem_.MainLimit(assumptions_))
    return {limit->count, limit->most};
  if (problem_.goal()) return {problem_.goal()->count, problem_.goal()->count->total};
  return {};
}

Outlook BranchAndBound::Assess() {
  const Demand demand = CurrentDemand();
  if (is_pointless_ || (problem_.goal() && problem_.goal()->is_probe)) return {.prior = 0};
  if (uses_sets_ && (!demand.count || (demand.count == count_ && !are_weights_equal_)))
    return {.prior = 0};
  Outlook outlook;
  const Ticks price_of_rows = cost::kFindRowsByClause * problem_.size();
  if (!demand.count) {
    if (simplifier_.PriceOfLimit() == 0) return {.prior = 0};
    outlook = trial_.Before(simplifier_.PriceOfLimit());
  } else if (demand.count != count_) {
    outlook = {.prior = uses_sets_ ? Outlook::kLongShot : 1, .setup = price_of_rows};
  } else if (!rows_) {
    outlook = trial_.Before(price_of_rows);
  } else {
    outlook = uses_sets_ ? AssessSets(demand.most) : AssessTree(demand.most);
  }
  outlook.knows_limits = true;
  return outlook;
}

// Under a limit it is parities that an engine cannot cope with.
Outlook BranchAndBound::AssessTree(Weight most) const {
  const bool sees_enough = parities_ > 0 && !WaitsForTester();
  Outlook outlook{.prior = sees_enough ? 1 : Outlook::kLongShot};
  outlook.outdoes_counters = sees_enough && rows_->are_complete;
  if (!tree_ || !DoesTreeFit(most) || tree_->ShareDone() == 0) return outlook;
  outlook.least = TicksLeftInTree() / kMostOverstated;
  if (sees_enough && tree_most_ == most)
    outlook.likely = TicksLeftInTree() / kUsuallyOverstated + 1;
  return outlook;
}

// The size of such a tree is known beforehand. For a goal the price is that of the next floor.
Outlook BranchAndBound::AssessSets(Weight most) const {
  if (parities_ == 0 || !AreFewEnoughToSolve(*rows_, parities_)) return {.prior = 0};
  Ticks setup = 0;
  double price = planned_price_;
  if (!tree_ || !DoesTreeFit(most)) {
    const size_t terms = count_->terms.size();
    setup = PriceOfSolving(terms, parities_);
    price = static_cast<double>(setup) +
            GuessPriceOfSets(terms, parities_, BelowGap(NextLimit(most)) / lightest_);
  } else if (tree_->ShareDone() > 0 && static_cast<double>(tree_ticks_) > kSampledShare * price) {
    price = TicksLeftInTree();
  }
  if (price >= kEndless) return {.prior = 0};
  if (WaitsForTester()) return {.prior = Outlook::kLongShot, .setup = setup, .least = price};
  return {.setup = setup, .least = price + 1, .likely = price + 1};
}

double BranchAndBound::TicksLeftInTree() const {
  return static_cast<double>(tree_ticks_) * (1 / tree_->ShareDone() - 1);
}

SearchProgress BranchAndBound::progress() const {
  SearchProgress progress{.ticks = ticks_};
  if (tree_ && tree_->ShareDone() > 0 && tree_most_ == CurrentDemand().most)
    progress.forecast = {.share_done = tree_->ShareDone(), .ticks_left = TicksLeftInTree()};
  return progress;
}

void BranchAndBound::Assume(std::span<const Lineral> assumptions) {
  assumptions_.assign(assumptions.begin(), assumptions.end());
  std::vector<Lineral> assumed;
  is_pointless_ = false;
  for (const Lineral& assumption : assumptions) {
    is_pointless_ = is_pointless_ || (assumption.variables.empty() && !assumption.negated);
    if (!assumption.variables.empty() && !context_.variables.HasDefinedInner(assumption))
      assumed.push_back(assumption);
  }
  if (assumed == assumed_) return;
  assumed_ = std::move(assumed);
  DropTree();
  rise_ = last_nodes_ = 0;
  if (rows_ && !DoRowsFitAssumptions()) DropRows();
}

void BranchAndBound::DropTree() {
  if (tree_) tree_->log().Abandon();
  tree_.reset();
}

void BranchAndBound::DropRows() {
  DropTree();
  if (!rows_) return;
  for (const Row& row : rows_->list) {
    if (row.id != 0) proof_.Delete(row.id);
  }
  rows_.reset();
}

// The atoms of weight 0 are exactly the assumptions that are no terms.
bool BranchAndBound::DoRowsFitAssumptions() const {
  FlatHashSet<Atom> others;
  for (const Lineral& assumption : assumed_) {
    const std::optional<Literal> literal = rows_->FindSearched(assumption);
    if (!literal) return false;
    if (AtomOf(*literal) >= count_->terms.size()) others.insert(AtomOf(*literal));
  }
  return count_->terms.size() + others.size() == rows_->searched_atoms();
}

void BranchAndBound::ListRows(const Demand& demand) {
  DropRows();
  if (demand.count != count_) rise_ = last_nodes_ = 0;
  count_ = demand.count;
  lightest_ = count_->weights.empty() ? 1 : std::ranges::min(count_->weights);
  are_weights_equal_ = !count_->weights.empty() && count_->HasEqualWeights();
  gaps_ = context_.options.parity_gaps ? ParityGaps::Of(problem_, *count_) : std::nullopt;
  if (uses_sets_ && !are_weights_equal_) return;
  Interruption for_rows(context_, kRowBudgetBySize(problem_.size()));
  rows_ = FindRows(problem_, context_.variables, *count_, assumed_, for_rows);
  ticks_ += for_rows.spent();
  if (!rows_) return;
  parities_ = std::ranges::count(rows_->list, Row::Kind::kParity, &Row::kind);
  trial_.NoteResult(parities_ > 0);
  if (uses_sets_ || !context_.options.disjoint_cuts) return;
  Interruption for_cuts(context_, kCutBudgetByTerms(count_->terms.size()));
  context_.statistics.disjoint_cuts += AddDisjointCuts(*rows_, for_cuts);
  ticks_ += for_cuts.spent();
}

bool BranchAndBound::DoesTreeFit(Weight most) const {
  return tree_most_ == most ||
         (problem_.goal() && tree_most_ < most && tree_most_ >= problem_.goal()->floor.least);
}

// For a goal the trees grow from the floor, so that each raises it, and the first model is light.
Weight BranchAndBound::NextLimit(Weight most) const {
  if (!problem_.goal()) return most;
  Weight next = problem_.goal()->floor.least + std::clamp(rise_, lightest_, count_->total) - 1;
  // A gap above it comes for free.
  if (next < most && BelowGap(next + lightest_) <= next) next += lightest_;
  return next < most && most - next > lightest_ ? next : most;
}

void BranchAndBound::PlantTree(Weight most) {
  DropTree();
  std::vector<Literal> given;
  for (Atom atom{0}; atom < rows_->searched_atoms(); ++atom) {
    if (const std::optional<bool> value = problem_.ValueOf(rows_->linerals[atom]))
      given.push_back(LiteralOf(atom, !*value));
  }
  for (const Lineral& assumption : assumed_) given.push_back(*rows_->FindSearched(assumption));
  std::ranges::sort(given);
  given.erase(std::unique(given.begin(), given.end()), given.end());
  is_pointless_ = std::ranges::adjacent_find(given, {}, AtomOf) != given.end();
  if (is_pointless_) return;
  tree_most_ = NextLimit(most);
  const Quest quest{*rows_, *count_, BelowGap(tree_most_), std::move(given)};
  tree_ = uses_sets_ ? PlantSets(quest) : std::make_unique<WeightTree>(context_, quest);
  tree_ticks_ = 0;
  ticks_ += cost::kAssumeTerm * rows_->searched_atoms();
}

// Null if it is interrupted.
std::unique_ptr<Tree> BranchAndBound::PlantSets(const Quest& quest) {
  Interruption interruption(context_);
  std::optional<SetPlan> plan = PlanSets(quest, interruption);
  ticks_ += interruption.spent();
  if (!plan) return nullptr;
  planned_price_ = plan->price;
  return std::make_unique<InformationTree>(context_, quest, *std::move(plan));
}

Outcome BranchAndBound::Search(Ticks budget) {
  const Demand demand = CurrentDemand();
  if (!demand.count) {
    trial_.NoteResult(simplifier_.UpdateLimit(assumptions_, ticks_) != nullptr);
    return Outcome::kUnknown;
  }
  if (!rows_ || demand.count != count_) {
    ListRows(demand);
    return Outcome::kUnknown;
  }
  if (!tree_ || !DoesTreeFit(demand.most)) {
    PlantTree(demand.most);
    // The plan may be much dearer than the guess that won this turn.
    if (uses_sets_) return Outcome::kUnknown;
  }
  const Ticks start = ticks_;
  Outcome outcome = Outcome::kUnknown;
  while (tree_ && outcome == Outcome::kUnknown && ticks_ - start < budget &&
         !context_.OutOfConflicts()) {
    const Ticks before = ticks_;
    Interruption interruption(context_, budget - (ticks_ - start));
    const Tree::State state = tree_->Search(interruption);
    ticks_ += interruption.spent();
    if (state == Tree::State::kClosed) return Conclude(demand.most);
    if (state == Tree::State::kProposal) outcome = TestProposal(budget);
    tree_ticks_ += ticks_ - before;
    if (interruption.happened() || context_.Interrupted()) break;
  }
  if (outcome != Outcome::kUnknown) return outcome;
  if (tree_ && gaps_ && !uses_gaps_ && tree_ticks_ > gaps_->PriceOfProof()) {
    uses_gaps_ = true;
    if (BelowGap(tree_most_) < tree_most_) DropTree();
  }
  return Outcome::kUnknown;
}

Outcome BranchAndBound::TestProposal(Ticks budget) {
  if (!BuildTester()) return Outcome::kUnknown;
  ++context_.statistics.branching_proposals;
  std::vector<Literal> proposal;
  for (const Lineral& assumption : assumed_) proposal.push_back(*rows_->FindSearched(assumption));
  // True terms come first, so that a reason names few false ones.
  for (const bool value : {true, false}) {
    for (Atom atom{0}; atom < count_->terms.size(); ++atom) {
      if (tree_->IsTrue(atom) == value) proposal.push_back(LiteralOf(atom, !value));
    }
  }
  std::vector<Lineral> values;
  values.reserve(proposal.size());
  for (const Literal literal : proposal) values.push_back(CopyOf(rows_->LineralOf(literal)));
  const Ticks start = ticks_;
  const Outcome outcome = Test(values, budget);
  test_ticks_ += outcome == Outcome::kSatisfiable ? 0 : ticks_ - start;
  if (outcome != Outcome::kAssumptionsFail) return outcome;

  const FailedAssumptions& failed = Proposer::failed_assumptions();
  Row reason{.kind = Row::Kind::kClause, .literals = {}, .source = failed.lemma};
  for (const size_t index : failed.indices) reason.literals.push_back(Not(proposal[index]));
  std::ranges::sort(reason.literals);
  reason.literals.erase(std::unique(reason.literals.begin(), reason.literals.end()),
                        reason.literals.end());
  rows_->list.push_back(std::move(reason));
  tree_->Reject();
  return Outcome::kUnknown;
}

Assignment BranchAndBound::Model() const {
  Assignment values = Proposer::Model();
  for (const Lineral& assumption : assumptions_) {
    if (context_.variables.HasDefinedInner(assumption))
      values[assumption.variables[0]] = !assumption.negated;
  }
  return values;
}

// From the tree's own limit to the one that it was to refute.
void BranchAndBound::BridgeGap(Definition& within, ClauseId& lemma) {
  const Definition wide = count_->DefineAtMost(context_, tree_most_);
  const std::array hints = {gaps_->Prove(context_, tree_most_, wide, within), lemma};
  Clause clause = context_.variables.ToOuter(NegationOf(assumed_));
  clause.Add(wide.fails());
  lemma = proof_.AddOuter(clause, hints);
  for (const ClauseId hint : hints) proof_.Delete(hint);
  proof_.Delete(std::exchange(within, wide).id);
  ticks_ += gaps_->PriceOfProof();
}

Outcome BranchAndBound::Conclude(Weight most) {
  ClauseId lemma = tree_->Conclude();
  Definition within = tree_->log().within();
  if (tree_->most() < tree_most_) {
    ++context_.statistics.parity_gaps;
    if (proof_.is_written()) BridgeGap(within, lemma);
  }
  const Weight refuted = tree_most_;
  const uint64_t nodes = tree_->nodes();
  tree_.reset();
  if (refuted < most) {
    floor_ = {refuted + 1, within.variable, within.id, lemma};
    rise_ = std::clamp(rise_, lightest_, count_->total);
    rise_ = nodes <= kSlowGrowth * std::exchange(last_nodes_, nodes) ? 2 * rise_ : rise_ / 2;
    return Outcome::kUnknown;
  }
  std::vector<ClauseId> hints = {lemma};
  if (proof_.is_written()) {
    // Without a limit, the tree has allowed the count's total.
    const LoggedClause is_within =
        ProveFromLimit(context_, problem_.MainLimit(assumptions_), ClauseOf({within.holds()}),
                       [&](TreeStep& step) { step.Add(step.CiteConverse(within.id)); });
    hints.insert(hints.begin(), is_within.id);
  }
  failed_.indices.resize(assumptions_.size());
  std::iota(failed_.indices.begin(), failed_.indices.end(), 0);
  failed_.lemma = proof_.Add(NegationOf(assumptions_), hints);
  if (assumptions_.empty()) return Outcome::kUnsatisfiable;
  for (const ClauseId hint : hints) proof_.Delete(hint);
  proof_.Delete(within.id);
  return Outcome::kAssumptionsFail;
}

Findings BranchAndBound::TakeFindings() {
  Findings findings = Proposer::TakeFindings();
  findings.floor = std::exchange(floor_, std::nullopt);
  return findings;
}

std::optional<Lineral> BranchAndBound::SuggestSplit() {
  const std::optional<Atom> atom = tree_ ? tree_->FirstBranch() : std::nullopt;
  return atom ? std::optional(rows_->linerals[*atom]) : std::nullopt;
}

}  // namespace
}  // namespace xnfkit::solver::branching

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeBranchAndBound(Context& context, Simplifier& simplifier,
                                             Branching branching) {
  return std::make_unique<branching::BranchAndBound>(context, simplifier, branching);
}

}  // namespace xnfkit::solver
