#include "solver/search/branching/tree_searcher.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "formats/linerals.h"
#include "solver/core/cube_tree.h"
#include "solver/search/branching/costs.h"

namespace xnfkit::solver::branching {
namespace {

constexpr Cost kRowBudgetBySize{.fixed = 10'000'000, .per_item = 1000};
// A floor is raised in ever larger steps while a tree has at most this many times the last's nodes.
constexpr uint64_t kSlowGrowth = 2;

}  // namespace

TreeSearcher::Demand TreeSearcher::CurrentDemand() const {
  if (const CountLimit* limit = problem_.MainLimit(assumptions_))
    return {limit->count, limit->most};
  if (problem_.goal()) return {problem_.goal()->count, problem_.goal()->count->total};
  return {};
}

Outlook TreeSearcher::Assess() {
  const Demand demand = CurrentDemand();
  if (is_pointless_ || (problem_.goal() && problem_.goal()->is_probe)) return {.prior = 0};
  Outlook outlook;
  const Ticks price_of_rows = cost::kFindRowsByClause * problem_.size();
  if (!demand.count) {
    if (simplifier_.PriceOfLimit() == 0) return {.prior = 0};
    outlook = trial_.Before(simplifier_.PriceOfLimit());
  } else if (demand.count != count_) {
    outlook = {.prior = first_prior_, .setup = price_of_rows};
  } else if (!rows_) {
    outlook = trial_.Before(price_of_rows);
  } else {
    outlook = AssessTree(demand.most);
  }
  outlook.knows_limits = true;
  return outlook;
}

double TreeSearcher::TicksLeftInTree() const {
  return static_cast<double>(tree_ticks_) * (1 / tree_->ShareDone() - 1);
}

SearchProgress TreeSearcher::progress() const {
  SearchProgress progress{.ticks = ticks_};
  if (HasLastTree() && tree_->ShareDone() > 0)
    progress.forecast = {.share_done = tree_->ShareDone(), .ticks_left = TicksLeftInTree()};
  return progress;
}

void TreeSearcher::Assume(std::span<const Lineral> assumptions) {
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

void TreeSearcher::AddClause(ClauseId id, ClauseView clause) {
  Proposer::AddClause(id, clause);
  for (const LineralView lineral : clause) {
    // A counter says nothing new.
    if (!rows_ || context_.variables.HasDefinedInner(lineral)) return;
  }
  DropRows();
}

void TreeSearcher::Forget(std::span<const ClauseId> ids) {
  Proposer::Forget(ids);
  DropRows();
}

void TreeSearcher::DropTree() {
  if (tree_) tree_->log().Abandon();
  tree_.reset();
}

void TreeSearcher::DropRows() {
  DropTree();
  if (!rows_) return;
  for (const Row& row : rows_->list) {
    if (row.id != 0) proof_.Delete(row.id);
  }
  rows_.reset();
}

// The atoms of weight 0 are exactly the assumptions that are no terms.
bool TreeSearcher::DoRowsFitAssumptions() const {
  FlatHashSet<Atom> others;
  for (const Lineral& assumption : assumed_) {
    const std::optional<Literal> literal = rows_->FindSearched(assumption);
    if (!literal) return false;
    if (AtomOf(*literal) >= count_->terms.size()) others.insert(AtomOf(*literal));
  }
  return count_->terms.size() + others.size() == rows_->searched_atoms();
}

void TreeSearcher::ListRows(const Demand& demand) {
  DropRows();
  if (demand.count != count_) rise_ = last_nodes_ = 0;
  count_ = demand.count;
  lightest_ = count_->weights.empty() ? 1 : std::ranges::min(count_->weights);
  gaps_ = context_.options.parity_gaps ? ParityGaps::Of(problem_, *count_) : std::nullopt;
  Interruption interruption(context_, kRowBudgetBySize(problem_.size()));
  rows_ = FindRows(problem_, context_.variables, *count_, assumed_, interruption);
  ticks_ += interruption.spent();
  if (!rows_) return;
  parities_ = std::ranges::count(rows_->list, Row::Kind::kParity, &Row::kind);
  trial_.NoteResult(parities_ > 0);
  StudyRows();
}

bool TreeSearcher::HasTreeFor(Weight most) const {
  if (!tree_) return false;
  return tree_most_ == most ||
         (problem_.goal() && tree_most_ < most && tree_most_ >= problem_.goal()->floor.least);
}

// For a goal the trees grow from the floor, so that each raises it, and the first model is light.
Weight TreeSearcher::NextLimit(Weight most) const {
  if (!problem_.goal()) return most;
  Weight next = problem_.goal()->floor.least + std::clamp(rise_, lightest_, count_->total) - 1;
  // A gap above it comes for free.
  if (next < most && BelowGap(next + lightest_) <= next) next += lightest_;
  return next < most && most - next > lightest_ ? next : most;
}

void TreeSearcher::PlantTree(Weight most) {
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
  tree_ = Plant(quest);
  tree_ticks_ = 0;
  ticks_ += cost::kAssumeTerm * rows_->searched_atoms();
}

Outcome TreeSearcher::Search(Ticks budget) {
  const Demand demand = CurrentDemand();
  if (!demand.count) {
    trial_.NoteResult(simplifier_.UpdateLimit(assumptions_, ticks_) != nullptr);
    return Outcome::kUnknown;
  }
  if (!rows_ || demand.count != count_) {
    ListRows(demand);
    return Outcome::kUnknown;
  }
  if (!HasTreeFor(demand.most)) {
    PlantTree(demand.most);
    // A known price may be far above the guess that won this turn.
    if (AssessTree(demand.most).is_sure()) return Outcome::kUnknown;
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

Outcome TreeSearcher::TestProposal(Ticks budget) {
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

Assignment TreeSearcher::Model() const {
  Assignment values = Proposer::Model();
  for (const Lineral& assumption : assumptions_) {
    if (context_.variables.HasDefinedInner(assumption))
      values[assumption.variables[0]] = !assumption.negated;
  }
  return values;
}

// From the tree's own limit to the one that it was to refute.
void TreeSearcher::BridgeGap(Definition& within, ClauseId& lemma) {
  const Definition wide = count_->DefineAtMost(context_, tree_most_);
  const std::array hints = {gaps_->Prove(context_, tree_most_, wide, within), lemma};
  Clause clause = context_.variables.ToOuter(NegationOf(assumed_));
  clause.Add(wide.fails());
  lemma = proof_.AddOuter(clause, hints);
  for (const ClauseId hint : hints) proof_.Delete(hint);
  proof_.Delete(std::exchange(within, wide).id);
  ticks_ += gaps_->PriceOfProof();
}

Outcome TreeSearcher::Conclude(Weight most) {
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

Findings TreeSearcher::TakeFindings() {
  Findings findings = Proposer::TakeFindings();
  findings.floor = std::exchange(floor_, std::nullopt);
  return findings;
}

std::optional<Lineral> TreeSearcher::SuggestSplit() {
  const std::optional<Atom> atom = tree_ ? tree_->FirstBranch() : std::nullopt;
  return atom ? std::optional(rows_->linerals[*atom]) : std::nullopt;
}

}  // namespace xnfkit::solver::branching
