#include "common/help_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>
#include <vector>

namespace xnfkit {
namespace {

constexpr size_t kHelpColumn = 32;

std::string FormatEntry(const HelpEntry& entry) {
  std::string line = "  " + entry.names;
  if (!entry.is_positional() && !entry.placeholder.empty()) line += " " + entry.placeholder;
  if (entry.repeats) line += " ...";
  const std::string indent = "\n" + std::string(kHelpColumn, ' ');
  line += line.size() + 2 > kHelpColumn ? indent : std::string(kHelpColumn - line.size(), ' ');
  for (const char character : entry.text)
    line += character == '\n' ? indent : std::string(1, character);
  return line + "\n";
}

// Insertions and deletions only, so that a name which contains the word is near to it.
size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char character : from) {
    size_t diagonal = row[0]++;
    for (size_t end = 1; end < row.size(); ++end) {
      const size_t edits =
          character == to[end - 1] ? diagonal : std::min(row[end - 1], row[end]) + 1;
      diagonal = std::exchange(row[end], edits);
    }
  }
  return row.back();
}

}  // namespace

std::string FormatHelp(std::string_view program, std::string_view summary,
                       std::span<const HelpEntry> entries, std::string_view examples) {
  std::string text = fmt::format("{}\nUsage: {} [OPTIONS]", summary, program);
  std::string positionals;
  std::vector<std::string_view> headings;
  for (const HelpEntry& entry : entries) {
    if (entry.is_positional()) {
      text += fmt::format(" [{}{}]", entry.names, entry.repeats ? "..." : "");
      positionals += FormatEntry(entry);
    } else if (std::ranges::find(headings, entry.heading) == headings.end()) {
      headings.push_back(entry.heading);
    }
  }
  text += positionals.empty() ? "\n" : "\n\nPositionals:\n" + positionals;
  for (const std::string_view heading : headings) {
    text += fmt::format("\n{}:\n", heading);
    for (const HelpEntry& entry : entries) {
      if (!entry.is_positional() && entry.heading == heading) text += FormatEntry(entry);
    }
  }
  return fmt::format("{}\n{}{}", text, examples.starts_with("Examples") ? "" : "Examples:\n",
                     examples);
}

std::string_view NearestName(std::string_view word, std::span<const std::string> names) {
  assert(!names.empty());
  // As a share of both lengths, or the shortest names would be near to everything.
  return *std::ranges::min_element(names, {}, [word](const std::string& name) {
    return static_cast<double>(EditDistance(word, name)) /
           static_cast<double>(word.size() + name.size());
  });
}

}  // namespace xnfkit
