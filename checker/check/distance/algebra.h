// Products of matrices over GF(2), a row at a time. Nothing takes room for a dense matrix.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/codes/matrix.h"

namespace xnfkit::check {

SparseMatrix Transposed(const SparseMatrix& matrix);

// a·b.
bool HasOddOverlap(const SparseRow& a, const SparseRow& b);

// The first row r with r·x = 1.
std::optional<size_t> FirstOddRow(const SparseMatrix& matrix, const SparseRow& x);

// Each row as those of its words of 64 bits that are not 0, which suits sparse and dense rows
// alike.
class WordMatrix {
 public:
  explicit WordMatrix(const SparseMatrix& matrix);

 private:
  friend class RowSum;

  struct Word {
    uint32_t index;
    uint64_t bits;
  };
  std::vector<std::vector<Word>> rows_;
};

// A row vector, at first 0.
class RowSum {
 public:
  explicit RowSum(size_t columns) : words_((columns + 63) / 64) {}

  void Flip(uint32_t column) { words_[column / 64] ^= uint64_t{1} << column % 64; }
  // Adds selection·matrix. The matrix is as wide as this row.
  void Add(const SparseRow& selection, const WordMatrix& matrix);
  std::optional<size_t> FirstOne() const;

 private:
  std::vector<uint64_t> words_;
};

}  // namespace xnfkit::check
