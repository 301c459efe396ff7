// A code as its owner's files give it, and its sides as docs/distance-certificates.md defines them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/status.h"
#include "formats/codes/matrix.h"

namespace xnfkit {

enum class CodeKind : uint8_t { kClassical, kObservables, kCss, kStabilizer };

enum class CodeFormat : uint8_t {
  kMatrixMarket,
  // MatrixMarket of type complex, which holds a stabiliser code.
  kComplexMatrixMarket,
  kBinaryRows,
  kPauliRows,
  kAlist,
  kJson,
  kErrorModel,
};

// For people, as in "rows of 0 and 1".
std::string_view NameOf(CodeFormat format);

struct CodeFile {
  // As in messages.
  std::string name;
  CodeFormat format = CodeFormat::kMatrixMarket;
  // A bar parts each row in the middle, as in (SX | SZ).
  bool has_halves = false;
};

// The matrices that its kind has are equally wide, with at least one column. Nothing says that they
// commute, or that there is a logical operator.
struct Code {
  CodeKind kind = CodeKind::kClassical;
  // H; HX for a CSS code; (SX | SZ) for a stabiliser code.
  SparseMatrix checks = {};
  // Only for kCss.
  SparseMatrix z_checks = {};
  // Only for kObservables.
  SparseMatrix observables = {};
  // One, or that of `checks` and then that of the other matrix.
  std::vector<CodeFile> files = {};
  // For a detector error model, the line of each column's error. Otherwise empty.
  std::vector<uint64_t> error_lines = {};
};

// It has exactly one of `observables` and `stabilizers`.
struct CodeSide {
  // "code", "x" or "z".
  std::string name;
  // H.
  SparseMatrix checks = {};
  // L, which for a classical code is the identity.
  std::optional<SparseMatrix> observables = std::nullopt;
  // G.
  std::optional<SparseMatrix> stabilizers = std::nullopt;
  // For a stabiliser code: columns j and q + j belong to one qubit, and weigh 1 together.
  bool pairs_columns = false;

  uint32_t columns() const { return checks.columns; }
};

// All sides if `only` is empty. Otherwise it is "x" or "z", which only a CSS code has.
absl::StatusOr<std::vector<CodeSide>> SidesOf(const Code& code, std::string_view only = "");

}  // namespace xnfkit
