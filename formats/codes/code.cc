#include "formats/codes/code.h"

#include <algorithm>
#include <cassert>

#include "common/text.h"

namespace xnfkit {
namespace {

SparseMatrix IdentityMatrix(uint32_t size) {
  SparseMatrix identity{size};
  for (uint32_t column = 0; column < size; ++column) identity.rows.push_back({column});
  return identity;
}

SparseMatrix WithHalvesSwapped(SparseMatrix matrix) {
  assert(matrix.columns % 2 == 0);
  for (SparseRow& row : matrix.rows) {
    for (uint32_t& column : row) column = (column + matrix.columns / 2) % matrix.columns;
    std::ranges::sort(row);
  }
  return matrix;
}

}  // namespace

std::string_view NameOf(CodeFormat format) {
  switch (format) {
    case CodeFormat::kMatrixMarket:
      return "MatrixMarket";
    case CodeFormat::kComplexMatrixMarket:
      return "complex MatrixMarket";
    case CodeFormat::kBinaryRows:
      return "rows of 0 and 1";
    case CodeFormat::kPauliRows:
      return "rows of Pauli letters";
    case CodeFormat::kAlist:
      return "alist";
    case CodeFormat::kJson:
      return "JSON";
    case CodeFormat::kErrorModel:
      return "a detector error model";
  }
  return "";
}

absl::StatusOr<std::vector<CodeSide>> SidesOf(const Code& code, std::string_view only) {
  std::vector<CodeSide> sides;
  switch (code.kind) {
    case CodeKind::kClassical:
      sides.push_back({"code", code.checks, IdentityMatrix(code.checks.columns)});
      break;
    case CodeKind::kObservables:
      sides.push_back({"code", code.checks, code.observables});
      break;
    case CodeKind::kCss:
      sides.push_back({.name = "x", .checks = code.z_checks, .stabilizers = code.checks});
      sides.push_back({.name = "z", .checks = code.checks, .stabilizers = code.z_checks});
      break;
    case CodeKind::kStabilizer:
      sides.push_back({.name = "code",
                       .checks = WithHalvesSwapped(code.checks),
                       .stabilizers = code.checks,
                       .pairs_columns = true});
      break;
  }
  std::erase_if(sides, [&](const CodeSide& side) { return !only.empty() && side.name != only; });
  if (!sides.empty()) return sides;
  return MalformedError(code.files.empty() ? "the code" : code.files[0].name,
                        Concat("--side ", only, " needs a CSS code, and this one has one side"));
}

}  // namespace xnfkit
