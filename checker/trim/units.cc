#include "checker/trim/units.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <tuple>
#include <utility>

#include "checker/trim/contradiction.h"
#include "common/stop.h"

namespace xnfkit::trim {
namespace {

// A checker eliminates a step's hints in the order given, and may fill in. Longer sums are
// therefore proved as a tree of partial sums.
constexpr size_t kMaxSummands = 16;

// Literals and equivalences never lengthen a clause, so they are tried alone first.
constexpr uint32_t kEquivalenceWeight = 2;

// A reduced equation may outweigh the lightest pending one by a quarter before it is postponed.
// The slack spares one that has hardly grown another round, and another helper lemma.
constexpr uint32_t kWeightSlackDivisor = 4;

// Once the pending equations of so large a batch have doubled in weight, their elimination is going
// to take cubic time, and its proof quadratic space. A contradiction is then looked for directly.
constexpr size_t kLargeBatch = 1024;
constexpr uint64_t kFillInFactor = 2;

constexpr auto kHeavier = [](const auto& a, const auto& b) {
  return std::tie(a.weight, a.equation.number) > std::tie(b.weight, b.equation.number);
};

}  // namespace

Units::Units(const Table<Column, uint64_t>& column_uses, StepFile& proof)
    : column_uses_(column_uses),
      proof_(proof),
      occurrences_(column_uses.size()),
      basis_(column_uses.size()) {
  group_sum_.Reserve(column_uses.size());
  helper_.kind = Step::Kind::kHelper;
}

void Units::Add(const Rows& unit, StepNumber number) {
  assert(unit.IsUnit());
  const Row fact = unit.front().Negation();
  Postpone({{fact.blocks.begin(), fact.blocks.end()}, fact.parity, number});
}

void Units::Postpone(Equation equation) {
  ForEachColumn(equation.blocks, [&](Column column) { ++occurrences_[column]; });
  const uint32_t weight = equation.row().Weight();
  pending_weight_ += weight;
  pending_.push_back({weight, std::move(equation)});
  std::ranges::push_heap(pending_, kHeavier);
}

absl::Status Units::EliminatePending() {
  assert(HasPending());
  const uint32_t lightest = pending_.front().weight;
  const uint32_t limit =
      lightest <= kEquivalenceWeight ? lightest : std::numeric_limits<uint32_t>::max();
  const uint32_t first_rank = rank();
  const uint64_t first_weight = pending_weight_;
  std::vector<Pending> originals;
  if (lightest > kEquivalenceWeight && pending_.size() >= kLargeBatch) originals = pending_;
  while (!pending_.empty() && pending_.front().weight <= limit && refutation_ == kNoStep) {
    if (!originals.empty() && pending_weight_ > kFillInFactor * first_weight &&
        RefuteAtOnce(first_rank, std::exchange(originals, {}))) {
      break;
    }
    if (StopRequested()) return StoppedError();
    XNF_RETURN_IF_ERROR(proof_.status());
    std::ranges::pop_heap(pending_, kHeavier);
    Equation equation = std::move(pending_.back().equation);
    pending_weight_ -= pending_.back().weight;
    pending_.pop_back();
    ForEachColumn(equation.blocks, [&](Column column) { --occurrences_[column]; });
    Eliminate(std::move(equation), limit);
  }
  return absl::OkStatus();
}

bool Units::RefuteAtOnce(uint32_t rank, const std::vector<Pending>& originals) {
  std::vector<Row> rows;
  std::vector<StepNumber> numbers(numbers_.begin(), numbers_.begin() + rank);
  for (uint32_t index = 0; index < rank; ++index) rows.push_back(basis_[index]);
  for (const Pending& original : originals) {
    rows.push_back(original.equation.row());
    numbers.push_back(original.equation.number);
  }
  const std::vector<uint32_t> chosen = FindContradiction(rows, occurrences_.size());
  if (chosen.empty()) return false;
  std::vector<Row> summands;
  std::vector<StepNumber> hints;
  for (const uint32_t index : std::span(chosen).first(chosen.size() - 1)) {
    summands.push_back(rows[index]);
    hints.push_back(numbers[index]);
  }
  refutation_ = ProveSumOf({.blocks = {}, .parity = true}, numbers[chosen.back()],
                           std::move(summands), std::move(hints));
  return true;
}

// An equation that has grown is postponed, so that sums always take the small into the large.
void Units::Eliminate(Equation equation, uint32_t weight_limit) {
  const Row reduced = basis_.Reduce(equation.row());
  if (reduced.blocks.empty() && !reduced.parity) return;
  if (!basis_.used().empty()) {
    equation = {{reduced.blocks.begin(), reduced.blocks.end()},
                reduced.parity,
                ProveSum(reduced, equation.number)};
  }
  if (!pending_.empty()) weight_limit = std::min(weight_limit, pending_.front().weight);
  if (equation.blocks.empty()) {
    refutation_ = equation.number;
  } else if (const uint32_t weight = equation.row().Weight();
             weight > weight_limit + uint64_t{weight_limit} / kWeightSlackDivisor) {
    Postpone(std::move(equation));
  } else {
    basis_.Append(equation.row(), ChoosePivot(equation.row()));
    numbers_.push_back(equation.number);
    substituted_at_.push_back(0);
  }
}

// Each use of the pivot becomes one of the whole row, so the least used column keeps the proof's
// rows shortest: a tenth fewer blocks on Grain than the column that lemmas stop holding first.
// Among equals, the rarest in the pending units fills in least.
Column Units::ChoosePivot(Row row) const {
  const auto cost = [this](Column column) {
    return std::pair(column_uses_[column], occurrences_[column]);
  };
  Column best = LowestOf(row.blocks[0]);
  ForEachColumn(row.blocks, [&](Column column) {
    if (cost(column) <= cost(best)) best = column;
  });
  return best;
}

bool Units::Reduce(const Rows& clause, Rows& reduced, std::vector<StepNumber>& units) {
  reduced.clear();
  units.clear();
  basis_.ForEachPivotIn(clause.blocks(), [&](uint32_t index) { BackSubstitute(index); });
  for (const Row row : clause) {
    const Row rest = basis_.Reduce(row);
    if (rest.blocks.empty() && rest.parity) return false;
    if (!rest.blocks.empty()) reduced.Add(rest);
    for (const uint32_t index : basis_.used()) units.push_back(numbers_[index]);
  }
  std::ranges::sort(units);
  units.erase(std::unique(units.begin(), units.end()), units.end());
  return true;
}

void Units::ForEachUnitFor(const Rows& clause,
                           absl::FunctionRef<void(const Rows&, StepNumber)> visit) {
  std::vector<uint32_t> indices;
  basis_.ForEachPivotIn(clause.blocks(), [&](uint32_t index) { indices.push_back(index); });
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  Rows unit;
  for (const uint32_t index : indices) {
    BackSubstitute(index);
    unit.clear();
    unit.Add(basis_[index].Negation());
    visit(unit, numbers_[index]);
  }
}

void Units::BackSubstitute(uint32_t index) {
  if (substituted_at_[index] == rank()) return;
  std::vector<uint32_t> stack = {index};
  while (!stack.empty() && !StopRequested()) {
    const uint32_t top = stack.back();
    const size_t depth = stack.size();
    if (substituted_at_[top] != rank()) {
      basis_.ForEachPivotIn(basis_[top].blocks, [&](uint32_t other) {
        if (other != top && substituted_at_[other] != rank()) stack.push_back(other);
      });
      if (stack.size() > depth) continue;
      basis_.ReduceInPlace(top);
      if (!basis_.used().empty()) numbers_[top] = ProveSum(basis_[top], numbers_[top]);
      substituted_at_[top] = rank();
    }
    stack.pop_back();
  }
}

// Every sum of the rows used holds one of their pivots and `sum` holds none, so each hint but the
// last yields a new unit.
StepNumber Units::ProveSum(Row sum, StepNumber start) {
  std::vector<Row> rows;
  std::vector<StepNumber> hints;
  for (const uint32_t index : basis_.used()) {
    rows.push_back(basis_[index]);
    hints.push_back(numbers_[index]);
  }
  return ProveSumOf(sum, start, std::move(rows), std::move(hints));
}

StepNumber Units::ProveSumOf(Row sum, StepNumber start, std::vector<Row> rows,
                             std::vector<StepNumber> hints) {
  for (std::vector<Equation> sums; rows.size() > kMaxSummands;) {
    sums = SumInGroups(rows, hints);
    rows.clear();
    hints.clear();
    for (const Equation& equation : sums) {
      rows.push_back(equation.row());
      hints.push_back(equation.number);
    }
  }
  hints.push_back(start);
  return AddHelper(sum, hints);
}

std::vector<Units::Equation> Units::SumInGroups(std::span<const Row> rows,
                                                std::span<const StepNumber> numbers) {
  std::vector<Equation> sums((rows.size() + kMaxSummands - 1) / kMaxSummands);
  for (size_t group = 0; group < sums.size(); ++group) {
    const size_t begin = group * rows.size() / sums.size();
    const size_t size = (group + 1) * rows.size() / sums.size() - begin;
    Equation& sum = sums[group];
    for (const Row row : rows.subspan(begin, size)) {
      group_sum_.Add(row.blocks);
      sum.parity ^= row.parity;
    }
    group_sum_.Take(sum.blocks);
    sum.number = AddHelper(sum.row(), numbers.subspan(begin, size));
  }
  return sums;
}

StepNumber Units::AddHelper(Row fact, std::span<const StepNumber> hints) {
  helper_.rows.clear();
  if (!fact.blocks.empty()) helper_.rows.Add(fact.Negation());
  helper_.hints.assign(hints.begin(), hints.end());
  return proof_.Append(helper_);
}

}  // namespace xnfkit::trim
