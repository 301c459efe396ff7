// Chooses the order and the pivots in which a batch of equations fills in least.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <vector>

#include "checker/check/kernel/shortcuts/batch.h"
#include "common/hash_map.h"

namespace xnfkit::check {
namespace {

// Rows of one class differ in length by less than a factor of two.
size_t LengthClass(RowView row) {
  size_t length = 0;
  for (const Block block : row.blocks()) length += std::popcount(block.bits);
  return std::bit_width(length);
}

using Mentions = FlatHashMap<Column, size_t>;

// Counts this row's mentions too, for the choices to come.
Column LeastMentioned(RowView row, Mentions& mentions) {
  Column best{};
  size_t fewest = std::numeric_limits<size_t>::max();
  ForEachColumn(row, [&](Column column) {
    const size_t count = mentions[column]++;
    if (count <= fewest) {
      fewest = count;
      best = column;
    }
  });
  return best;
}

// Short rows go first, and one that has grown waits for its new class. Small sums thus merge into
// large ones: on a graph this takes n log n additions where the order of arrival takes n^2.
void EliminateShortestFirst(Batch& batch) {
  Mentions mentions;
  std::map<size_t, std::vector<size_t>> waiting;
  for (size_t i = 0; i < batch.size(); ++i) {
    ForEachColumn(batch[i], [&](Column column) { ++mentions[column]; });
    waiting[LengthClass(batch[i])].push_back(i);
  }
  while (!waiting.empty()) {
    const auto shortest = waiting.extract(waiting.begin());
    for (const size_t i : shortest.mapped()) {
      if (!batch.Reduce(i)) continue;
      if (const size_t length_class = LengthClass(batch[i]); length_class > shortest.key()) {
        waiting[length_class].push_back(i);
      } else {
        batch.Define(i, LeastMentioned(batch[i], mentions));
      }
    }
  }
}

// Markowitz's rule, in rounds. Each round counts the columns anew, and takes those pivots among the
// cheapest that do not stand in each other's rows. So no definition is ever brought up to date.
class RoundsOfPivots {
 public:
  RoundsOfPivots(Batch& batch, const SparseTuning& tuning)
      : batch_(batch), tuning_(tuning), waiting_(batch.size()), counts_(batch.column_count()) {
    std::iota(waiting_.begin(), waiting_.end(), 0);
  }

  void Run() {
    while (true) {
      std::erase_if(waiting_, [&](size_t index) { return !batch_.Reduce(index); });
      if (waiting_.empty() || batch_.is_over()) return;
      const size_t entries = CountColumns();
      if (!tuning_.IsSparse(waiting_.size(), counted_.size(), entries)) return;
      for (const Pivot& pivot : CheapestPivots()) TryPivot(pivot);
    }
  }

 private:
  // A round looks at one row in so many.
  static constexpr size_t kShareDivisor = 8;

  struct Pivot {
    // How many entries the rows that wait gain at most.
    int64_t growth;
    int64_t length;
    size_t index;
    Column column;

    auto operator<=>(const Pivot&) const = default;
  };

  // Returns the sum of the counts.
  size_t CountColumns() {
    for (const Column column : counted_) counts_[IndexOf(column)] = 0;
    counted_.clear();
    size_t entries = 0;
    for (const size_t index : waiting_) {
      ForEachColumn(batch_[index], [&](Column column) {
        if (counts_[IndexOf(column)]++ == 0) counted_.push_back(column);
        ++entries;
      });
    }
    return entries;
  }

  Pivot BestPivotOf(size_t index) const {
    Pivot pivot{.growth = 0, .length = 0, .index = index, .column = {}};
    uint32_t fewest = std::numeric_limits<uint32_t>::max();
    ForEachColumn(batch_[index], [&](Column column) {
      ++pivot.length;
      const uint32_t count = counts_[IndexOf(column)];
      pivot.column = count <= fewest ? column : pivot.column;
      fewest = std::min(fewest, count);
    });
    pivot.growth = (int64_t{fewest} - 1) * (pivot.length - 2) - pivot.length;
    return pivot;
  }

  // With all that cost no more than the last of them.
  std::vector<Pivot> CheapestPivots() const {
    std::vector<Pivot> pivots;
    pivots.reserve(waiting_.size());
    for (const size_t index : waiting_) pivots.push_back(BestPivotOf(index));
    const auto last = pivots.begin() + static_cast<ptrdiff_t>(pivots.size() / kShareDivisor);
    std::ranges::nth_element(pivots, last, {}, &Pivot::growth);
    std::erase_if(pivots, [limit = last->growth](const Pivot& one) { return one.growth > limit; });
    std::ranges::sort(pivots);
    return pivots;
  }

  // A count of 0 marks the columns of this round's definitions.
  void TryPivot(const Pivot& pivot) {
    if (counts_[IndexOf(pivot.column)] == 0) return;
    row_.Assign(batch_[pivot.index]);
    if (!batch_.Define(pivot.index, pivot.column)) return;
    ForEachColumn(row_, [&](Column column) { counts_[IndexOf(column)] = 0; });
  }

  Batch& batch_;
  const SparseTuning& tuning_;
  std::vector<size_t> waiting_;
  // By column, how many rows that wait have it; and the columns that have been counted.
  std::vector<uint32_t> counts_;
  std::vector<Column> counted_;
  Row row_;
};

}  // namespace

void untrusted::EliminateSparseRows(Batch& batch, const SparseTuning& tuning) {
  if (tuning.ShouldEliminateInRounds(batch.size())) {
    RoundsOfPivots(batch, tuning).Run();
  } else {
    EliminateShortestFirst(batch);
  }
}

}  // namespace xnfkit::check
