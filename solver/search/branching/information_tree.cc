#include "solver/search/branching/information_tree.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "solver/search/branching/costs.h"

namespace xnfkit::solver::branching {

InformationTree::InformationTree(Context& context, const Quest& quest, SetPlan plan)
    : Tree(context, quest),
      statistics_(context.statistics),
      plan_(std::move(plan)),
      weight_(quest.count.weights.front()),
      values_(rows_.linerals.size(), Value::kOpen),
      columns_(rows_.searched_atoms()) {
  for (const Literal literal : given_) {
    values_[AtomOf(literal)] = IsNegated(literal) ? Value::kFalse : Value::kTrue;
    if (!IsNegated(literal)) spent_ += rows_.weights[AtomOf(literal)];
  }
}

bool InformationTree::IsViolated(const Row& parity) const {
  const auto is_true = [this](Literal literal) { return values_[AtomOf(literal)] == Value::kTrue; };
  return (std::ranges::count_if(parity.literals, is_true) % 2 == 1) != parity.is_odd;
}

bool InformationTree::IsTrue(Atom atom) const {
  return row_of_[atom] ? IsViolated(log_.RowAt(*row_of_[atom])) : values_[atom] == Value::kTrue;
}

Tree::Look InformationTree::VisitRoot() {
  if (spent_ > most_) {
    log_.Sum(1, {});
    return Look::kClosed;
  }
  for (const Row& leftover : plan_.sets.front().rows.leftovers) {
    if (!IsViolated(leftover)) continue;
    log_.Sum(0, std::array{RowTerm{log_.AddRow(leftover)}});
    return Look::kClosed;
  }
  for (const SetPlan::Set& set : plan_.sets)
    branches_.push_back(parts_.emplace_back(log_.AddPart(set.rows.information, set.most)).atom);
  return Branch(0, 0);
}

void InformationTree::EnterSet(size_t index) {
  set_ = index;
  const SolvedRows& set = plan_.sets[index].rows;
  row_of_.assign(rows_.linerals.size(), std::nullopt);
  violated_ = BitRow(set.parities.size());
  std::ranges::fill(columns_, violated_);
  for (size_t bit = 0; bit < set.parities.size(); ++bit) {
    const Row& parity = set.parities[bit];
    const RowIndex row = row_of_[AtomOf(parity.literals.back())].emplace(log_.AddRow(parity));
    if (bit == 0) first_row_ = row;
    if (IsViolated(parity)) violated_.Set(bit);
    for (const Literal literal : parity.literals) columns_[AtomOf(literal)].Set(bit);
    ticks_ += cost::kListMember * parity.literals.size();
  }
  for (const Row& sum : set.sums) row_of_[AtomOf(sum.literals.back())] = log_.AddRow(sum);
}

void InformationTree::Flip(Atom atom, bool to_true) {
  if (frames_.size() == 1) {
    if (to_true) EnterSet(frames_.back().next);
    if (!to_true) ++statistics_.information_sets;
    return;
  }
  values_[atom] = to_true ? Value::kTrue : Value::kFalse;
  spent_ += to_true ? weight_ : -weight_;
  violated_ ^= columns_[atom];
  ticks_ += cost::kSetTerm(violated_.words().size());
}

Tree::Look InformationTree::Visit() {
  if (frames_.empty()) return VisitRoot();
  if (violated_.Weight() <= OnesLeft() && !FindViolatedClause()) return Look::kProposal;
  const size_t ones = frames_.size() - 1;
  const SetPlan::Set& set = plan_.sets[set_];
  if (ones == 0 || ones < set.most) ++inner_nodes_;
  if (ones == set.most) {
    CloseWord(/*needs_set_limit=*/true);
    return Look::kClosed;
  }
  const size_t begin = branches_.size();
  if (ones == 0) {
    branches_.insert(branches_.end(), set.rows.information.begin(), set.rows.information.end());
  } else {
    for (size_t index = frames_.back().next + 1; index < begin; ++index)
      branches_.push_back(branches_[index]);
  }
  return ones + 1 == set.most ? BranchOnLastOne(begin) : Branch(begin, 0);
}

// One more atom of the set may be true. Most mend too few of the violated parities for the rest to
// be affordable, and a single sum closes all of those. The node's note is the most that one mends.
Tree::Look InformationTree::BranchOnLastOne(size_t begin) {
  const size_t violated = violated_.Weight();
  const std::span<Atom> open = std::span(branches_).subspan(begin);
  const size_t ones_left = OnesLeft();
  size_t kept = 0;
  size_t most_mended = 0;
  for (Atom& atom : open) {
    const size_t mended = std::max<size_t>(violated_.CountCommon(columns_[atom]), 1);
    if (mended + ones_left > violated) {
      std::swap(atom, open[kept++]);
    } else {
      most_mended = std::max(most_mended, mended);
    }
  }
  ticks_ += cost::kEliminate(violated_.words().size()) * open.size();
  // A few leaves cite fewer rows than that sum.
  if ((open.size() - kept + 1) * (ones_left + 1) <= violated) return Branch(begin, 0);
  branches_.resize(begin + kept);
  return Branch(begin, static_cast<uint32_t>(most_mended));
}

void InformationTree::CloseBranched(uint32_t note, std::span<const Atom> atoms) {
  if (frames_.size() == 1) {
    terms_.clear();
    for (const TreeLog::Part& part : parts_) terms_.push_back({part.above, weight_});
    log_.Sum(plan_.cover, terms_);
    return;
  }
  if (note == 0) {
    CloseWord(/*needs_set_limit=*/false);
  } else {
    CloseByWeight(violated_.Weight(), note - 1);
  }
  for (const Atom atom : atoms) values_[atom] = Value::kOpen;
}

std::optional<RowIndex> InformationTree::FindViolatedClause() {
  const auto holds = [this](Literal literal) {
    const std::optional<RowIndex> row = row_of_[AtomOf(literal)];
    ticks_ += cost::kScanMember * (row ? log_.RowAt(*row).literals.size() : 1);
    return IsTrue(AtomOf(literal)) != IsNegated(literal);
  };
  for (RowIndex index = 0; index < rows_.list.size(); ++index) {
    const Row& row = rows_.list[index];
    if (row.is_clause() && std::ranges::none_of(row.literals, holds)) return index;
  }
  return std::nullopt;
}

// No further atom of the set is true: all are false, or the set's limit is reached.
void InformationTree::CloseWord(bool needs_set_limit) {
  if (violated_.Weight() > OnesLeft()) {
    CloseByWeight(OnesLeft() + 1, needs_set_limit ? OnesLeft() : 0);
    return;
  }
  const auto close = [&](RowIndex row) {
    const std::array terms = {RowTerm{row}, RowTerm{parts_[set_].within}};
    log_.Sum(0, std::span(terms).first(needs_set_limit ? 2 : 1));
  };
  const std::optional<RowIndex> clause = FindViolatedClause();
  assert(clause);
  for (const Literal literal : rows_.list[*clause].literals) {
    if (!row_of_[AtomOf(literal)]) continue;
    log_.Case(literal);
    close(*row_of_[AtomOf(literal)]);
  }
  close(*clause);
}

// Adds up so many of the violated parities, the limit, and a multiple of the set's.
void InformationTree::CloseByWeight(size_t rows, uint64_t set_multiplier) {
  terms_.clear();
  for (size_t bit = violated_.NextBit(); terms_.size() < rows; bit = violated_.NextBit(bit + 1))
    terms_.push_back({first_row_ + static_cast<RowIndex>(bit), weight_});
  if (set_multiplier > 0) terms_.push_back({parts_[set_].within, set_multiplier * weight_});
  log_.Sum(1, terms_);
}

std::optional<Atom> InformationTree::FirstBranch() const {
  const std::vector<Atom>& information = plan_.sets.front().rows.information;
  return information.empty() ? std::nullopt : std::optional(information.front());
}

}  // namespace xnfkit::solver::branching
