#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/interruption.h"
#include "solver/simplify/parities/elimination.h"

namespace xnfkit::solver {
namespace {

constexpr size_t kWordBits = 64;
// The method of the Four Russians: the sums of a strip's pivot rows are tabulated, so that one
// addition clears the whole strip in another row.
constexpr size_t kStripColumns = 8;

// Gauss-Jordan elimination. Light variables come first, and so become the pivots; the column after
// the last variable is the constant.
class DenseMatrix {
 public:
  DenseMatrix(const Substitution& substitution, std::span<const Lineral> zeros);

  void Eliminate(Interruption& interruption);
  size_t row_count() const { return row_count_; }
  // The pivots of the first rows.
  const std::vector<Variable>& pivots() const { return pivots_; }
  Lineral ToLineral(size_t row) const;

 private:
  uint64_t* Row(size_t row) { return &words_[row * width_]; }
  void Flip(size_t row, size_t column) {
    Row(row)[column / kWordBits] ^= uint64_t{1} << (column % kWordBits);
  }
  uint32_t StripOf(const uint64_t* row) const {
    return (row[strip_ / kWordBits] >> (strip_ % kWordBits)) & ((1U << kStripColumns) - 1);
  }
  uint64_t* Sum(uint32_t bits) { return &sums_[bits * width_]; }
  void Add(const uint64_t* __restrict source, uint64_t* __restrict target) const;
  bool FindPivot(uint32_t bit, uint32_t pivot_bits);
  void ExtendSums(uint32_t bit, uint32_t pivot_bits, const uint64_t* row);
  void EliminateStrip();

  std::vector<Variable> variables_;
  size_t row_count_;
  // In words, and even, so that additions need no scalar tail.
  size_t width_ = 0;
  std::vector<uint64_t> words_;
  std::vector<Variable> pivots_;
  // The current strip's first column. Rows without a pivot are zero before it.
  size_t strip_ = 0;
  // For each set of the strip's pivot columns, the sum of pivot rows that has exactly those.
  std::vector<uint64_t> sums_;
};

DenseMatrix::DenseMatrix(const Substitution& substitution, std::span<const Lineral> zeros)
    : row_count_(zeros.size()) {
  FlatHashMap<Variable, size_t> column_of;
  for (const Lineral& zero : zeros) {
    for (Variable variable : zero.variables) {
      if (column_of.try_emplace(variable).second) variables_.push_back(variable);
    }
  }
  std::ranges::sort(variables_, {}, [&substitution](Variable variable) {
    return std::pair(substitution.weight(variable), variable);
  });
  for (size_t column = 0; column < variables_.size(); ++column) {
    column_of[variables_[column]] = column;
  }
  width_ = 2 * (variables_.size() / (2 * kWordBits) + 1);
  words_.resize(row_count_ * width_);
  sums_.resize(width_ << kStripColumns);
  for (size_t row = 0; row < row_count_; ++row) {
    for (Variable variable : zeros[row].variables) Flip(row, column_of[variable]);
    if (zeros[row].negated) Flip(row, variables_.size());
  }
}

void DenseMatrix::Add(const uint64_t* __restrict source, uint64_t* __restrict target) const {
  const size_t width = width_;
  for (size_t word = strip_ / (2 * kWordBits) * 2; word < width; word += 2) {
    target[word] ^= source[word];
    target[word + 1] ^= source[word + 1];
  }
}

void DenseMatrix::Eliminate(Interruption& interruption) {
  for (; strip_ < variables_.size() && pivots_.size() < row_count_; strip_ += kStripColumns) {
    const size_t rank = pivots_.size();
    EliminateStrip();
    if (pivots_.size() > rank && interruption.After(words_.size())) return;
  }
}

void DenseMatrix::EliminateStrip() {
  const size_t first_row = pivots_.size();
  uint32_t pivot_bits = 0;
  for (size_t offset = 0; offset < kStripColumns && strip_ + offset < variables_.size(); ++offset) {
    const uint32_t bit = 1U << offset;
    if (!FindPivot(bit, pivot_bits)) continue;
    ExtendSums(bit, pivot_bits, Row(pivots_.size()));
    pivots_.push_back(variables_[strip_ + offset]);
    pivot_bits |= bit;
  }
  if (pivot_bits == 0) return;
  for (size_t row = 0; row < row_count_; ++row) {
    const uint32_t bits = StripOf(Row(row)) & pivot_bits;
    if (bits != 0) Add(Sum(bits), Row(row));
  }
  // That also cleared the pivot rows, which come back from the table.
  for (size_t row = first_row; pivot_bits != 0; ++row, pivot_bits &= pivot_bits - 1) {
    Add(Sum(1U << std::countr_zero(pivot_bits)), Row(row));
  }
}

// Moves up a row that has `bit` once the strip's earlier pivots are cleared from it.
bool DenseMatrix::FindPivot(uint32_t bit, uint32_t pivot_bits) {
  for (size_t row = pivots_.size(); row < row_count_; ++row) {
    const uint32_t bits = StripOf(Row(row));
    if (((bits ^ StripOf(Sum(bits & pivot_bits))) & bit) == 0) continue;
    Add(Sum(bits & pivot_bits), Row(row));
    if (row != pivots_.size()) std::swap_ranges(Row(row), Row(row) + width_, Row(pivots_.size()));
    return true;
  }
  return false;
}

void DenseMatrix::ExtendSums(uint32_t bit, uint32_t pivot_bits, const uint64_t* row) {
  for (uint32_t bits = 0; bits < bit; ++bits) {
    if ((bits & ~pivot_bits) != 0) continue;
    std::copy_n(Sum(bits), width_, Sum(bits | bit));
    Add(row, Sum((StripOf(Sum(bits)) & bit) != 0 ? bits : bits | bit));
  }
}

Lineral DenseMatrix::ToLineral(size_t row) const {
  Lineral lineral;
  for (size_t word = 0; word < width_; ++word) {
    for (uint64_t bits = words_[row * width_ + word]; bits != 0; bits &= bits - 1) {
      const size_t column = word * kWordBits + std::countr_zero(bits);
      if (column == variables_.size()) {
        lineral.negated = true;
      } else {
        lineral.variables.push_back(variables_[column]);
      }
    }
  }
  std::ranges::sort(lineral.variables);
  return lineral;
}

}  // namespace

bool EliminateDense(Context& context, Substitution& substitution, std::vector<Lineral>& zeros) {
  context.statistics.root_dense_rows += zeros.size();
  DenseMatrix matrix(substitution, std::exchange(zeros, {}));
  Interruption interruption = Interruption::OfResumable(context);
  matrix.Eliminate(interruption);
  const std::vector<Variable>& pivots = matrix.pivots();
  for (size_t row = pivots.size(); row < matrix.row_count(); ++row) {
    Lineral zero = matrix.ToLineral(row);
    if (!zero.variables.empty()) {
      zeros.push_back(std::move(zero));
    } else if (zero.negated) {
      return false;
    }
  }
  for (size_t row = 0; row < pivots.size(); ++row) {
    substitution.Eliminate(pivots[row], matrix.ToLineral(row));
  }
  return true;
}

}  // namespace xnfkit::solver
