#include "formats/text_scanner.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr size_t kLongestWord = 24;
constexpr size_t kLineEndSample = 4096;

// Characters that editors and web pages put in, and that look like others or like nothing.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kLookalikes = {{
    {"\x1b[", "a terminal colour code"},
    {"\xef\xbb\xbf", "a byte-order mark in the middle of the file"},
    {"\xc2\xa0", "a no-break space (U+00A0)"},
    {"\xe2\x80\xaf", "a narrow no-break space (U+202F)"},
    {"\xe2\x80\x8b", "a zero-width space (U+200B)"},
    {"\xe2\x88\x92", "a typographic minus (U+2212); write '-'"},
    {"\xe2\x80\x93", "a dash (U+2013); write '-'"},
    {"\xe2\x8a\x95", "a circled plus (U+2295); write '+'"},
}};

bool HasOnlyBareReturns(std::string_view start) {
  start = ToStd(absl::StripTrailingAsciiWhitespace(ToAbsl(start.substr(0, kLineEndSample))));
  return start.find('\n') == std::string_view::npos && start.find('\r') != std::string_view::npos;
}

// Whether the first line of `text` could mean something in one of the formats.
bool LooksLikeContent(std::string_view text) {
  text = text.substr(0, text.find_first_of("\r\n"));
  text = ToStd(absl::StripLeadingAsciiWhitespace(ToAbsl(text)));
  if (text.starts_with("p ") || text.starts_with("s ")) return true;
  const std::string_view numbers = text.substr(0, text.find_first_of("cC"));
  return numbers.find_first_of("0123456789") != std::string_view::npos &&
         numbers.find_first_not_of("0123456789+-xXdv \t") == std::string_view::npos;
}

}  // namespace

TextScanner::TextScanner(Input& input)
    : Scanner(input), bare_returns_end_lines_(HasOnlyBareReturns(Ahead(kLineEndSample))) {
  StartLine();
}

int TextScanner::SkipLineEnds() {
  int byte = Peek();
  for (; byte == '\n' || byte == '\r'; byte = SkipBlanks()) {
    Advance();
    if (byte == '\r' && Peek() == '\n') {
      Advance();
    } else if (byte == '\r' && Peek() != '\r') {
      bare_returns_end_lines_ = true;
    }
    StartLine();
  }
  if (byte != kDosEnd || Ahead(2).size() > 1) return byte;
  Advance();
  return kEnd;
}

bool TextScanner::SkipRestOfLine() {
  for (int byte = Peek(); byte != '\n' && byte != kEnd; byte = Peek()) {
    if (byte == '\r') {
      constexpr size_t kSample = 80;
      const std::string_view rest = Ahead(kSample).substr(1, kSample - 1);
      if (bare_returns_end_lines_ || rest.starts_with('\n')) return true;
      if (LooksLikeContent(rest)) {
        return Fail(position(),
                    "mixed line ends: a carriage return may or may not end this comment");
      }
    }
    Advance();
  }
  return true;
}

std::string TextScanner::PeekWord() {
  SkipBlanks();
  const std::string_view bytes = Ahead(kLongestWord).substr(0, kLongestWord);
  const auto ends_word = [](char byte) { return EndsWord(static_cast<uint8_t>(byte)); };
  std::string word(bytes.begin(), std::ranges::find_if(bytes, ends_word));
  absl::AsciiStrToLower(&word);
  return word;
}

bool TextScanner::SkipWord(std::string_view word) {
  if (PeekWord() != word) return false;
  Advance(word.size());
  return true;
}

bool TextScanner::ReadNumberSlowly(std::string_view what, SignedNumber& number) {
  const Position start = position();
  number = {0, Peek() == '-'};
  if (number.negative) Advance();
  if (!IsDigit(Peek())) return FailExpected(number.negative ? "a number after '-'" : what);
  for (; IsDigit(Peek()); Advance()) {
    const auto digit = static_cast<uint64_t>(Peek() - '0');
    if (number.magnitude > (UINT64_MAX - digit) / 10) {
      return FailLimit(start, "a number", UINT64_MAX);
    }
    number.magnitude = 10 * number.magnitude + digit;
  }
  return number.magnitude != 0 || !number.negative || Fail(start, "-0 has no meaning");
}

bool TextScanner::AddToSum(SignedNumber literal, const Position& start, Lineral& lineral) {
  if (!CheckVariable(literal, start)) return false;
  if (lineral.variables.size() == kMaxLineralLength) {
    return FailLimit(start, "the length of a lineral", kMaxLineralLength);
  }
  lineral.variables.push_back(static_cast<Variable>(literal.magnitude));
  lineral.negated ^= literal.negative;
  return true;
}

bool TextScanner::FinishSum(SignedNumber first, Clause& clause) {
  saw_sum_ = true;
  sum_.variables.assign(1, static_cast<Variable>(first.magnitude));
  sum_.negated = first.negative;
  while (Peek() == '+') {
    Advance();
    const Position start = position();
    SignedNumber literal;
    if (!ReadNumber("a literal after '+'", literal)) return false;
    if (literal.magnitude == 0)
      return Fail(start, "0 is not a variable and cannot be part of a lineral");
    if (!AddToSum(literal, start, sum_)) return false;
  }
  NormalizeVariables(sum_.variables);
  clause.Add(sum_);
  return EndWord();
}

bool TextScanner::FailAfterNumber() {
  if (Peek() == '-') return Fail(position(), "'-' cannot join literals; write '+-' or a space");
  if (Peek() == '*')
    return Fail(position(), "a product: this looks like ANF, and linerals are linear");
  return FailExpected("a space after the number");
}

bool TextScanner::FailExpected(std::string_view what) {
  if (Peek() == kEnd) return FailCutOff(Concat("the file is cut off: expected ", what));
  return Fail(position(), Concat("expected ", what, ", found ", DescribeNext()));
}

std::string TextScanner::DescribeNext() {
  if (IsLineEnd(Peek())) return "the end of the line";
  if (IsBlank(Peek())) return "a space";
  const size_t length = std::max<size_t>(PeekWord().size(), 1);
  const std::string_view word = Ahead(length).substr(0, length);
  for (const auto& [bytes, description] : kLookalikes) {
    if (word.starts_with(bytes)) return std::string(description);
  }
  return Concat("'", absl::CHexEscape(ToAbsl(word)), "'");
}

}  // namespace xnfkit
