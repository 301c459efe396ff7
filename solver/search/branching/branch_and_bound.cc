#include "solver/search/branching/branch_and_bound.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "formats/linerals.h"
#include "solver/core/cube_tree.h"
#include "solver/search/boolean/boolean_engine.h"
#include "solver/search/branching/costs.h"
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

class BranchAndBound final : public Searcher {
 public:
  BranchAndBound(Context& context, Simplifier& simplifier)
      : context_(context), simplifier_(simplifier) {}

  std::string_view name() const override { return "branch and bound"; }
  Outlook Assess() override;
  SearchProgress progress() const override;

  Outcome Search(Ticks budget) override;
  Assignment Model() const override;
  const FailedAssumptions& failed_assumptions() const override { return failed_; }

  void Assume(std::span<const Lineral> assumptions) override;
  void AddClause(ClauseId id, ClauseView clause) override {
    if (tester_) tester_->AddClause(id, clause);
    // A counter says nothing new.
    if (rows_ && !context_.variables.HasDefined(context_.variables.ToOuter(clause))) DropRows();
  }
  void Forget(std::span<const ClauseId> ids) override {
    if (tester_) tester_->Forget(ids);
    DropRows();
  }
  void Reorder() override {
    if (tester_) tester_->Reorder();
  }
  Findings TakeFindings() override;
  std::optional<Lineral> SuggestSplit() override;
  // A tree that only raises a floor says nothing about how the last one splits.
  bool SplitsWell() const override { return tree_ && tree_->most() == CurrentDemand().most; }

 private:
  // What the problem now asks: null, or a count and the most that it may be.
  struct Demand {
    std::shared_ptr<const Count> count;
    Weight most = 0;
  };
  Demand CurrentDemand() const;
  bool IsGuardOfGoal(const Lineral& assumption) const;
  Outlook AssessTree(Weight most) const;
  double TicksLeftInTree() const;

  void DropTree();
  void DropRows();
  bool DoRowsFitAssumptions() const;
  void ListRows(const Demand& demand);
  bool DoesTreeFit(Weight most) const;
  void PlantTree(Weight most);
  Outcome TestProposal(Ticks budget);
  Outcome Conclude(Weight most);

  Context& context_;
  ProofLog& proof_ = context_.proof;
  Simplifier& simplifier_;
  const ProblemModel& problem_ = simplifier_.problem();
  std::vector<Lineral> assumptions_;
  // Without the guard of a goal's limit, which changes with each model while the tree stays.
  std::vector<Lineral> assumed_;
  // They contradict each other or the units, as any searcher will see.
  bool is_pointless_ = false;
  Trial trial_;
  Ticks ticks_ = 0;

  std::shared_ptr<const Count> count_;
  std::optional<Rows> rows_;
  bool has_parities_ = false;
  std::optional<WeightTree> tree_;
  Ticks tree_ticks_ = 0;

  // For a goal: by how much the next tree is to raise the floor, the size of the last, and its
  // result.
  Weight rise_ = 0;
  uint64_t last_nodes_ = 0;
  std::optional<CountFloor> floor_;

  // It completes a proposal to a model, or gives a clause that says why there is none.
  std::unique_ptr<Searcher> tester_;
  Ticks test_ticks_ = 0;
  FailedAssumptions failed_;
};

BranchAndBound::Demand BranchAndBound::CurrentDemand() const {
  if (const CountLimit* limit = problem_.MainLimit(assumptions_))
    return {limit->count, limit->most};
  if (problem_.goal()) return {problem_.goal()->count, problem_.goal()->count->total};
  return {};
}

bool BranchAndBound::IsGuardOfGoal(const Lineral& assumption) const {
  return context_.variables.HasDefinedInner(assumption);
}

Outlook BranchAndBound::Assess() {
  const Demand demand = CurrentDemand();
  if (is_pointless_ || (problem_.goal() && problem_.goal()->is_probe)) return {.prior = 0};
  Outlook outlook;
  const Ticks price_of_rows = cost::kFindRowsByClause * problem_.size();
  if (!demand.count) {
    if (simplifier_.PriceOfLimit() == 0) return {.prior = 0};
    outlook = trial_.Before(simplifier_.PriceOfLimit());
  } else if (demand.count != count_) {
    outlook.setup = price_of_rows;
  } else {
    outlook = rows_ ? AssessTree(demand.most) : trial_.Before(price_of_rows);
  }
  outlook.knows_limits = true;
  return outlook;
}

// Under a limit it is parities that an engine cannot cope with. A search that mostly waits for the
// tester sees too little of the problem.
Outlook BranchAndBound::AssessTree(Weight most) const {
  const bool sees_enough = has_parities_ && 2 * test_ticks_ <= ticks_;
  Outlook outlook{.prior = sees_enough ? 1 : Outlook::kLongShot};
  if (!tree_ || !DoesTreeFit(most) || tree_->ShareDone() == 0) return outlook;
  outlook.least = TicksLeftInTree() / kMostOverstated;
  if (sees_enough && tree_->most() == most)
    outlook.likely = TicksLeftInTree() / kUsuallyOverstated + 1;
  return outlook;
}

double BranchAndBound::TicksLeftInTree() const {
  return static_cast<double>(tree_ticks_) * (1 / tree_->ShareDone() - 1);
}

SearchProgress BranchAndBound::progress() const {
  SearchProgress progress{.ticks = ticks_};
  if (tree_ && tree_->ShareDone() > 0 && tree_->most() == CurrentDemand().most)
    progress.forecast = {.share_done = tree_->ShareDone(), .ticks_left = TicksLeftInTree()};
  return progress;
}

void BranchAndBound::Assume(std::span<const Lineral> assumptions) {
  assumptions_.assign(assumptions.begin(), assumptions.end());
  std::vector<Lineral> assumed;
  is_pointless_ = false;
  for (const Lineral& assumption : assumptions) {
    is_pointless_ = is_pointless_ || (assumption.variables.empty() && !assumption.negated);
    if (!assumption.variables.empty() && !IsGuardOfGoal(assumption)) assumed.push_back(assumption);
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
  Interruption for_rows(context_, kRowBudgetBySize(problem_.size()));
  rows_ = FindRows(problem_, *count_, assumed_, for_rows);
  ticks_ += for_rows.spent();
  if (!rows_) return;
  has_parities_ = std::ranges::count(rows_->list, Row::Kind::kParity, &Row::kind) > 0;
  trial_.NoteResult(has_parities_);
  if (!context_.options.disjoint_cuts) return;
  Interruption for_cuts(context_, kCutBudgetByTerms(count_->terms.size()));
  context_.statistics.disjoint_cuts += AddDisjointCuts(*rows_, for_cuts);
  ticks_ += for_cuts.spent();
}

bool BranchAndBound::DoesTreeFit(Weight most) const {
  return tree_->most() == most ||
         (problem_.goal() && tree_->most() < most && tree_->most() >= problem_.goal()->floor.least);
}

// For a goal the trees grow from the floor, so that each raises it, and the first model is light.
void BranchAndBound::PlantTree(Weight most) {
  DropTree();
  if (problem_.goal()) {
    const Weight lightest = std::ranges::min(count_->weights);
    rise_ = std::clamp(rise_, lightest, count_->total);
    const Weight next = problem_.goal()->floor.least + rise_ - 1;
    if (next < most && most - next > lightest) most = next;
  }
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
  tree_.emplace(context_, *rows_, *count_, most, given);
  tree_ticks_ = 0;
  ticks_ += cost::kAssumeTerm * rows_->searched_atoms();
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
  if (!tree_ || !DoesTreeFit(demand.most)) PlantTree(demand.most);
  const Ticks start = ticks_;
  Outcome outcome = Outcome::kUnknown;
  while (tree_ && outcome == Outcome::kUnknown && ticks_ - start < budget &&
         !context_.OutOfConflicts()) {
    const Ticks before = ticks_;
    Interruption interruption(context_, budget - (ticks_ - start));
    const WeightTree::State state = tree_->Search(interruption);
    ticks_ += interruption.spent();
    if (state == WeightTree::State::kClosed) return Conclude(demand.most);
    if (state == WeightTree::State::kProposal) outcome = TestProposal(budget);
    tree_ticks_ += ticks_ - before;
    if (interruption.happened() || context_.Interrupted()) break;
  }
  return outcome;
}

Outcome BranchAndBound::TestProposal(Ticks budget) {
  if (!tester_) {
    tester_ = MakeBooleanEngine(context_, problem_, /*incremental=*/true);
    ticks_ += cost::kBuildTesterByClause * problem_.clause_count();
  }
  if (!tester_) return Outcome::kUnknown;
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
  const Ticks start = tester_->progress().ticks;
  tester_->Assume(values);
  const Outcome outcome = tester_->Search(budget);
  const Ticks used = tester_->progress().ticks - start + cost::kAssumeTerm * values.size();
  ticks_ += used;
  test_ticks_ += outcome == Outcome::kSatisfiable ? 0 : used;
  if (outcome != Outcome::kAssumptionsFail) return outcome;

  const FailedAssumptions& failed = tester_->failed_assumptions();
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
  Assignment values = tester_->Model();
  for (const Lineral& assumption : assumptions_) {
    if (IsGuardOfGoal(assumption)) values[assumption.variables[0]] = !assumption.negated;
  }
  return values;
}

Outcome BranchAndBound::Conclude(Weight most) {
  const ClauseId lemma = tree_->Conclude();
  const Definition within = tree_->log().within();
  const Weight refuted = tree_->most();
  const uint64_t nodes = tree_->nodes();
  tree_.reset();
  if (refuted < most) {
    floor_ = {refuted + 1, within.variable, within.id, lemma};
    rise_ = nodes <= kSlowGrowth * std::exchange(last_nodes_, nodes) ? 2 * rise_ : rise_ / 2;
    return Outcome::kUnknown;
  }
  std::vector<ClauseId> hints = {lemma};
  if (proof_.is_written()) {
    // Without a limit, the tree has allowed the count's total.
    const CountLimit* limit = problem_.MainLimit(assumptions_);
    Clause implication = limit != nullptr ? limit->Unless(context_) : Clause();
    implication.Add(within.holds());
    TreeStep step(implication);
    step.Add(step.CiteConverse(within.id));
    if (limit != nullptr) step.AddProved(limit->premise);
    step.Close();
    hints.insert(hints.begin(), step.Log(proof_));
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
  Findings findings = tester_ ? tester_->TakeFindings() : Findings();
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

std::unique_ptr<Searcher> MakeBranchAndBound(Context& context, Simplifier& simplifier) {
  return std::make_unique<branching::BranchAndBound>(context, simplifier);
}

}  // namespace xnfkit::solver
