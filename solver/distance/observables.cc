#include "solver/distance/observables.h"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>

#include "solver/core/random.h"

namespace xnfkit::distance {
namespace {

using solver::Ticks;

// Pivots that change between two looks at the candidates.
constexpr int kExchangesPerLook = 4;
// More effort is better spent on another greedy choice than on one step.
constexpr int kMostLooks = 200;

// Takes one observable after another, each with as few new columns as it can find.
//
// With G reduced, each column that is no pivot has a *candidate* in the kernel: that column, and
// the pivots of the rows that have it. With the logical operators reduced by G, those that have the
// column are the ones that flip its candidate.
class GreedyChoice {
 public:
  GreedyChoice(Echelon stabilizers, std::vector<BitRow> logicals, uint32_t width,
               solver::Random& random)
      : stabilizers_(std::move(stabilizers)),
        unseen_(std::move(logicals)),
        used_(width),
        observables_{.columns = width},
        random_(random) {
    for (BitRow& logical : unseen_) stabilizers_.Reduce(logical);
  }

  SparseMatrix Run(Ticks effort) {
    while (!unseen_.empty()) {
      const Ticks share = (effort - std::min(effort, spent_)) / unseen_.size();
      Take(FindCheap(spent_ + share));
    }
    return std::move(observables_);
  }
  size_t used_columns() const { return used_.Weight(); }
  Ticks spent() const { return spent_; }

 private:
  SparseRow FindCheap(Ticks until) {
    SparseRow best;
    size_t least = SIZE_MAX;
    for (int look = 1;; ++look) {
      const auto [added, column] = Cheapest();
      if (added < least) best = CandidateOf(column);
      least = std::min(least, added);
      // Every candidate without a new column was in view, since the used columns are pivots first.
      if (least <= 1 || look == kMostLooks || spent_ >= until) return best;
      for (int count = 0; count < kExchangesPerLook; ++count) ExchangeAtRandom();
    }
  }

  // Of the candidates that an unseen operator flips: the fewest new columns, and its column.
  std::pair<size_t, size_t> Cheapest() {
    std::vector<uint32_t> added(observables_.columns);
    for (size_t index = 0; index < stabilizers_.rank(); ++index) {
      if (used_[stabilizers_.PivotOf(index)]) continue;
      const BitRow& row = stabilizers_.rows()[index];
      for (size_t bit = row.NextBit(); bit != BitRow::kNoBit; bit = row.NextBit(bit + 1)) {
        ++added[bit];
        spent_ += 2;
      }
    }
    BitRow flipped(added.size());
    for (const BitRow& logical : unseen_) {
      std::ranges::transform(flipped.words(), logical.words(), flipped.words().begin(),
                             std::bit_or());
    }
    spent_ += 4 * added.size() + unseen_.size() * flipped.words().size();
    std::pair<size_t, size_t> cheapest{SIZE_MAX, 0};
    for (const uint32_t column : ToSparse(flipped)) {
      cheapest = std::min(cheapest, {added[column] + (used_[column] ? 0 : 1), column});
    }
    assert(cheapest.first != SIZE_MAX);
    return cheapest;
  }

  SparseRow CandidateOf(size_t column) const {
    BitRow candidate(observables_.columns);
    candidate.Set(column);
    for (size_t index = 0; index < stabilizers_.rank(); ++index) {
      if (stabilizers_.rows()[index][column]) candidate.Set(stabilizers_.PivotOf(index));
    }
    return ToSparse(candidate);
  }

  void Exchange(size_t index, size_t column) {
    stabilizers_.Exchange(index, column);
    for (BitRow& logical : unseen_) {
      if (logical[column]) logical ^= stabilizers_.rows()[index];
    }
    spent_ += (stabilizers_.rank() + unseen_.size()) * (2 + used_.words().size() / 2);
  }

  // A row whose pivot is not used has no used column, so the used pivots stay.
  void ExchangeAtRandom() {
    if (stabilizers_.rank() == 0) return;
    const size_t index = random_.Below(static_cast<uint32_t>(stabilizers_.rank()));
    if (used_[stabilizers_.PivotOf(index)]) return;
    const SparseRow columns = ToSparse(stabilizers_.rows()[index]);
    Exchange(index, columns[random_.Below(static_cast<uint32_t>(columns.size()))]);
  }

  void Take(SparseRow observable) {
    // What is left of the logical operators flips no observable so far.
    const auto flips = [&observable](const BitRow& logical) { return Dot(logical, observable); };
    const auto first = std::ranges::find_if(unseen_, flips);
    const BitRow seen = std::move(*first);
    unseen_.erase(first);
    for (BitRow& logical : unseen_) {
      if (flips(logical)) logical ^= seen;
    }
    for (const uint32_t column : observable) {
      if (!used_[column]) Use(column);
    }
    observables_.rows.push_back(std::move(observable));
  }

  void Use(size_t column) {
    for (size_t index = 0; index < stabilizers_.rank(); ++index) {
      if (!stabilizers_.rows()[index][column] || used_[stabilizers_.PivotOf(index)]) continue;
      Exchange(index, column);
      break;
    }
    used_.Set(column);
  }

  Echelon stabilizers_;
  std::vector<BitRow> unseen_;
  // The columns of the observables so far.
  BitRow used_;
  SparseMatrix observables_;
  solver::Random& random_;
  Ticks spent_ = 0;
};

}  // namespace

SparseMatrix ChooseObservables(const SparseMatrix& stabilizers, const std::vector<BitRow>& logicals,
                               Ticks effort) {
  constexpr Ticks kStartChoice = 20'000;
  const Echelon reduced = ReducedRows(stabilizers);
  solver::Random random(0);
  SparseMatrix best;
  size_t fewest = SIZE_MAX;
  // No fewer columns will do than there are observables.
  for (Ticks spent = 0; spent <= effort && fewest > logicals.size();) {
    GreedyChoice choice(reduced, logicals, stabilizers.columns, random);
    SparseMatrix observables = choice.Run(effort - spent);
    spent += kStartChoice + choice.spent();
    if (choice.used_columns() < fewest) best = std::move(observables);
    fewest = std::min(fewest, choice.used_columns());
  }
  return best;
}

}  // namespace xnfkit::distance
