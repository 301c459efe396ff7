#include "formats/problem.h"

#include "common/text.h"
#include "formats/systems/detection.h"
#include "formats/systems/readers.h"

namespace xnfkit {
namespace {

// Valid until `input` is used again.
absl::StatusOr<std::string_view> PeekAll(Input& input) {
  std::string_view text = input.Peek();
  for (size_t wanted = 1; text.size() >= wanted;) {
    wanted = 2 * text.size();
    text = input.Peek(wanted);
  }
  XNF_RETURN_IF_ERROR(input.status());
  if (text.ends_with('\x1a')) text.remove_suffix(1);
  return text;
}

absl::StatusOr<PolynomialSystem> ReadSystem(Input& input, const ProblemOptions& options) {
  XNF_ASSIGN_OR_RETURN(const std::string_view content, PeekAll(input));
  if (!options.spelling) return ReadInAnySpelling(input.name(), content, options.strict);
  SystemText text(input.name(), content);
  XNF_ASSIGN_OR_RETURN(PolynomialSystem system,
                       ReadSpelling(text, *options.spelling, {.strict = options.strict}));
  XNF_RETURN_IF_ERROR(text.objection());
  return system;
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
