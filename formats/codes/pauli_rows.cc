// A stabiliser to a line: a sign, which no distance depends on, and a letter for each qubit.
#include <string>
#include <utility>

#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"
#include "formats/codes/row_collector.h"

namespace xnfkit {
namespace {

absl::Status ReadPauliRow(CodeText& text, RowCollector& x_part, RowCollector& z_part) {
  if (!text.Skip("+")) text.Skip("-");
  for (bool is_first = true; !text.AtLineEnd(); is_first = false) {
    const std::string_view word = text.Word();
    if (word.find_first_not_of("_IXYZ") != std::string_view::npos) {
      return text.Expected("the letters I, X, Y and Z, or _", word);
    }
    if (word.size() > 1 && !(is_first && text.AtLineEnd())) {
      return text.Error("give each stabiliser a line, as one word or as single letters");
    }
    for (const char letter : word) {
      XNF_RETURN_IF_ERROR(x_part.Add(letter == 'X' || letter == 'Y'));
      XNF_RETURN_IF_ERROR(z_part.Add(letter == 'Z' || letter == 'Y'));
    }
  }
  XNF_RETURN_IF_ERROR(x_part.EndRow());
  return z_part.EndRow();
}

}  // namespace

absl::StatusOr<Code> ReadPauliRows(std::string_view name, std::string_view content) {
  CodeText text(name, content, '#');
  RowCollector x_part(text);
  RowCollector z_part(text);
  while (text.FindWord()) XNF_RETURN_IF_ERROR(ReadPauliRow(text, x_part, z_part));
  SparseMatrix matrix = std::move(x_part.matrix());
  const uint32_t qubits = matrix.columns;
  if (qubits > kMaxMatrixDimension / 2) return text.TooLarge("a row", kMaxMatrixDimension / 2);
  matrix.columns = 2 * qubits;
  for (size_t row = 0; row < matrix.rows.size(); ++row) {
    for (const uint32_t z : z_part.matrix().rows[row]) matrix.rows[row].push_back(qubits + z);
  }
  return Code{.kind = CodeKind::kStabilizer,
              .checks = std::move(matrix),
              .files = {{std::string(name), CodeFormat::kPauliRows}}};
}

}  // namespace xnfkit
