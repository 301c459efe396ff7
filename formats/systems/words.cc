#include "formats/systems/words.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "common/text.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

bool IsNameByte(char byte) {
  return absl::ascii_isalnum(static_cast<unsigned char>(byte)) || byte == '_';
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
  if (text[0] != '[' && text[0] != '(') return 0;
  const bool is_square = text[0] == '[';
  const auto is_index = [&](char byte) {
    return is_square ? IsNameByte(byte) : TextScanner::IsDigit(byte);
  };
  const auto is_space = [](char byte) { return byte == ' '; };
  size_t end = 0;
  do {
    const size_t start = EndOfRun(text, end + 1, is_space);
    end = EndOfRun(text, start, is_index);
    if (end == start) return 0;
    end = EndOfRun(text, end, is_space);
  } while (text.substr(end).starts_with(','));
  return text.substr(end).starts_with(is_square ? ']' : ')') ? end + 1 : 0;
}

std::string_view WithoutLeading(std::string_view text, std::string_view bytes) {
  return text.substr(std::min(text.find_first_not_of(bytes), text.size()));
}

}  // namespace

std::string_view LeadingName(std::string_view text) {
  if (text.empty() || TextScanner::IsDigit(text[0]) || !IsNameByte(text[0])) return {};
  for (size_t end = 0;;) {
    end = EndOfRun(text, end, IsNameByte);
    const size_t subscript = SubscriptLength(text.substr(end));
    if (subscript == 0) return text.substr(0, end);
    end += subscript;
    if (!text.substr(end).starts_with('_') && SubscriptLength(text.substr(end)) == 0) {
      return text.substr(0, end);
    }
  }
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

LineShape ShapeOf(std::string_view line) {
  LineShape shape;
  for (line = WithoutRemark(line);;) {
    line = WithoutLeading(line, " \t(");
    const size_t length = std::max(LeadingName(line).size(), LeadingDigits(line).size());
    if (length == 0) return shape;
    ++shape.operands;
    line = WithoutLeading(line.substr(length), " \t)");
    shape.is_whole = line.empty() || line == ";" || line == ",";
    if (shape.is_whole || std::string_view("+-*^=").find(line[0]) == std::string_view::npos) {
      return shape;
    }
    line.remove_prefix(line.starts_with("**") || line.starts_with("==") ? 2 : 1);
  }
}

size_t CountListedNames(std::string_view line) {
  size_t count = 0;
  for (line = WithoutRemark(line); !line.empty(); ++count) {
    const size_t length = LeadingName(line).size();
    line = WithoutLeadingBlanks(line.substr(length));
    if (length == 0 || (!line.empty() && line[0] != ',')) return 0;
    if (!line.empty()) line = WithoutLeadingBlanks(line.substr(1));
  }
  return count;
}

bool IsFieldLine(std::string_view line) {
  line = WithoutRemark(line);
  return line == "F2" || line == "GF(2)";
}

bool IsProseAfterC(std::string_view line) {
  if (line.empty() || !TextScanner::IsComment(line[0])) return false;
  return line.size() == 1 || line[1] == ':' ||
         (TextScanner::IsBlank(line[1]) && ShapeOf(line).operands < 2);
}

}  // namespace xnfkit
