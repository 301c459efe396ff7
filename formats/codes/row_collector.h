// Builds a matrix from rows that are written out in full, and so must be equally long.
#pragma once

#include <cstdint>
#include <utility>

#include "common/text.h"
#include "formats/codes/code_text.h"
#include "formats/codes/matrix.h"

namespace xnfkit {

class RowCollector {
 public:
  // Errors point to where `text` is at the time.
  explicit RowCollector(const CodeText& text) : text_(text) {}

  absl::Status Add(bool is_one) {
    if (length_ == kMaxMatrixDimension) return text_.TooLarge("a row", kMaxMatrixDimension);
    if (is_one) {
      if (++ones_ > kMaxMatrixOnes) return text_.TooLarge("the number of ones", kMaxMatrixOnes);
      row_.push_back(length_);
    }
    ++length_;
    return absl::OkStatus();
  }

  absl::Status EndRow() {
    if (length_ == 0) return text_.Error("a row has no entries");
    if (matrix_.rows.empty()) matrix_.columns = length_;
    if (length_ != matrix_.columns) {
      return text_.Error(Concat("row ", matrix_.rows.size() + 1, " has length ", length_,
                                ", but row 1 has length ", matrix_.columns));
    }
    if (matrix_.rows.size() == kMaxMatrixDimension) {
      return text_.TooLarge("the number of rows", kMaxMatrixDimension);
    }
    matrix_.rows.push_back(std::exchange(row_, {}));
    length_ = 0;
    return absl::OkStatus();
  }

  // Of the row that has not ended.
  uint32_t length() const { return length_; }
  // The rows that have ended.
  SparseMatrix& matrix() { return matrix_; }

 private:
  const CodeText& text_;
  SparseMatrix matrix_;
  SparseRow row_;
  uint32_t length_ = 0;
  uint64_t ones_ = 0;
};

}  // namespace xnfkit
