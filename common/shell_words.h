// Between a command as people write it and its arguments. No shell is ever run.
#pragma once

#include <string>
#include <vector>

#include "common/status.h"

namespace xnfkit {

// What an unquoted |, &, ;, < or > is. In a command it asks for a shell; in options it is a letter.
enum class ShellOperators { kRefused, kLiteral };

// Honours quotes and backslashes, and expands nothing.
absl::StatusOr<std::vector<std::string>> SplitWords(
    const std::string& text, ShellOperators operators = ShellOperators::kRefused);
// Text that both a shell and SplitWords turn back into `words`.
std::string JoinWords(const std::vector<std::string>& words);
// Whether sh, bash or zsh could read the bare word as anything but itself.
bool NeedsQuotes(const std::string& word);

}  // namespace xnfkit
