// Tells the spelling of a system by its content.
#pragma once

#include <string_view>

#include "common/input.h"
#include "formats/system.h"

namespace xnfkit {

// Whether the unread content starts like a system in another spelling than WDSat's. Consumes
// nothing.
bool LooksLikeSystem(Input& input);
// Of such a text.
Spelling DetectSpelling(std::string_view text);

// The names on those lines that are polynomials whatever the spelling.
struct NameSurvey {
  bool has_indexed = false;
  // Some name is not like x7, X7 or x(7).
  bool has_others = false;
  // "c" is a variable, here or in a polynomial that starts with it.
  bool has_c = false;
};
NameSurvey SurveyNames(std::string_view text);

}  // namespace xnfkit
