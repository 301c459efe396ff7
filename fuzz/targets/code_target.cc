#include <algorithm>
#include <functional>

#include "formats/codes/code_reader.h"
#include "formats/codes/writers.h"
#include "fuzz/targets/support.h"
#include "fuzz/targets/targets.h"

namespace xnfkit::fuzz {
namespace {

// A size line can ask for millions of rows, and going over those would pass for a hang.
constexpr size_t kMaxJudgedSize = size_t{1} << 12;

void JudgeMatrix(const SparseMatrix& matrix, uint32_t columns) {
  Require(matrix.columns == columns, "the matrices of a code are equally wide");
  if (matrix.rows.size() > kMaxJudgedSize || columns > kMaxJudgedSize) return;
  for (const SparseRow& row : matrix.rows) {
    Require(std::ranges::adjacent_find(row, std::greater_equal()) == row.end() &&
                (row.empty() || row.back() < columns),
            "the columns of a row rise, and are in range");
  }
  const absl::StatusOr<Code> again =
      ReadCodeFile(*InputOf(Written([&](Output& output) { WriteMatrixMarket(output, matrix); })));
  Require(again.ok() && again->checks == matrix, "a matrix reads the same once written");
}

// For a stabiliser code on two qubits, whose claims have every kind of line.
void JudgeClaim(const std::string& bytes) {
  const CodeSide side{.name = "code",
                      .checks = {4, {{2, 3}}},
                      .stabilizers = SparseMatrix{4, {{0, 1}}},
                      .pairs_columns = true};
  const absl::StatusOr<Claim> claim = ReadClaim(*InputOf(bytes), side);
  if (!claim.ok()) return;
  const absl::StatusOr<Claim> again =
      ReadClaim(*InputOf(Written([&](Output& output) { WriteClaim(output, *claim); })), side);
  Require(again.ok() && *again == *claim, "a claim reads the same once written");
}

}  // namespace

void FuzzCodeReader(const std::string& bytes) {
  if (IsTooLong(bytes)) return;
  JudgeClaim(bytes);
  const absl::StatusOr<Code> code = ReadCodeFile(*InputOf(bytes));
  if (!code.ok()) return;
  const uint32_t columns = code->checks.columns;
  JudgeMatrix(code->checks, columns);
  if (code->kind == CodeKind::kCss) JudgeMatrix(code->z_checks, columns);
  if (code->kind == CodeKind::kStabilizer) Require(columns % 2 == 0, "a qubit has two columns");
  if (code->kind != CodeKind::kObservables) return;
  JudgeMatrix(code->observables, columns);
  Require(code->error_lines.size() == columns, "each error has a line");
}

}  // namespace xnfkit::fuzz
