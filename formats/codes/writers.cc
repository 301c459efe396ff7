#include "formats/codes/writers.h"

#include <cassert>
#include <string>
#include <string_view>

#include "common/text.h"
#include "formats/encoding.h"

namespace xnfkit {
namespace {

void WriteColumnList(Output& output, std::string_view word, const SparseRow& row) {
  output.Write(word);
  for (const uint32_t column : row) output.Write(Concat(" ", column + 1));
  output.Write("\n");
}

void WriteBitRows(Output& output, std::string_view word, const SparseMatrix& matrix) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  for (const SparseRow& row : matrix.rows) {
    std::string digits((matrix.columns + 3) / 4, '\0');
    for (const uint32_t column : row) {
      assert(column < matrix.columns);
      digits[column / 4] = static_cast<char>(digits[column / 4] | 8 >> column % 4);
    }
    for (char& digit : digits) digit = kDigits[static_cast<size_t>(digit)];
    output.Write(Concat(word, digits.empty() ? "" : " ", digits, "\n"));
  }
}

}  // namespace

void WriteMatrixMarket(Output& output, const SparseMatrix& matrix) {
  uint64_t ones = 0;
  for (const SparseRow& row : matrix.rows) ones += row.size();
  output.Write(Concat("%%MatrixMarket matrix coordinate integer general\n", matrix.rows.size(), " ",
                      matrix.columns, " ", ones, "\n"));
  for (size_t row = 0; row < matrix.rows.size(); ++row) {
    for (const uint32_t column : matrix.rows[row]) {
      WriteDecimal(output, row + 1, ' ');
      WriteDecimal(output, column + 1, ' ');
      WriteDecimal(output, 1, '\n');
    }
  }
}

void WriteClaim(Output& output, const Claim& claim) {
  output.Write(Concat("xnfkit-distance 1\nlower ", claim.lower, "\n"));
  if (!claim.proof.empty()) output.Write(Concat("proof ", claim.proof, "\n"));
  if (claim.encoding) {
    output.Write(claim.encoding == QubitEncoding::kSums ? "encoding sums\n" : "encoding letters\n");
  }
  WriteColumnList(output, "witness", claim.witness);
  if (!claim.evidence) return;
  WriteColumnList(output, "separator", claim.evidence->separator);
  WriteBitRows(output, "L", claim.evidence->observables);
  WriteBitRows(output, "A", claim.evidence->a);
  WriteBitRows(output, "B", claim.evidence->b);
  WriteBitRows(output, "C", claim.evidence->c);
}

}  // namespace xnfkit
