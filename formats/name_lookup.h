// A system's names where a command line lists variables.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/status.h"
#include "formats/system.h"

namespace xnfkit {

// The variable of a name such as x7. It does not look among the listed names.
std::optional<Variable> IndexedVariable(const VariableNames& names, std::string_view name);
// In a list, words are parted by blanks, '+', '-' and ',' outside brackets. A word that starts with
// no digit is a name.
bool HasNames(std::string_view list);
// The list with each name's number in its place. `option` is for the message about an unknown name.
absl::StatusOr<std::string> WithNumbersForNames(std::string_view option, std::string_view list,
                                                const VariableNames& names);

}  // namespace xnfkit
