// A few flags are switches to one solver and take a value in another. The next word tells which.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/status.h"

namespace xnfkit::solver {

struct FlagUse {
  std::string name;
  std::string value;
};

struct SiftedWords {
  // The uses that the command line's parser would misread, such as "--restart luby" and "-s 0".
  std::vector<FlagUse> uses;
  // What is left for that parser.
  std::vector<const char*> words;
};

// Fails where a word could be a flag's value or the formula.
absl::StatusOr<SiftedWords> SiftSharedFlags(std::span<const char* const> words);

}  // namespace xnfkit::solver
