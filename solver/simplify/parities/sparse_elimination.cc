#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <span>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "common/hash_map.h"
#include "solver/core/interruption.h"
#include "solver/simplify/parities/elimination.h"

namespace xnfkit::solver {
namespace {

// A set under symmetric difference, whose changes pile up unsorted until they are worth merging.
// Adding a short row to a long one therefore costs the length of the short one.
class LazySet {
 public:
  // Most rows and columns are this short, and stay so.
  using Items = absl::InlinedVector<uint32_t, 10>;

  void Toggle(uint32_t item) {
    items_.push_back(item);
    if (items_.size() > 2 * settled_ + 8) Settle();
  }
  void Toggle(std::span<const uint32_t> items) {
    items_.insert(items_.end(), items.begin(), items.end());
  }
  // Exact for small sets, and never too low.
  size_t EstimateSize() {
    if (4 * (items_.size() - settled_) >= items_.size()) Settle();
    return items_.size();
  }
  void Clear() {
    items_.clear();
    settled_ = 0;
  }
  const Items& Settle() {
    if (settled_ == items_.size()) return items_;
    const auto changes = items_.begin() + static_cast<ptrdiff_t>(settled_);
    if (items_.size() <= kShort) {
      std::ranges::sort(items_);
    } else {
      if (!std::is_sorted(changes, items_.end())) std::sort(changes, items_.end());
      std::inplace_merge(items_.begin(), changes, items_.end());
    }
    settled_ = 0;
    for (uint32_t item : items_) {
      if (settled_ > 0 && items_[settled_ - 1] == item) {
        --settled_;
      } else {
        items_[settled_++] = item;
      }
    }
    items_.resize(settled_);
    return items_;
  }

 private:
  static constexpr size_t kShort = 16;

  Items items_;
  // This many items at the front are sorted and distinct.
  size_t settled_ = 0;
};

// Markowitz's rule: the shortest row is the next pivot row, on its cheapest column.
class SparseMatrix {
 public:
  SparseMatrix(Context& context, Substitution& substitution, std::span<const Lineral> zeros);

  // False on a contradiction. Stops early when interrupted, and at `work_limit` if there is one,
  // or else when the rest is dense.
  bool Eliminate(std::optional<size_t> work_limit = std::nullopt);
  bool is_dense() const { return is_dense_; }
  std::vector<Lineral> TakeRemainder();

 private:
  struct Row {
    LazySet columns;
    // Its key in the queue; entries with another are out of date.
    size_t queued_size = 0;
    bool negated = false;
    bool is_done = false;
  };
  struct Column {
    LazySet rows;
    Variable variable = 0;
  };
  using QueueEntry = std::pair<size_t, uint32_t>;

  void Enqueue(uint32_t row);
  uint32_t ChoosePivot(uint32_t row);
  size_t OtherRowsLength(uint32_t column);
  bool DenseIsCheaper(size_t work);
  void Pivot(uint32_t row, uint32_t column);
  Lineral ToLineral(std::span<const uint32_t> columns, bool negated) const;

  Context& context_;
  Substitution& substitution_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::priority_queue<QueueEntry, std::vector<QueueEntry>, std::greater<>> queue_;
  size_t open_rows_ = 0;
  // Recounted now and then.
  size_t open_columns_ = 0;
  size_t work_since_count_ = 0;
  bool is_dense_ = false;
};

SparseMatrix::SparseMatrix(Context& context, Substitution& substitution,
                           std::span<const Lineral> zeros)
    : context_(context), substitution_(substitution), rows_(zeros.size()) {
  FlatHashMap<Variable, uint32_t> column_of;
  Lineral storage;
  for (uint32_t row = 0; row < zeros.size(); ++row) {
    const LineralView zero = substitution.Reduce(zeros[row], storage);
    rows_[row].negated = zero.negated;
    for (Variable variable : zero.variables) {
      const auto [entry, is_new] = column_of.try_emplace(variable, columns_.size());
      if (is_new) columns_.emplace_back().variable = variable;
      rows_[row].columns.Toggle(entry->second);
      columns_[entry->second].rows.Toggle(row);
    }
    Enqueue(row);
  }
  open_rows_ = rows_.size();
  open_columns_ = columns_.size();
}

void SparseMatrix::Enqueue(uint32_t row) {
  rows_[row].queued_size = rows_[row].columns.EstimateSize();
  queue_.emplace(rows_[row].queued_size, row);
}

bool SparseMatrix::Eliminate(std::optional<size_t> work_limit) {
  Interruption interruption = Interruption::OfResumable(context_);
  size_t total_work = 0;
  while (!queue_.empty()) {
    const auto [queued_size, row] = queue_.top();
    queue_.pop();
    if (rows_[row].is_done || rows_[row].queued_size != queued_size) continue;
    const size_t length = rows_[row].columns.Settle().size();
    size_t work = 0;
    if (length > 0) {
      const uint32_t column = ChoosePivot(row);
      work = length * columns_[column].rows.Settle().size();
      total_work += work;
      is_dense_ = !work_limit && DenseIsCheaper(work);
      if (is_dense_ || total_work > work_limit.value_or(SIZE_MAX)) break;
      Pivot(row, column);
    } else if (rows_[row].negated) {
      return false;
    }
    rows_[row].is_done = true;
    --open_rows_;
    if (interruption.After(work)) break;
  }
  return true;
}

// The pivot row will be added to the other rows of the column, and in effect to each lineral of
// the clauses that holds the variable. Among equals, short rows are merged before long ones.
uint32_t SparseMatrix::ChoosePivot(uint32_t row) {
  uint32_t best = 0;
  std::pair<size_t, size_t> best_cost = {SIZE_MAX, SIZE_MAX};
  for (uint32_t column : rows_[row].columns.Settle()) {
    const size_t additions =
        columns_[column].rows.EstimateSize() + substitution_.weight(columns_[column].variable);
    if (additions > best_cost.first) continue;
    const std::pair<size_t, size_t> cost = {additions, OtherRowsLength(column)};
    if (cost < best_cost) {
      best_cost = cost;
      best = column;
    }
  }
  return best;
}

size_t SparseMatrix::OtherRowsLength(uint32_t column) {
  // This only breaks ties, and must not cost more than the pivot.
  constexpr size_t kMaxRowsInspected = 4;
  if (columns_[column].rows.EstimateSize() > kMaxRowsInspected) return 0;
  size_t length = 0;
  for (uint32_t row : columns_[column].rows.Settle()) length += rows_[row].queued_size;
  return length;
}

// Compares the next pivot's `work` with that of a pivot on the rest as a bit matrix.
bool SparseMatrix::DenseIsCheaper(size_t work) {
  // An entry of a list costs a cache miss, and a bit of a matrix a small part of a vector addition.
  constexpr size_t kBitsPerSparseEntry = 8192;
  work_since_count_ += work;
  if (work < static_cast<size_t>(context_.options.dense_pivot_work)) return false;
  if (work_since_count_ > columns_.size()) {
    work_since_count_ = 0;
    open_columns_ = 0;
    for (Column& column : columns_) open_columns_ += column.rows.EstimateSize() > 0 ? 1 : 0;
  }
  return work > open_rows_ * open_columns_ / kBitsPerSparseEntry;
}

void SparseMatrix::Pivot(uint32_t row, uint32_t column) {
  const std::span<const uint32_t> entries = rows_[row].columns.Settle();
  const std::span<const uint32_t> holders = columns_[column].rows.Settle();
  for (uint32_t holder : holders) {
    if (holder == row) continue;
    rows_[holder].columns.Toggle(entries);
    rows_[holder].negated ^= rows_[row].negated;
    Enqueue(holder);
  }
  // The holders include the pivot row, which thus leaves its columns.
  for (uint32_t entry : entries) {
    if (entry == column) continue;
    columns_[entry].rows.Toggle(holders);
    columns_[entry].rows.EstimateSize();
  }
  substitution_.Eliminate(columns_[column].variable, ToLineral(entries, rows_[row].negated));
  rows_[row].columns.Clear();
  columns_[column].rows.Clear();
}

Lineral SparseMatrix::ToLineral(std::span<const uint32_t> columns, bool negated) const {
  Lineral lineral{{columns.begin(), columns.end()}, negated};
  for (uint32_t& entry : lineral.variables) entry = columns_[entry].variable;
  std::ranges::sort(lineral.variables);
  return lineral;
}

std::vector<Lineral> SparseMatrix::TakeRemainder() {
  std::vector<Lineral> remainder;
  for (Row& row : rows_) {
    if (!row.is_done) remainder.push_back(ToLineral(row.columns.Settle(), row.negated));
  }
  return remainder;
}

}  // namespace

bool IsQuicklyRefuted(Context& context, Variable variable_count, std::span<const Lineral> zeros,
                      size_t work_limit) {
  Substitution scratch;
  scratch.GrowTo(variable_count);
  return !SparseMatrix(context, scratch, zeros).Eliminate(work_limit);
}

bool EliminateSparse(Context& context, Substitution& substitution, std::vector<Lineral>& zeros) {
  {
    SparseMatrix matrix(context, substitution, std::exchange(zeros, {}));
    if (!matrix.Eliminate()) return false;
    zeros = matrix.TakeRemainder();
    if (!matrix.is_dense()) return true;
  }
  return EliminateDense(context, substitution, zeros);
}

}  // namespace xnfkit::solver
