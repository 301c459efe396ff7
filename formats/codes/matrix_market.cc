#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/text.h"
#include "formats/clause.h"
#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"

namespace xnfkit {
namespace {

// As QDistRnd's "% Field: GF(5)" does.
bool DeclaresOtherField(std::string_view comment) {
  std::string text = absl::AsciiStrToLower(ToAbsl(comment));
  std::erase_if(text, [](char byte) { return byte == ' ' || byte == '\t' || byte == '%'; });
  const auto is_binary_at = [&](size_t place) { return text.compare(place, 5, "gf(2)") == 0; };
  if (text.starts_with("field:") || text.starts_with("ring:")) {
    if (!is_binary_at(text.find(':') + 1)) return true;
  }
  for (const std::string_view start : {"field:gf(", "field=gf(", "fieldgf("}) {
    const size_t place = text.find(start);
    if (place != std::string::npos && !is_binary_at(place + start.size() - 3)) return true;
  }
  return false;
}

class MatrixMarketReader {
 public:
  MatrixMarketReader(std::string_view name, std::string_view content)
      : name_(name), text_(name, content, '%') {}

  absl::StatusOr<Code> Read() {
    XNF_RETURN_IF_ERROR(ReadBanner());
    XNF_RETURN_IF_ERROR(ReadSize());
    uint64_t found = 0;
    for (;; ++found) {
      XNF_ASSIGN_OR_RETURN(const bool has_entry, NextDataLine());
      if (!has_entry) break;
      if (found == entries_) {
        return text_.Error(Concat("more entries than the ", entries_, " of the size line"));
      }
      XNF_RETURN_IF_ERROR(is_array_ ? ReadArrayEntry() : ReadCoordinateEntry());
    }
    if (found < entries_) {
      return CutOffError(text_.Where(), Concat("the size line calls for ", entries_,
                                               " entries, but the file has ", found));
    }
    for (SparseRow& row : matrix_.rows) NormalizeVariables(row);
    const bool is_complex = parts_ == 2;
    return Code{.kind = is_complex ? CodeKind::kStabilizer : CodeKind::kClassical,
                .checks = std::move(matrix_),
                .files = {{std::string(name_), is_complex ? CodeFormat::kComplexMatrixMarket
                                                          : CodeFormat::kMatrixMarket}}};
  }

 private:
  absl::StatusOr<std::string> ReadChoice(std::string_view what,
                                         std::initializer_list<std::string_view> choices) {
    const std::string_view word = text_.Word();
    std::string choice = absl::AsciiStrToLower(ToAbsl(word));
    if (std::ranges::find(choices, choice) == choices.end()) return text_.Expected(what, word);
    return choice;
  }

  absl::Status ReadBanner() {
    while (text_.AtLineEnd() && text_.rest().empty() && text_.NextLine()) {
    }
    if (!text_.rest().starts_with("%%")) return text_.Expected("'%%MatrixMarket'", text_.Word());
    text_.Advance(2);
    XNF_RETURN_IF_ERROR(ReadChoice("'MatrixMarket'", {"matrixmarket"}).status());
    XNF_RETURN_IF_ERROR(ReadChoice("'matrix'", {"matrix"}).status());
    XNF_ASSIGN_OR_RETURN(const std::string layout,
                         ReadChoice("'coordinate' or 'array'", {"coordinate", "array"}));
    XNF_ASSIGN_OR_RETURN(const std::string type,
                         ReadChoice("'integer', 'pattern', 'real' or 'complex'",
                                    {"integer", "unsigned-integer", "pattern", "real", "complex"}));
    is_array_ = layout == "array";
    is_pattern_ = type == "pattern";
    parts_ = type == "complex" ? 2 : 1;
    if (is_array_ && is_pattern_) return text_.Error("an array cannot be a pattern");
    XNF_ASSIGN_OR_RETURN(const std::string symmetry,
                         ReadChoice("'general' or 'symmetric'", {"general", "symmetric"}));
    is_symmetric_ = symmetry == "symmetric";
    return text_.ExpectLineEnd();
  }

  // The current line has been read up to its comment. False at the end of the file.
  absl::StatusOr<bool> NextDataLine() {
    while (text_.AtLineEnd()) {
      if (!text_.rest().empty() && DeclaresOtherField(text_.rest())) {
        return text_.Error(
            "this declares a field other than GF(2), and only binary codes are read");
      }
      if (!text_.NextLine()) return false;
    }
    return true;
  }

  absl::Status ReadSize() {
    XNF_ASSIGN_OR_RETURN(const bool has_size, NextDataLine());
    if (!has_size) return CutOffError(text_.Where(), "the size line is missing");
    XNF_ASSIGN_OR_RETURN(const uint64_t rows,
                         text_.ReadCount("the number of rows", kMaxMatrixDimension));
    XNF_ASSIGN_OR_RETURN(columns_,
                         text_.ReadCount("the number of columns", kMaxMatrixDimension / parts_));
    if (is_symmetric_ && rows != columns_) return text_.Error("a symmetric matrix must be square");
    entries_ = is_symmetric_ ? rows * (rows + 1) / 2 : rows * columns_;
    if (!is_array_) {
      XNF_ASSIGN_OR_RETURN(entries_, text_.ReadCount("the number of entries", kMaxMatrixOnes));
    }
    matrix_.columns = static_cast<uint32_t>(columns_ * parts_);
    matrix_.rows.resize(rows);
    return text_.ExpectLineEnd();
  }

  // The result counts from 0.
  absl::StatusOr<uint64_t> ReadIndex(std::string_view what, uint64_t count) {
    XNF_ASSIGN_OR_RETURN(const uint64_t index, text_.ReadCount(what, UINT64_MAX));
    if (index >= 1 && index <= count) return index - 1;
    return text_.Error(Concat("expected ", what, " from 1 to ", count, ", found ", index));
  }

  absl::Status ReadCoordinateEntry() {
    XNF_ASSIGN_OR_RETURN(row_, ReadIndex("a row", matrix_.rows.size()));
    XNF_ASSIGN_OR_RETURN(column_, ReadIndex("a column", columns_));
    if (is_symmetric_ && column_ > row_) {
      return text_.Error("a symmetric matrix lists no entry above its diagonal");
    }
    return ReadValue();
  }

  // An array goes column by column.
  absl::Status ReadArrayEntry() {
    XNF_RETURN_IF_ERROR(ReadValue());
    if (++row_ == matrix_.rows.size()) {
      ++column_;
      row_ = is_symmetric_ ? column_ : 0;
    }
    return absl::OkStatus();
  }

  absl::Status ReadValue() {
    for (uint64_t part = 0; part < parts_; ++part) {
      const std::string_view word = is_pattern_ ? "1" : text_.Word();
      const std::optional<IntegerKind> value = ClassifyInteger(word);
      if (!value) return text_.Expected("an integer value", word);
      if (value != IntegerKind::kOne && value != IntegerKind::kOtherOdd) continue;
      if (++ones_ > kMaxMatrixOnes) return text_.TooLarge("the number of ones", kMaxMatrixOnes);
      matrix_.rows[row_].push_back(static_cast<uint32_t>(part * columns_ + column_));
      if (is_symmetric_ && row_ != column_) {
        matrix_.rows[column_].push_back(static_cast<uint32_t>(part * columns_ + row_));
      }
    }
    return text_.ExpectLineEnd();
  }

  std::string_view name_;
  CodeText text_;
  bool is_array_ = false;
  bool is_pattern_ = false;
  bool is_symmetric_ = false;
  // A complex entry has two, and the imaginary ones go to the right half of the matrix.
  uint64_t parts_ = 1;
  // As the size line has them.
  uint64_t columns_ = 0;
  uint64_t entries_ = 0;
  // The place of the entry being read.
  uint64_t row_ = 0;
  uint64_t column_ = 0;
  uint64_t ones_ = 0;
  SparseMatrix matrix_;
};

}  // namespace

absl::StatusOr<Code> ReadMatrixMarket(std::string_view name, std::string_view content) {
  return MatrixMarketReader(name, content).Read();
}

}  // namespace xnfkit
