#include "solver/search/branching/weight_tree.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "solver/core/estimates.h"
#include "solver/search/branching/costs.h"

namespace xnfkit::solver::branching {
namespace {

constexpr uint32_t kSatisfied = UINT32_MAX;

// The share of the words within the limit in which a given atom is false, kept clear of 0 and 1.
double ShrinkageOf(const Quest& quest) {
  constexpr double kMargin = 1e-6;
  const double ones =
      static_cast<double>(quest.most) / (static_cast<double>(quest.count.total) + 1);
  return std::clamp(1 - ones, 0.5, 1 - kMargin);
}

}  // namespace

WeightTree::WeightTree(Context& context, const Quest& quest)
    : Tree(context, quest),
      shrinkage_(ShrinkageOf(quest)),
      parities_(rows_.searched_atoms()),
      sums_(rows_.searched_atoms()),
      clauses_(2 * rows_.searched_atoms()),
      cut_of_(rows_.searched_atoms()),
      values_(rows_.searched_atoms(), Value::kOpen),
      marks_(rows_.linerals.size()) {
  for (RowIndex index = 0; index < rows_.list.size(); ++index) TakeIn(index);
  for (const Literal literal : given_) {
    if (!IsNegated(literal)) Flip(AtomOf(literal), true);
    values_[AtomOf(literal)] = IsNegated(literal) ? Value::kFalse : Value::kTrue;
  }
  size_t degree = 0;
  for (Atom atom{0}; atom < values_.size(); ++atom) {
    assert(values_[atom] != Value::kOpen || rows_.weights[atom] > 0);
    if (values_[atom] == Value::kOpen) degree = std::max(degree, parities_.SizeOf(atom));
  }
  packing_.emplace(members_, values_, rows_.weights, degree);
}

// Only a clause may come when some atom is true.
void WeightTree::TakeIn(RowIndex index) {
  const Row& row = rows_.list[index];
  std::vector<Atom> members;
  for (const Literal literal : row.literals) {
    if (!IsNegated(literal) && AtomOf(literal) < values_.size()) members.push_back(AtomOf(literal));
  }
  members_.Add(members);
  places_.push_back(kSatisfied);
  supports_.push_back(0);
  cut_weights_.push_back(kMaxTotalWeight);
  ticks_ += cost::kListMember * row.literals.size();
  switch (row.kind) {
    case Row::Kind::kParity:
      for (const Atom atom : members) parities_.Push(atom, index);
      if (row.is_odd) SetViolated(index, true);
      break;
    case Row::Kind::kCut:
      for (const Atom atom : members) {
        cut_of_[atom] = index;
        if (rows_.weights[atom] > 0)
          cut_weights_[index] = std::min(cut_weights_[index], rows_.weights[atom]);
      }
      if (cut_weights_[index] == kMaxTotalWeight) cut_weights_[index] = 0;
      cuts_.push_back(index);
      ToggleCut(index);
      break;
    case Row::Kind::kSum:
      for (const Atom atom : members) sums_.Push(atom, index);
      break;
    case Row::Kind::kClause:
      for (const Literal literal : row.literals) {
        clauses_.Push(literal, index);
        supports_[index] += IsTrue(AtomOf(literal)) != IsNegated(literal) ? 1 : 0;
      }
      if (supports_[index] == 0) SetViolated(index, true);
      violated_clauses_ += supports_[index] == 0 ? 1 : 0;
      break;
    case Row::Kind::kSumClause:
      sum_clauses_.push_back(index);
      break;
    case Row::Kind::kWithin:
    case Row::Kind::kAbove:
      assert(false);
  }
}

void WeightTree::Reject() {
  TakeIn(static_cast<RowIndex>(rows_.list.size() - 1));
  assert(!violated_.empty());
}

void WeightTree::SetViolated(RowIndex row, bool is_violated) {
  if (is_violated) {
    places_[row] = static_cast<uint32_t>(violated_.size());
    violated_.push_back(row);
    return;
  }
  violated_[places_[row]] = violated_.back();
  places_[violated_.back()] = places_[row];
  places_[row] = kSatisfied;
  violated_.pop_back();
}

// A cut's place only tells whether it is violated.
void WeightTree::ToggleCut(RowIndex row) {
  const bool is_violated = places_[row] == kSatisfied;
  places_[row] = is_violated ? 0 : kSatisfied;
  violated_cut_weight_ += is_violated ? cut_weights_[row] : -cut_weights_[row];
}

void WeightTree::Flip(Atom atom, bool to_true) {
  values_[atom] = to_true ? Value::kTrue : Value::kFalse;
  if (to_true) {
    spent_ += rows_.weights[atom];
    true_atoms_.push_back(atom);
  } else {
    spent_ -= rows_.weights[atom];
    true_atoms_.pop_back();
  }
  for (const RowIndex row : parities_[atom]) SetViolated(row, places_[row] == kSatisfied);
  const Literal gained = LiteralOf(atom, !to_true);
  for (const RowIndex row : clauses_[gained]) {
    if (supports_[row]++ > 0) continue;
    SetViolated(row, false);
    --violated_clauses_;
  }
  for (const RowIndex row : clauses_[Not(gained)]) {
    if (--supports_[row] > 0) continue;
    SetViolated(row, true);
    ++violated_clauses_;
  }
  if (const std::optional<RowIndex> cut = cut_of_[atom]) ToggleCut(*cut);
  ticks_ += cost::kSetTerm(parities_.SizeOf(atom) +
                           (clauses_.SizeOf(gained) + clauses_.SizeOf(Not(gained))) / 4);
}

void WeightTree::CloseBranched(uint32_t note, std::span<const Atom> atoms) {
  CloseByRow(note, most_ - spent_);
  for (const Atom atom : atoms) values_[atom] = Value::kOpen;
}

Tree::Look WeightTree::Visit() {
  if (spent_ > most_) {
    log_.Sum(1, {});
    return Look::kClosed;
  }
  const Weight slack = most_ - spent_;
  if (violated_cut_weight_ > slack) {
    CloseByCuts();
    return Look::kClosed;
  }
  if (frames_.empty() && CloseByCutCases(slack)) return Look::kClosed;
  if (violated_.empty()) return VisitSumClauses();
  const bool exceeds = packing_->Exceeds(violated_, violated_clauses_ == 0, slack);
  ticks_ += cost::kScanMember * packing_->TakeScanned();
  if (exceeds) {
    log_.Sum(packing_->limit_multiplier(), packing_->terms());
    return Look::kClosed;
  }
  const size_t begin = branches_.size();
  packing_->ListBranches(branches_);
  return Branch(begin, packing_->shortest());
}

// Sums are long, and matter only where all else is satisfied, so they are worked out only then. A
// violated clause needs a change in some atom of some of its sums.
Tree::Look WeightTree::VisitSumClauses() {
  const size_t first_sum = values_.size();
  std::fill(marks_.begin() + static_cast<ptrdiff_t>(first_sum), marks_.end(), 0);
  for (const Atom atom : true_atoms_) {
    for (const RowIndex sum : sums_[atom]) marks_[first_sum + sum] ^= 1;
    ticks_ += cost::kScanMember * sums_.SizeOf(atom);
  }
  const auto holds = [&](Literal literal) {
    const Atom atom = AtomOf(literal);
    const bool value = atom < first_sum
                           ? IsTrue(atom)
                           : (marks_[atom] != 0) != rows_.list[atom - first_sum].is_odd;
    ticks_ += cost::kScanMember;
    return value != IsNegated(literal);
  };
  const auto violated = std::ranges::find_if(sum_clauses_, [&](RowIndex row) {
    return std::ranges::none_of(rows_.list[row].literals, holds);
  });
  if (violated == sum_clauses_.end()) return Look::kProposal;
  if (most_ - spent_ < packing_->lightest()) {
    CloseByRow(*violated, most_ - spent_);
    return Look::kClosed;
  }
  const size_t begin = branches_.size();
  const auto list_open = [this](RowIndex row) {
    for (const Atom atom : members_[row]) {
      if (values_[atom] == Value::kOpen && std::exchange(marks_[atom], 1) == 0)
        branches_.push_back(atom);
    }
    ticks_ += cost::kScanMember * members_[row].size();
  };
  list_open(*violated);
  for (const Literal literal : rows_.list[*violated].literals) {
    if (AtomOf(literal) >= first_sum) list_open(static_cast<RowIndex>(AtomOf(literal) - first_sum));
  }
  for (const Atom atom : std::span(branches_).subspan(begin)) marks_[atom] = 0;
  return Branch(begin, *violated);
}

// The violated row has no open atom, or none that the slack can pay for.
void WeightTree::CloseByRow(RowIndex row, Weight slack) {
  const Weight lightest = packing_->lightest();
  const auto close = [&](RowIndex violated) {
    const bool needs_limit = slack < lightest;
    log_.Sum(needs_limit ? 1 : 0, std::array{RowTerm{violated, needs_limit ? lightest : 1}});
  };
  if (rows_.list[row].kind == Row::Kind::kSumClause) {
    for (const Literal literal : rows_.list[row].literals) {
      if (AtomOf(literal) < values_.size()) continue;
      log_.Case(literal);
      close(static_cast<RowIndex>(AtomOf(literal) - values_.size()));
    }
  }
  close(row);
}

void WeightTree::CloseByCuts() {
  std::vector<RowTerm> terms;
  for (const RowIndex cut : cuts_) {
    if (places_[cut] != kSatisfied) terms.push_back({cut, cut_weights_[cut]});
  }
  log_.Sum(1, terms);
}

// What a cut of a case adds to the weight at least: its lightest open atom's, if it is violated.
Weight WeightTree::NeedOf(const Row& cut) const {
  bool is_violated = true;
  std::optional<Weight> lightest;
  for (const Literal literal : Literals(cut.literals).first(cut.literals.size() - 1)) {
    const Weight weight = rows_.weights[AtomOf(literal)];
    is_violated ^= IsTrue(AtomOf(literal));
    if (values_[AtomOf(literal)] == Value::kOpen)
      lightest = std::min(lightest.value_or(weight), weight);
  }
  return is_violated ? lightest.value_or(0) : 0;
}

// False unless every case needs more than the slack.
bool WeightTree::CloseByCutCases(Weight slack) {
  if (!rows_.cut_cases) return false;
  const auto& [clause, cases] = *rows_.cut_cases;
  for (const std::vector<Row>& cuts : cases) {
    Weight need = 0;
    for (const Row& cut : cuts) need += NeedOf(cut);
    if (need <= slack) return false;
  }
  for (size_t index = 0; index < cases.size(); ++index) {
    std::vector<RowTerm> terms;
    for (const Row& cut : cases[index]) {
      if (const Weight need = NeedOf(cut); need > 0) terms.push_back({log_.AddRow(cut), need});
    }
    log_.Case(rows_.list[clause].literals[index]);
    log_.Sum(1, terms);
  }
  log_.Sum(0, std::array{RowTerm{clause}});
  return true;
}

// Each branch has one more atom false, which leaves it only the words without that atom. The
// branches of a node so shrink at about the rate at which a word has ones.
double WeightTree::ShareDone() const {
  double done = 0;
  double size = 1;
  for (const Frame& frame : frames_) {
    const auto share_after = [&](size_t branches) { return Power(shrinkage_, branches); };
    const double whole = 1 - share_after(std::max<size_t>(frame.end - frame.begin, 1));
    const double left = share_after(frame.next - frame.begin);
    done += size * (1 - left) / whole;
    size *= left * (1 - shrinkage_) / whole;
  }
  return std::min(done, 1.0);
}

std::optional<Atom> WeightTree::FirstBranch() const {
  for (const Frame& frame : frames_) {
    if (frame.end - frame.begin > 1) return branches_[frame.begin];
  }
  return std::nullopt;
}

}  // namespace xnfkit::solver::branching
