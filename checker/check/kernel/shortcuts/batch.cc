#include "checker/check/kernel/shortcuts/batch.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <utility>

#include "checker/check/kernel/shortcuts/vectorized.h"
#include "common/stop.h"

namespace xnfkit::check {
namespace {

// Bit 0 is the constant, and bit i the i-th of some columns. It has whole vectors of words.
using DenseRow = std::vector<uint64_t>;

struct DensePivot {
  size_t row_index;
  // The highest of the row. No later pivot's row has it.
  size_t bit;
  DenseRow row;
};

XNF_VECTORIZED void ClearPivots(std::span<const DensePivot> pivots, uint64_t* __restrict row) {
  for (const DensePivot& pivot : pivots) {
    if ((row[pivot.bit / 64] >> pivot.bit % 64 & 1) == 0) continue;
    const uint64_t* __restrict summand = pivot.row.data();
    const size_t words = (pivot.bit / 64 / kLanes + 1) * kLanes;
    for (size_t word = 0; word < words; ++word) row[word] ^= summand[word];
  }
}

// 0 for a constant.
size_t HighestBit(const DenseRow& row) {
  for (size_t word = row.size(); word-- > 0;) {
    if (row[word] != 0) return 64 * word + std::bit_width(row[word]) - 1;
  }
  return 0;
}

// Numbers the columns that occur from 1, in their order.
class DenseColumns {
 public:
  DenseColumns(std::span<const Row> rows, size_t column_count) : bits_(column_count) {
    for (const Row& row : rows) {
      ForEachColumn(row, [&](Column column) { bits_[IndexOf(column)] = 1; });
    }
    for (uint32_t index = 0; index < column_count; ++index) {
      if (bits_[index] == 0) continue;
      columns_.push_back(Column{index});
      bits_[index] = static_cast<uint32_t>(columns_.size());
    }
  }

  Column ColumnAt(size_t bit) const { return columns_[bit - 1]; }

  DenseRow ToDense(RowView row) const {
    DenseRow dense((columns_.size() / 64 / kLanes + 1) * kLanes);
    dense[0] = row.constant();
    ForEachColumn(row, [&](Column column) {
      const uint32_t bit = bits_[IndexOf(column)];
      dense[bit / 64] |= uint64_t{1} << bit % 64;
    });
    return dense;
  }

  Row ToSparse(DenseRow dense) const {
    Row row{.blocks = {}, .constant = (dense[0] & 1) != 0};
    dense[0] &= ~uint64_t{1};
    for (size_t word = 0; word < dense.size(); ++word) {
      for (uint64_t bits = dense[word]; bits != 0; bits &= bits - 1) {
        const Block block = Block::Of(ColumnAt(64 * word + std::countr_zero(bits)));
        if (row.blocks.empty() || row.blocks.back().index != block.index) {
          row.blocks.push_back({block.index, 0});
        }
        row.blocks.back().bits |= block.bits;
      }
    }
    return row;
  }

 private:
  std::vector<uint32_t> bits_;
  std::vector<Column> columns_;
};

}  // namespace

std::vector<Effect> Batch::AssumeAll(std::vector<Row> rows, Substitution& substitution,
                                     const SparseTuning& tuning) {
  Batch batch(std::move(rows), substitution);
  untrusted::EliminateSparseRows(batch, tuning);
  batch.FinishDensely(tuning);
  return std::move(batch.effects_);
}

Batch::Batch(std::vector<Row> rows, Substitution& substitution)
    : substitution_(substitution),
      rows_(std::move(rows)),
      is_waiting_(rows_.size(), true),
      effects_(rows_.size(), Effect::kUnit) {}

bool Batch::is_over() const { return is_refuted_ || StopRequested(); }

bool Batch::Reduce(size_t index) {
  if (!is_waiting_.at(index) || is_over()) return false;
  Row& row = rows_[index];
  if (!substitution_.IsReduced(row)) row.Assign(substitution_.Reduce(row));
  if (row.blocks.empty()) NoteConstant(index, row.constant);
  return is_waiting_[index];
}

bool Batch::Define(size_t index, Column column) {
  if (!is_waiting_.at(index) || !substitution_.IsReduced(rows_[index])) return false;
  const Block pivot = Block::Of(column);
  const auto has_pivot = [&](Block block) {
    return block.index == pivot.index && (block.bits & pivot.bits) != 0;
  };
  if (std::ranges::none_of(rows_[index].blocks, has_pivot)) return false;
  substitution_.Define(column, std::exchange(rows_[index], {}));
  is_waiting_[index] = false;
  return true;
}

void Batch::NoteConstant(size_t index, bool constant) {
  effects_[index] = constant ? Effect::kFalsified : Effect::kSatisfied;
  is_refuted_ |= constant;
  is_waiting_[index] = false;
}

// Each row is replaced by its sum with earlier ones. They become definitions only at the end, since
// a refutation needs none.
void Batch::FinishDensely(const SparseTuning& tuning) {
  std::vector<size_t> rest;
  for (size_t index = 0; index < size(); ++index) {
    if (Reduce(index)) rest.push_back(index);
  }
  if (!tuning.Count(&SparsePathCounts::dense_batches, !rest.empty() && !is_over())) return;
  const DenseColumns columns(rows_, column_count());
  std::vector<DensePivot> pivots;
  for (const size_t index : rest) {
    DenseRow row = columns.ToDense(rows_[index]);
    ClearPivots(pivots, row.data());
    if (const size_t bit = HighestBit(row); bit != 0) {
      pivots.push_back({index, bit, std::move(row)});
    } else {
      NoteConstant(index, row[0] != 0);
    }
    if (is_over()) return;
  }
  for (DensePivot& pivot : pivots) {
    if (is_over()) return;
    rows_[pivot.row_index] = columns.ToSparse(std::move(pivot.row));
    [[maybe_unused]] const bool defined = Define(pivot.row_index, columns.ColumnAt(pivot.bit));
    assert(defined);
  }
}

}  // namespace xnfkit::check
