// The layout of --help. It is ours rather than CLI11's, whose layout changes between versions,
// because the manual pages are made from it.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace xnfkit {

struct HelpEntry {
  // "-n,--no-model", or "FORMULA" for a positional argument.
  std::string names;
  // Empty for a flag.
  std::string placeholder;
  std::string text;
  std::string heading;
  bool repeats = false;

  bool is_positional() const { return !names.starts_with('-'); }
};

// Entries are listed under their headings, in the order in which those first appear.
std::string FormatHelp(std::string_view program, std::string_view summary,
                       std::span<const HelpEntry> entries, std::string_view examples);

// The one of `names` that takes the fewest edits to reach from `word`.
std::string_view NearestName(std::string_view word, std::span<const std::string> names);

}  // namespace xnfkit
