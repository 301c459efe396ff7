// Structured Gaussian elimination. A row with one open column is solved for it. When there is no
// such row, the most frequent open column is set aside as a parameter. Every column is then a sum
// of parameters, and the rows that solved none make a small dense system.
#include "checker/trim/contradiction.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <optional>
#include <utility>

#include "common/stop.h"

namespace xnfkit::trim {
namespace {

// For the sums of parameters.
constexpr size_t kMaxSumBytes = size_t{1} << 31;

using Bits = std::vector<uint64_t>;

bool HasBit(const Bits& bits, size_t index) { return (bits[index / 64] >> index % 64 & 1) != 0; }
void FlipBit(Bits& bits, size_t index) { bits[index / 64] ^= uint64_t{1} << index % 64; }

// `sum` is at least as long.
void AddBits(const Bits& bits, Bits& sum) {
  std::ranges::transform(bits, sum, sum.begin(), std::bit_xor());
}

void DropHighZeros(Bits& bits) {
  while (!bits.empty() && bits.back() == 0) bits.pop_back();
}

class ContradictionSearch {
 public:
  ContradictionSearch(std::span<const Row> rows, size_t column_count)
      : rows_(rows),
        holders_(column_count),
        uses_(column_count),
        is_closed_(column_count),
        open_counts_(rows.size()),
        is_taken_(rows.size()) {
    for (uint32_t index = 0; index < rows.size(); ++index) {
      ForEachColumn(rows[index].blocks, [&](Column column) {
        holders_[column].push_back(index);
        ++uses_[column];
        ++open_counts_[index];
      });
    }
  }

  std::vector<uint32_t> Run() {
    DropRowsWithLoneColumns();
    Triangulate();
    if (solved_.size() * (parameters_.size() / 8) > kMaxSumBytes) return {};
    ExpressByParameters();
    std::vector<uint32_t> chosen = ContradictionAmongRest();
    if (!chosen.empty()) CancelSolvedColumns(chosen);
    // The row that closed the contradiction goes last.
    std::ranges::reverse(chosen);
    return chosen;
  }

 private:
  struct Solved {
    uint32_t row;
    Column column;
  };
  // A sum of rows of the rest.
  struct DenseRow {
    // Bit 0 is the parity, and bit i + 1 parameter i. The last word is not 0.
    Bits sum;
    // By place among the independent rows of the rest.
    Bits summands;
    size_t highest_bit;
  };

  // Such a row is in no sum that cancels.
  void DropRowsWithLoneColumns() {
    std::vector<Column> lone;
    for (uint32_t column = 0; column < uses_.size(); ++column) {
      if (uses_[Column{column}] == 1) lone.push_back(Column{column});
    }
    while (!lone.empty()) {
      const Column column = lone.back();
      lone.pop_back();
      for (const uint32_t index : holders_[column]) {
        if (is_taken_[index]) continue;
        is_taken_[index] = true;
        ForEachColumn(rows_[index].blocks, [&](Column other) {
          if (--uses_[other] == 1) lone.push_back(other);
        });
      }
    }
  }

  void Triangulate() {
    std::vector<Column> by_uses;
    for (uint32_t column = 0; column < uses_.size(); ++column) {
      if (uses_[Column{column}] > 0) by_uses.push_back(Column{column});
    }
    std::ranges::stable_sort(by_uses, std::greater(), [&](Column column) { return uses_[column]; });
    for (uint32_t index = 0; index < rows_.size(); ++index) {
      if (!is_taken_[index] && open_counts_[index] == 1) ready_.push_back(index);
    }
    TakeReadyRows();
    for (const Column column : by_uses) {
      if (is_closed_[column] != 0) continue;
      parameters_.push_back(column);
      Close(column);
      TakeReadyRows();
    }
  }

  void Close(Column column) {
    is_closed_[column] = 1;
    for (const uint32_t index : holders_[column]) {
      if (!is_taken_[index] && --open_counts_[index] == 1) ready_.push_back(index);
    }
  }

  void TakeReadyRows() {
    while (!ready_.empty()) {
      const uint32_t index = ready_.back();
      ready_.pop_back();
      is_taken_[index] = true;
      std::optional<Column> open;
      ForEachColumn(rows_[index].blocks, [&](Column column) {
        if (is_closed_[column] == 0) open = column;
      });
      if (open) {
        solved_.push_back({index, *open});
        Close(*open);
      } else {
        rest_.push_back(index);
      }
    }
  }

  // A column that has no sum yet counts as 0.
  Bits SumOf(Row row) const {
    Bits sum(parameters_.size() / 64 + 1);
    sum[0] = row.parity;
    ForEachColumn(row.blocks, [&](Column column) { AddBits(sums_[column], sum); });
    return sum;
  }

  void ExpressByParameters() {
    sums_.resize(uses_.size());
    for (size_t place = 0; place < parameters_.size(); ++place) {
      Bits& sum = sums_[parameters_[place]];
      sum.resize((place + 1) / 64 + 1);
      FlipBit(sum, place + 1);
    }
    for (const Solved& solved : solved_) {
      Bits sum = SumOf(rows_[solved.row]);
      DropHighZeros(sum);
      sums_[solved.column] = sum;
    }
  }

  // The row that closes it comes first.
  std::vector<uint32_t> ContradictionAmongRest() const {
    std::vector<DenseRow> basis;
    std::vector<uint32_t> independent;
    for (const uint32_t index : rest_) {
      if (StopRequested()) break;
      DenseRow row{SumOf(rows_[index]), Bits(basis.size() / 64 + 1), 0};
      for (const DenseRow& earlier : basis) {
        if (!HasBit(row.sum, earlier.highest_bit)) continue;
        AddBits(earlier.sum, row.sum);
        AddBits(earlier.summands, row.summands);
      }
      DropHighZeros(row.sum);
      if (row.sum.empty()) continue;
      row.highest_bit = 64 * (row.sum.size() - 1) + std::bit_width(row.sum.back()) - 1;
      if (row.highest_bit == 0) {
        std::vector<uint32_t> chosen = {index};
        for (size_t place = 0; place < independent.size(); ++place) {
          if (HasBit(row.summands, place)) chosen.push_back(independent[place]);
        }
        return chosen;
      }
      FlipBit(row.summands, basis.size());
      basis.push_back(std::move(row));
      independent.push_back(index);
    }
    return {};
  }

  // A row holds no column that was solved after its own.
  void CancelSolvedColumns(std::vector<uint32_t>& chosen) const {
    Accumulator sum;
    sum.Reserve(uses_.size());
    for (const uint32_t index : chosen) sum.Add(rows_[index].blocks);
    for (auto solved = solved_.rbegin(); solved != solved_.rend(); ++solved) {
      if (!sum.Has(solved->column)) continue;
      sum.Add(rows_[solved->row].blocks);
      chosen.push_back(solved->row);
    }
  }

  const std::span<const Row> rows_;
  Table<Column, std::vector<uint32_t>> holders_;
  // In the rows that were not dropped.
  Table<Column, uint32_t> uses_;
  // Solved, or a parameter.
  Table<Column, uint8_t> is_closed_;
  std::vector<uint32_t> open_counts_;
  // Dropped, solved, or in the rest.
  std::vector<bool> is_taken_;
  // Rows with at most one open column.
  std::vector<uint32_t> ready_;

  std::vector<Column> parameters_;
  std::vector<Solved> solved_;
  std::vector<uint32_t> rest_;
  // For closed columns, as in DenseRow.
  Table<Column, Bits> sums_;
};

}  // namespace

std::vector<uint32_t> FindContradiction(std::span<const Row> rows, size_t column_count) {
  return ContradictionSearch(rows, column_count).Run();
}

}  // namespace xnfkit::trim
