#include "checker/check/distance/algebra.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace xnfkit::check {

SparseMatrix Transposed(const SparseMatrix& matrix) {
  SparseMatrix result{static_cast<uint32_t>(matrix.rows.size()),
                      std::vector<SparseRow>(matrix.columns)};
  for (uint32_t row = 0; row < result.columns; ++row) {
    for (const uint32_t column : matrix.rows[row]) result.rows[column].push_back(row);
  }
  return result;
}

bool HasOddOverlap(const SparseRow& a, const SparseRow& b) {
  const auto is_in_b = [&](uint32_t column) { return std::ranges::binary_search(b, column); };
  return std::ranges::count_if(a, is_in_b) % 2 == 1;
}

std::optional<size_t> FirstOddRow(const SparseMatrix& matrix, const SparseRow& x) {
  for (size_t row = 0; row < matrix.rows.size(); ++row) {
    if (HasOddOverlap(matrix.rows[row], x)) return row;
  }
  return std::nullopt;
}

WordMatrix::WordMatrix(const SparseMatrix& matrix) {
  for (const SparseRow& row : matrix.rows) {
    std::vector<Word>& words = rows_.emplace_back();
    for (const uint32_t column : row) {
      if (words.empty() || words.back().index != column / 64) words.push_back({column / 64, 0});
      words.back().bits |= uint64_t{1} << column % 64;
    }
  }
}

void RowSum::Add(const SparseRow& selection, const WordMatrix& matrix) {
  for (const uint32_t row : selection) {
    assert(row < matrix.rows_.size());
    for (const auto& [index, bits] : matrix.rows_[row]) words_[index] ^= bits;
  }
}

std::optional<size_t> RowSum::FirstOne() const {
  for (size_t index = 0; index < words_.size(); ++index) {
    if (words_[index] != 0)
      return 64 * index + static_cast<size_t>(std::countr_zero(words_[index]));
  }
  return std::nullopt;
}

}  // namespace xnfkit::check
