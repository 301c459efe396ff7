#include "formats/systems/words.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

bool IsNameByte(char byte) {
  return absl::ascii_isalnum(static_cast<unsigned char>(byte)) || byte == '_';
}

// Latin, Greek, Cyrillic, subscript digits, kana, Han and Hangul. Other characters may be blanks or
// operators, such as a middle dot or a superscript.
constexpr auto kLetterRanges = std::to_array<std::pair<char32_t, char32_t>>({{0xc0, 0xd6},
                                                                             {0xd8, 0xf6},
                                                                             {0xf8, 0x17f},
                                                                             {0x391, 0x3f5},
                                                                             {0x400, 0x481},
                                                                             {0x2080, 0x2089},
                                                                             {0x3041, 0x3096},
                                                                             {0x30a1, 0x30fa},
                                                                             {0x4e00, 0x9fff},
                                                                             {0xac00, 0xd7a3}});

// Of letters, digits and '_'.
size_t EndOfWord(std::string_view text, size_t start) {
  while (true) {
    while (start < text.size() && IsNameByte(text[start])) ++start;
    if (start == text.size() || absl::ascii_isascii(static_cast<unsigned char>(text[start]))) break;
    const std::optional<Utf8Character> next = DecodeUtf8(text.substr(start));
    const auto holds = [&](const auto& range) {
      return next->code >= range.first && next->code <= range.second;
    };
    if (!next || std::ranges::none_of(kLetterRanges, holds)) break;
    start += next->length;
  }
  return start;
}

template <typename Predicate>
size_t EndOfRun(std::string_view text, size_t start, Predicate belongs) {
  while (start < text.size() && belongs(text[start])) ++start;
  return start;
}

// Round brackets hold only numbers, since "a(b)" is more likely a product that lacks its '*'.
size_t SubscriptLength(std::string_view text) {
  if (text.size() < 2) return 0;
  if (text[0] == '.')
    return TextScanner::IsDigit(text[1]) ? 1 + LeadingDigits(text.substr(1)).size() : 0;
  if (text[0] != '[' && text[0] != '{' && text[0] != '(') return 0;
  const bool is_round = text[0] == '(';
  const auto is_space = [](char byte) { return byte == ' '; };
  size_t end = 0;
  do {
    size_t start = EndOfRun(text, end + 1, is_space);
    if (!is_round && text.substr(start).starts_with('-')) ++start;
    end = is_round ? EndOfRun(text, start, TextScanner::IsDigit) : EndOfWord(text, start);
    if (end == start) return 0;
    end = EndOfRun(text, end, is_space);
  } while (text.substr(end).starts_with(','));
  const char closing = text[0] == '[' ? ']' : '}';
  return text.substr(end).starts_with(is_round ? ')' : closing) ? end + 1 : 0;
}

}  // namespace

std::string_view LeadingName(std::string_view text) {
  size_t end = EndOfWord(text, 0);
  if (end == 0 || TextScanner::IsDigit(text[0])) return {};
  while (end < text.size()) {
    const size_t suffix = text[end] == '\'' ? 1 : SubscriptLength(text.substr(end));
    if (suffix == 0) break;
    end += suffix;
    if (text.substr(end).starts_with('_')) end = EndOfWord(text, end);
  }
  return text.substr(0, end);
}

std::string_view LeadingDigits(std::string_view text) {
  return text.substr(0, EndOfRun(text, 0, TextScanner::IsDigit));
}

std::optional<uint64_t> IndexInName(std::string_view name, bool loosely) {
  if (!name.starts_with('x') && !(loosely && name.starts_with('X'))) return std::nullopt;
  name.remove_prefix(1);
  if (name.starts_with('(') && name.ends_with(')')) {
    name = ToStd(absl::StripAsciiWhitespace(ToAbsl(name.substr(1, name.size() - 2))));
  }
  if (name.empty() || LeadingDigits(name) != name) return std::nullopt;
  if (!loosely && name.size() > 1 && name[0] == '0') return std::nullopt;
  uint64_t index = 0;
  return absl::SimpleAtoi(ToAbsl(name), &index) ? index : UINT64_MAX;
}

std::string CanonicalName(std::string_view name) {
  std::string canonical(name);
  std::erase(canonical, ' ');
  if (canonical.starts_with("x(") && IndexInName(canonical, /*loosely=*/false)) {
    canonical.pop_back();
    canonical.erase(1, 1);
  }
  return canonical;
}

std::string_view WithoutLeadingBlanks(std::string_view text) {
  return text.substr(EndOfRun(text, 0, TextScanner::IsBlank));
}

std::string_view TakeLine(std::string_view& text) {
  const size_t end = EndOfRun(text, 0, [](char byte) { return byte != '\n' && byte != '\r'; });
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return ToStd(absl::StripAsciiWhitespace(ToAbsl(line)));
}

std::string_view WithoutRemark(std::string_view line) {
  return ToStd(absl::StripTrailingAsciiWhitespace(ToAbsl(line.substr(0, line.find('#')))));
}

bool IsFieldLine(std::string_view line) {
  line = WithoutRemark(line);
  return line == "F2" || (line.starts_with("GF(") && CanonicalName(line) == "GF(2)");
}

}  // namespace xnfkit
