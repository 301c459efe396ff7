// A matrix over GF(2) as a plain record.
#pragma once

#include <cstdint>
#include <vector>

namespace xnfkit {

// The columns that hold a 1, rising strictly. Records count from 0, and messages from 1.
using SparseRow = std::vector<uint32_t>;

struct SparseMatrix {
  uint32_t columns = 0;
  // Rows of zeros are kept.
  std::vector<SparseRow> rows = {};

  bool operator==(const SparseMatrix&) const = default;
};

// What the readers refuse, so that a few bytes cannot fill the machine: more rows or columns,
inline constexpr uint32_t kMaxMatrixDimension = uint32_t{1} << 22;
// and more ones in a file, before any cancel.
inline constexpr uint64_t kMaxMatrixOnes = uint64_t{1} << 26;

}  // namespace xnfkit
