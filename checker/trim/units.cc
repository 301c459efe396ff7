#include "checker/trim/units.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "common/stop.h"

namespace xnfkit::trim {
namespace {

// A checker eliminates a step's hints in the order given, and may fill in. Longer sums are
// therefore proved as a tree of partial sums.
constexpr size_t kMaxSummands = 16;

constexpr auto kHeavier = [](const auto& a, const auto& b) {
  return std::tie(a.weight, a.equation.number) > std::tie(b.weight, b.equation.number);
};

}  // namespace

Units::Units(std::span<const StepNumber> last_mentions, Spool& proof)
    : last_mentions_(last_mentions),
      proof_(proof),
      occurrences_(last_mentions.size()),
      basis_(last_mentions.size()) {
  group_sum_.Reserve(last_mentions.size());
  helper_.kind = Step::Kind::kHelper;
}

void Units::Add(const Rows& unit, StepNumber number) {
  const Row fact = unit.front().Negation();
  Wait({{fact.blocks.begin(), fact.blocks.end()}, fact.parity, number});
}

void Units::Wait(Equation equation) {
  ForEachColumn(equation.blocks, [&](Column column) { ++occurrences_[column]; });
  const uint32_t weight = equation.row().Weight();
  waiting_.push_back({weight, std::move(equation)});
  std::ranges::push_heap(waiting_, kHeavier);
}

absl::Status Units::Absorb(StepNumber now) {
  // Literals and equivalences never lengthen a clause, so they are tried alone first.
  const uint32_t lightest = waiting_.front().weight;
  const uint32_t limit = lightest <= 2 ? lightest : std::numeric_limits<uint32_t>::max();
  while (!waiting_.empty() && waiting_.front().weight <= limit && refutation_ == 0) {
    if (StopRequested()) return StoppedError();
    XNF_RETURN_IF_ERROR(proof_.status());
    std::ranges::pop_heap(waiting_, kHeavier);
    Equation equation = std::move(waiting_.back().equation);
    waiting_.pop_back();
    ForEachColumn(equation.blocks, [&](Column column) { --occurrences_[column]; });
    Eliminate(std::move(equation), limit, now);
  }
  return absl::OkStatus();
}

// An equation that has grown waits again, so that sums always take the small into the large.
void Units::Eliminate(Equation equation, uint32_t weight_limit, StepNumber now) {
  const Row reduced = basis_.Reduce(equation.row());
  if (reduced.blocks.empty() && !reduced.parity) return;
  if (!basis_.used().empty()) {
    equation = {{reduced.blocks.begin(), reduced.blocks.end()},
                reduced.parity,
                ProveSum(reduced, equation.number)};
  }
  if (!waiting_.empty()) weight_limit = std::min(weight_limit, waiting_.front().weight);
  if (equation.blocks.empty()) {
    refutation_ = equation.number;
  } else if (const uint32_t weight = equation.row().Weight();
             weight > weight_limit + uint64_t{weight_limit} / 4) {
    Wait(std::move(equation));
  } else {
    basis_.Append(equation.row(), ChoosePivot(equation.row(), now));
    numbers_.push_back(equation.number);
    refreshed_.push_back(0);
  }
}

// A column that no later lemma holds is one that the solver eliminated, and choosing it leaves the
// lemmas as short as they came. Among such columns, the rarest fills in least.
Column Units::ChoosePivot(Row row, StepNumber now) const {
  const auto cost = [&](Column column) {
    return std::pair(last_mentions_[column] < now ? 0 : last_mentions_[column],
                     occurrences_[column]);
  };
  Column best = 0;
  ForEachColumn(row.blocks, [&](Column column) {
    if (best == 0 || cost(column) <= cost(best)) best = column;
  });
  return best;
}

bool Units::Reduce(const Rows& clause, Rows& reduced, std::vector<StepNumber>& units) {
  reduced.clear();
  units.clear();
  basis_.ForEachPivotIn(clause.blocks(), [&](uint32_t index) { Refresh(index); });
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

void Units::Refresh(uint32_t index) {
  if (refreshed_[index] == rank()) return;
  std::vector<uint32_t> stack = {index};
  while (!stack.empty() && !StopRequested()) {
    const uint32_t top = stack.back();
    const size_t depth = stack.size();
    if (refreshed_[top] != rank()) {
      basis_.ForEachPivotIn(basis_[top].blocks, [&](uint32_t other) {
        if (other != top && refreshed_[other] != rank()) stack.push_back(other);
      });
      if (stack.size() > depth) continue;
      basis_.ReduceInPlace(top);
      if (!basis_.used().empty()) numbers_[top] = ProveSum(basis_[top], numbers_[top]);
      refreshed_[top] = rank();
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
  return Emit(sum, hints);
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
    sum.number = Emit(sum.row(), numbers.subspan(begin, size));
  }
  return sums;
}

StepNumber Units::Emit(Row fact, std::span<const StepNumber> hints) {
  helper_.rows.clear();
  if (!fact.blocks.empty()) helper_.rows.Add(fact.Negation());
  helper_.hints.assign(hints.begin(), hints.end());
  return proof_.Append(helper_);
}

}  // namespace xnfkit::trim
