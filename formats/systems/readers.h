// A reader for each family of spellings. ReadProblem chooses among them.
#pragma once

#include "formats/problem.h"
#include "formats/systems/system_text.h"

namespace xnfkit {

// A polynomial to a line, or a printed list. `spelling` is kBosphorus, kAnf or kSage.
absl::StatusOr<PolynomialSystem> ReadLines(SystemText& text, Spelling spelling, bool is_guess);
absl::StatusOr<PolynomialSystem> ReadMagma(SystemText& text);
absl::StatusOr<PolynomialSystem> ReadMqChallenge(SystemText& text, bool strict);

struct SpellingOptions {
  bool strict = false;
  // The user has not named this spelling.
  bool is_guess = false;
};
// Calls one of the above. The text may be left with an objection to the system.
inline absl::StatusOr<PolynomialSystem> ReadSpelling(SystemText& text, Spelling spelling,
                                                     const SpellingOptions& options) {
  if (spelling == Spelling::kMagma) return ReadMagma(text);
  if (spelling == Spelling::kMq) return ReadMqChallenge(text, options.strict);
  return ReadLines(text, spelling, options.is_guess);
}

// All that is unread, in any spelling without a DIMACS header.
absl::StatusOr<PolynomialSystem> ReadSystem(Input& input, const ProblemOptions& options);
// The system of a file in which the reader of formulas has found WDSat's terms.
absl::StatusOr<Problem> SystemOfWdsat(const Formula& formula, const WdsatTerms& terms,
                                      std::string_view file);

}  // namespace xnfkit
