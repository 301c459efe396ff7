// What stands where the tools take FORMULA: a formula or a polynomial system.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "common/input.h"
#include "formats/formula.h"
#include "formats/system.h"

namespace xnfkit {

using Problem = std::variant<Formula, PolynomialSystem>;

struct ProblemOptions {
  // As in FormulaOptions.
  bool strict = false;
  // Told by the content when absent.
  std::optional<Spelling> spelling = std::nullopt;
  // Whatever has no DIMACS header is a system, even a lone word.
  bool expects_system = false;
  // Sees each clause of a file with a DIMACS header as it is read. If the file turns out to be a
  // system, those were only linear parts.
  ClauseVisitor on_clause = nullptr;
  // As in FormulaOptions.
  bool takes_weights = false;
};

// Logs nothing but warnings.
absl::StatusOr<Problem> ReadProblem(Input& input, const ProblemOptions& options = {});
absl::StatusOr<Problem> ReadProblemFile(const std::string& path,
                                        const ProblemOptions& options = {});

}  // namespace xnfkit
