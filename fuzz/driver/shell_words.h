// Between a command as people write it and its arguments. No shell is ever run.
#pragma once

#include <string>
#include <vector>

#include "common/status.h"

namespace xnfkit::fuzz {

// Honours quotes and backslashes, expands nothing, and refuses pipes and redirections.
absl::StatusOr<std::vector<std::string>> SplitWords(const std::string& command);
// Text that both a shell and SplitWords turn back into `words`.
std::string JoinWords(const std::vector<std::string>& words);
bool NeedsQuotes(const std::string& word);

}  // namespace xnfkit::fuzz
