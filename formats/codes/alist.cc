// MacKay's alist: the sizes, the weights, and then the ones by column and again by row.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "common/log.h"
#include "common/text.h"
#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"

namespace xnfkit {
namespace {

// The columns, or the rows.
struct AlistHalf {
  std::string_view kind;
  uint64_t count = 0;
  uint64_t max_weight = 0;
  std::vector<uint64_t> weights = {};
};

class AlistReader {
 public:
  AlistReader(std::string_view name, std::string_view content) : text_(name, content, '#') {}

  absl::StatusOr<SparseMatrix> Read() {
    XNF_RETURN_IF_ERROR(ReadHeader());
    SparseMatrix matrix{static_cast<uint32_t>(columns_.count), std::vector<SparseRow>(rows_.count)};
    for (uint32_t column = 0; column < columns_.count; ++column) {
      XNF_ASSIGN_OR_RETURN(const SparseRow rows, ReadList(columns_, column, rows_));
      for (const uint32_t row : rows) matrix.rows[row].push_back(column);
    }
    for (uint32_t row = 0; row < rows_.count; ++row) {
      XNF_ASSIGN_OR_RETURN(const SparseRow columns, ReadList(rows_, row, columns_));
      if (columns != matrix.rows[row]) {
        return text_.Error(Concat("the alist's columns do not agree with its row ", row + 1));
      }
    }
    if (text_.FindWord()) return text_.Expected("the end of the alist", text_.Word());
    return matrix;
  }

 private:
  absl::StatusOr<uint64_t> ReadNumber(std::string_view what, uint64_t limit) {
    if (text_.FindWord()) return text_.ReadCount(what, limit);
    return CutOffError(text_.Where(), Concat("the file is cut off: expected ", what));
  }

  absl::Status ReadHeader() {
    for (AlistHalf* half : {&columns_, &rows_}) {
      XNF_ASSIGN_OR_RETURN(half->count, ReadNumber("a size of an alist", kMaxMatrixDimension));
    }
    for (AlistHalf* half : {&columns_, &rows_}) {
      XNF_ASSIGN_OR_RETURN(half->max_weight,
                           ReadNumber("a largest weight of an alist", kMaxMatrixDimension));
    }
    if (!text_.AtLineEnd()) {
      return text_.Error(
          "after two sizes an alist has a line of two weights, and rows of 0 and 1 take no sizes");
    }
    for (AlistHalf* half : {&columns_, &rows_}) {
      const std::string what = Concat("the weight of a ", half->kind, " of the alist");
      for (uint64_t ones = 0; half->weights.size() < half->count;) {
        XNF_ASSIGN_OR_RETURN(const uint64_t weight, ReadNumber(what, half->max_weight));
        half->weights.push_back(weight);
        ones += weight;
        if (ones > kMaxMatrixOnes) return text_.TooLarge("the number of ones", kMaxMatrixOnes);
      }
    }
    return absl::OkStatus();
  }

  // No index is 0, so a 0 can only be padding.
  absl::StatusOr<SparseRow> ReadList(const AlistHalf& half, uint32_t index,
                                     const AlistHalf& other) {
    const std::string what =
        Concat("a ", other.kind, " from 1 to ", other.count, " in ", half.kind, " ", index + 1);
    SparseRow list;
    while (list.size() < half.weights[index]) {
      XNF_ASSIGN_OR_RETURN(const uint64_t entry, ReadNumber(what, UINT64_MAX));
      if (entry < 1 || entry > other.count) return text_.Expected(what, Concat(entry));
      list.push_back(static_cast<uint32_t>(entry - 1));
    }
    std::ranges::sort(list);
    if (const auto twice = std::ranges::adjacent_find(list); twice != list.end()) {
      return text_.Error(
          Concat(half.kind, " ", index + 1, " lists ", other.kind, " ", *twice + 1, " twice"));
    }
    for (CodeText ahead = text_; ahead.FindWord() && ahead.Word() == "0";) text_ = ahead;
    return list;
  }

  CodeText text_;
  AlistHalf columns_{"column"};
  AlistHalf rows_{"row"};
};

}  // namespace

absl::StatusOr<Code> ReadAlist(std::string_view name, std::string_view content) {
  XNF_ASSIGN_OR_RETURN(SparseMatrix matrix, AlistReader(name, content).Read());
  if (matrix.rows.size() > matrix.columns) {
    LogWarning(Concat(name, ": an alist gives its columns first, so this one has ", matrix.columns,
                      " columns and ", matrix.rows.size(), " rows; was it written transposed?"));
  }
  return Code{.checks = std::move(matrix), .files = {{std::string(name), CodeFormat::kAlist}}};
}

}  // namespace xnfkit
