// Where lines and comments end. Programs differ on that: a solver's comment runs to the next line
// feed, while an editor or a script also breaks lines at a lone carriage return and at some other
// characters. A file whose meaning depends on who is right is refused.
#include "formats/line_breaks.h"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "common/text.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

// Unicode's line breaks, and the separators that Python's splitlines adds to them.
constexpr std::array<DoubtfulBreak, 9> kDoubtfulBreaks = {{
    {"\r", "a carriage return"},
    {"\v", "a vertical tab"},
    {"\f", "a form feed"},
    {"\x1c", "a file separator (U+001C)"},
    {"\x1d", "a group separator (U+001D)"},
    {"\x1e", "a record separator (U+001E)"},
    {"\xc2\x85", "a next-line character (U+0085)"},
    {"\xe2\x80\xa8", "a line separator (U+2028)"},
    {"\xe2\x80\xa9", "a paragraph separator (U+2029)"},
}};

// Null unless one is next.
const DoubtfulBreak* PeekDoubtfulBreak(Scanner& scanner) {
  constexpr size_t kLongest = 3;
  if (const int byte = scanner.Peek(); byte >= ' ' && byte < 0xc2) return nullptr;
  return DoubtfulBreakAt(scanner.Ahead(kLongest));
}

void SkipSpacesAndTabs(Scanner& scanner) {
  while (scanner.Peek() == ' ' || scanner.Peek() == '\t') scanner.Advance();
}

// Passes the next word if it is among `words`, in any case of letters.
bool SkipOneOf(TextScanner& scanner, std::initializer_list<std::string_view> words) {
  SkipSpacesAndTabs(scanner);
  if (TextScanner::IsBlank(scanner.Peek())) return false;
  return std::ranges::any_of(words, [&](std::string_view word) { return scanner.SkipWord(word); });
}

// Whether the text ahead would mean something in a formula, proof or model if it started a line.
// Passes some of it, but no line break of any kind.
bool CouldBeData(TextScanner& scanner) {
  if (SkipOneOf(scanner, {"p", "s", "sat", "unsat", "satisfiable", "unsatisfiable"})) return true;
  if (SkipOneOf(scanner, {"c"})) return SkipOneOf(scanner, {"ind", "p"});
  // Only an x line holds WDSat's T and products, or an h after its start. Only a k line holds '*'.
  constexpr std::string_view kXorLineBytes = "0123456789xX+-dvV \tT.hH";
  std::string_view data_bytes = kXorLineBytes.substr(0, kXorLineBytes.find('T'));
  if (SkipOneOf(scanner, {"h", "k"})) data_bytes = "0123456789+-* \t";
  bool has_data = false;
  bool at_word_start = true;
  int byte = scanner.Peek();
  for (; data_bytes.find(static_cast<char>(byte)) != std::string_view::npos;
       byte = scanner.Peek()) {
    has_data |= TextScanner::IsDigit(byte) || byte == 'x' || byte == 'X';
    if (byte == 'x' || byte == 'X') data_bytes = kXorLineBytes;
    at_word_start = TextScanner::IsBlank(byte);
    scanner.Advance();
  }
  if (byte == '%') return at_word_start;
  return has_data && (PeekDoubtfulBreak(scanner) != nullptr || scanner.AtLineEnd());
}

}  // namespace

const DoubtfulBreak* DoubtfulBreakAt(std::string_view text) {
  const auto found = std::ranges::find_if(
      kDoubtfulBreaks, [&](const DoubtfulBreak& known) { return text.starts_with(known.bytes); });
  return found == kDoubtfulBreaks.end() ? nullptr : &*found;
}

std::string DescribeAmbiguity(const DoubtfulBreak& doubtful) {
  return Concat("mixed line ends: ", doubtful.name,
                " may or may not end this comment, so the file is ambiguous");
}

bool TextScanner::StartsWithoutLineFeed() {
  constexpr size_t kSample = 4096;
  return Ahead(kSample).substr(0, kSample).find('\n') == std::string_view::npos;
}

int TextScanner::SkipLineEnds() {
  int byte = Peek();
  for (; byte == '\n' || byte == '\r'; byte = SkipBlanks()) {
    Advance();
    // Converting a file twice leaves CR CR LF.
    if (byte == '\r' && Ahead(2).starts_with("\r\n")) Advance();
    if (byte == '\r' && Peek() == '\n') {
      Advance();
      byte = '\n';
    }
    if (byte == '\n' && !NoteLineFeed()) return kEnd;
    StartLine();
  }
  if (byte != kDosEnd || Ahead(2).size() > 1) return byte;
  Advance();
  return kEnd;
}

// A line feed shows that carriage returns were not this file's line ends after all.
bool TextScanner::NoteLineFeed() {
  returns_end_comments_ = false;
  return !comment_ended_by_return_ ||
         Fail(*comment_ended_by_return_, DescribeAmbiguity(kDoubtfulBreaks[0]));
}

bool TextScanner::SkipRestOfLine(std::string* text) {
  for (int byte = Peek(); byte != '\n' && byte != kEnd; byte = Peek()) {
    const DoubtfulBreak* doubtful = PeekDoubtfulBreak(*this);
    if (doubtful == nullptr) {
      if (byte == 0xff && !false_end_) false_end_ = position();
      if (text != nullptr) text->push_back(static_cast<char>(byte));
      Advance();
      continue;
    }
    if (Ahead(2).starts_with("\r\n") || Ahead(3).starts_with("\r\r\n")) return true;
    const Position place = position();
    if (byte == '\r' && returns_end_comments_) {
      if (!comment_ended_by_return_) comment_ended_by_return_ = place;
      return true;
    }
    text = nullptr;
    Advance(doubtful->bytes.size());
    if (CouldBeData(*this)) return Fail(place, DescribeAmbiguity(*doubtful));
  }
  return true;
}

}  // namespace xnfkit
