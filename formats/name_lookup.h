// A system's names where a command line lists variables.
#pragma once

#include <string>
#include <string_view>

#include "common/status.h"
#include "formats/system.h"

namespace xnfkit {

// In a list, words are parted by blanks, '+', '-' and ',' outside brackets. A word that starts with
// no digit is a name.
bool HasNames(std::string_view list);
// The list with each name's number in its place. `option` is for the message about an unknown name.
absl::StatusOr<std::string> WithNumbersForNames(std::string_view option, std::string_view list,
                                                const VariableNames& names);

}  // namespace xnfkit
