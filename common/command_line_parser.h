// The one place that includes CLI11. It is slow to compile, so this file knows nothing else of
// ours.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/help_text.h"

namespace xnfkit {

struct OptionDeclaration : HelpEntry {
  // Takes one value, and returns false if it is not `expected`. A flag's value is what follows its
  // '=', or else "true".
  std::function<bool(const std::string&)> store;
  std::string expected;
};

struct ParseFailure {
  std::string message;
  // The words that no declaration took, if those are the failure.
  std::vector<std::string> unexpected;
};

// An option that does not repeat stores its last value only.
std::optional<ParseFailure> ParseWords(std::span<const OptionDeclaration* const> declarations,
                                       int argc, const char* const* argv);

}  // namespace xnfkit
