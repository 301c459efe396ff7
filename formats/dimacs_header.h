// The "p" line of a formula, which says what the other lines mean.
#pragma once

#include <cstdint>
#include <optional>

#include "formats/formula.h"
#include "formats/formula_scanner.h"

namespace xnfkit {

enum class Dialect { kClauses, kKnf, kWcnf, kHeaderlessWcnf };

struct DimacsHeader {
  bool has_objective() const {
    return dialect == Dialect::kWcnf || dialect == Dialect::kHeaderlessWcnf;
  }

  Position start;
  Dialect dialect = Dialect::kClauses;
  // Both 0 for kHeaderlessWcnf.
  uint64_t variables = 0;
  uint64_t clauses = 0;
  // The least weight of a hard clause, if a "p wcnf" line has one.
  std::optional<uint64_t> top;
};

// Reads up to the first clause. Refuses a dialect that `options` do not allow.
bool ReadDimacsHeader(FormulaScanner& scanner, const FormulaOptions& options, DimacsHeader& header);

}  // namespace xnfkit
