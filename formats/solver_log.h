// A solver that writes its proof to standard output mixes its log and its verdict line into it.
// Neither has any bearing on the steps, so the readers pass over them between steps.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/text_scanner.h"

namespace xnfkit {

// In text: like SkipToToken, but also passes "s UNSATISFIABLE" and "s UNKNOWN". Any other "s" line
// is an error.
int SkipToTextStep(TextScanner& scanner);

// In a binary proof, where no step starts with 'c' or 's': the length of the whole "c" line,
// "s UNSATISFIABLE" or "s UNKNOWN" that starts `bytes`, or 0.
size_t LogLineLength(std::string_view bytes);
// What follows all such lines at the start of `bytes`.
std::string_view WithoutLogLines(std::string_view bytes);
// Passes such lines, and returns the next byte.
int SkipToBinaryStep(Scanner& scanner);

}  // namespace xnfkit
