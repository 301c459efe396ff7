#include "formats/problem.h"

#include "formats/systems/detection.h"
#include "formats/systems/readers.h"

namespace xnfkit {
namespace {

// These two share their header, and may differ only in their last line. `options.spelling` is one
// of them or absent.
absl::StatusOr<Problem> ReadDimacsOrWdsat(Input& input, const ProblemOptions& options) {
  WdsatTerms terms;
  terms.found = options.spelling == Spelling::kWdsat;
  const FormulaOptions reading = {.strict = options.strict,
                                  .wdsat = options.spelling == Spelling::kDimacs ? nullptr : &terms,
                                  .takes_weights = options.takes_weights};
  XNF_ASSIGN_OR_RETURN(Formula formula, ReadFormula(input, reading, options.on_clause));
  if (terms.found) return SystemOfWdsat(formula, terms, input.name());
  return formula;
}

bool NeedsDimacsHeader(Input& input, const ProblemOptions& options) {
  if (options.spelling) {
    return options.spelling == Spelling::kDimacs || options.spelling == Spelling::kWdsat;
  }
  return options.expects_system ? LooksLikeFormula(input) : !LooksLikeSystem(input);
}

}  // namespace

absl::StatusOr<Problem> ReadProblem(Input& input, const ProblemOptions& options) {
  if (NeedsDimacsHeader(input, options)) return ReadDimacsOrWdsat(input, options);
  XNF_ASSIGN_OR_RETURN(PolynomialSystem system, ReadSystem(input, options));
  return system;
}

absl::StatusOr<Problem> ReadProblemFile(const std::string& path, const ProblemOptions& options) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  return ReadProblem(*input, options);
}

}  // namespace xnfkit
