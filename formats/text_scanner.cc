#include "formats/text_scanner.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "common/text.h"
#include "formats/foreign_files.h"

namespace xnfkit {
namespace {

constexpr size_t kLongestWord = 24;

}  // namespace

TextScanner::TextScanner(Input& input)
    : Scanner(input), returns_end_comments_(StartsWithoutLineFeed()) {
  StartLine();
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

bool TextScanner::ReadPlainLiterals(Clause& clause) {
  constexpr size_t kMaxDigits = 9;
  const std::string_view bytes = Ahead(0);
  size_t taken = 0;
  // There is room for a minus, the digits and the space.
  while (taken + kMaxDigits + 2 <= bytes.size()) {
    const bool negated = bytes[taken] == '-';
    const size_t first = taken + (negated ? 1 : 0);
    size_t next = first;
    Variable variable = 0;
    for (; next < first + kMaxDigits && IsDigit(bytes[next]); ++next)
      variable = 10 * variable + static_cast<Variable>(bytes[next] - '0');
    if (bytes[next] != ' ' || variable == 0 || variable > max_variable_) break;
    clause.AddLiteral(variable, negated);
    taken = next + 1;
  }
  Advance(taken);
  return CheckLength(clause);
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
  if (const auto description = DescribeLookalike(word)) return std::string(*description);
  return Concat("'", absl::CHexEscape(ToAbsl(word)), "'");
}

}  // namespace xnfkit
