#include "formats/systems/readers.h"

#include <string_view>

#include "formats/systems/detection.h"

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

}  // namespace

absl::StatusOr<PolynomialSystem> ReadSystem(Input& input, const ProblemOptions& options) {
  XNF_ASSIGN_OR_RETURN(const std::string_view content, PeekAll(input));
  if (!options.spelling) return ReadInAnySpelling(input.name(), content, options.strict);
  SystemText text(input.name(), content);
  XNF_ASSIGN_OR_RETURN(PolynomialSystem system,
                       ReadSpelling(text, *options.spelling, {.strict = options.strict}));
  XNF_RETURN_IF_ERROR(text.objection());
  return system;
}

}  // namespace xnfkit
