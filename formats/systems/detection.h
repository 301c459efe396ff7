// Tells a system from a formula, and its spelling, by the content.
#pragma once

#include <string_view>

#include "common/input.h"
#include "formats/system.h"

namespace xnfkit {

// Whether the unread content starts like a system in another spelling than WDSat's. Consumes
// nothing. A wrong answer only leads to a refusal, since a formula needs its header or an h line.
bool LooksLikeSystem(Input& input);

// Gives the text to the reader of each such spelling. Those that accept it must agree.
absl::StatusOr<PolynomialSystem> ReadInAnySpelling(std::string_view file, std::string_view text,
                                                   bool strict);

}  // namespace xnfkit
