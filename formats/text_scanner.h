// Blanks, lines, comments, numbers and linerals, as formulas, text proofs and models share them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/scanner.h"

namespace xnfkit {

// An integer as written. Its magnitude has the full 64 bits.
struct SignedNumber {
  uint64_t magnitude = 0;
  bool negative = false;
};

class TextScanner : public Scanner {
 public:
  explicit TextScanner(Input& input);

  static bool IsDigit(int byte) { return byte >= '0' && byte <= '9'; }
  static bool IsBlank(int byte) {
    return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v';
  }
  static bool IsLineEnd(int byte) { return byte == '\n' || byte == '\r' || byte == kEnd; }
  static bool IsComment(int byte) { return byte == 'c' || byte == 'C'; }
  static bool EndsWord(int byte) { return IsBlank(byte) || IsLineEnd(byte) || byte == kDosEnd; }

  // Each of these returns the byte that it stops at, or kEnd, which an error also leads to.
  int SkipBlanks() {
    int byte = Peek();
    for (; IsBlank(byte); byte = Peek()) Advance();
    return byte;
  }
  // Also passes line ends.
  int SkipSpace() {
    const int byte = SkipBlanks();
    return byte == '\n' || byte == '\r' || byte == kDosEnd ? SkipLineEnds() : byte;
  }
  // Also passes comments.
  int SkipToToken() {
    int byte = SkipSpace();
    while (IsComment(byte)) byte = SkipRestOfLine() ? SkipSpace() : kEnd;
    return byte;
  }
  // Passes any bytes up to the end of the line, and fails if that end is ambiguous. Appends them to
  // `text`, up to the first that any program takes for a line break.
  bool SkipRestOfLine(std::string* text = nullptr);
  // Whether only blanks or a comment remain on this line.
  bool AtLineEnd() {
    const int byte = SkipBlanks();
    return IsLineEnd(byte) || IsComment(byte) || byte == kDosEnd;
  }

  // The next word of this line in lower case, cut short if long. Passes only the blanks before it.
  std::string PeekWord();
  // Passes the next word of this line if it is `word` in any case.
  bool SkipWord(std::string_view word);

  // Digits with an optional minus, up to whatever follows. `what` names it in messages.
  [[gnu::always_inline]] bool ReadNumber(std::string_view what, SignedNumber& number) {
    // No 19 digits overflow, so only longer numbers need a closer look.
    constexpr size_t kSafeDigits = 19;
    const std::string_view bytes = Ahead(kSafeDigits + 2);
    if (bytes.size() < kSafeDigits + 2) return ReadNumberSlowly(what, number);
    const size_t first = bytes[0] == '-' ? 1 : 0;
    size_t next = first;
    uint64_t value = 0;
    for (; IsDigit(bytes[next]); ++next) {
      if (next - first == kSafeDigits) return ReadNumberSlowly(what, number);
      value = 10 * value + static_cast<uint64_t>(bytes[next] - '0');
    }
    if (next == first || (value == 0 && first == 1)) return ReadNumberSlowly(what, number);
    Advance(next);
    number = {value, first == 1};
    return true;
  }
  // After a number: the word must end here.
  [[gnu::always_inline]] bool EndWord() { return EndsWord(Peek()) || FailAfterNumber(); }
  // A number that stands alone.
  [[gnu::always_inline]] bool ReadWholeNumber(std::string_view what, SignedNumber& number) {
    return ReadNumber(what, number) && EndWord();
  }

  // Adds to `clause` the lineral whose first literal, which is not 0, was just read from `start`.
  bool FinishLineral(SignedNumber first, const Position& start, Clause& clause) {
    if (!CheckVariable(first, start)) return false;
    if (Peek() == '+') return FinishSum(first, clause) && CheckLength(clause);
    clause.AddLiteral(static_cast<Variable>(first.magnitude), first.negative);
    return EndWord() && CheckLength(clause);
  }
  // Adds to `clause` as many literals as follow that need no closer look: a known variable, perhaps
  // negated, and one space. Most of a formula is like that.
  bool ReadPlainLiterals(Clause& clause);
  // Adds a literal of a sum to `lineral`, which still has to be normalized.
  bool AddToSum(SignedNumber literal, const Position& start, Lineral& lineral);
  bool CheckVariable(SignedNumber literal, const Position& start) {
    if (literal.magnitude <= max_variable_) return true;
    if (literal.magnitude > kMaxVariable) return FailLimit(start, "a variable", kMaxVariable);
    max_variable_ = static_cast<Variable>(literal.magnitude);
    return true;
  }

  // Fails with "expected WHAT, found ...", or as cut off at the end of the input.
  bool FailExpected(std::string_view what);

  // The largest variable read so far, even if it cancelled.
  Variable max_variable() const { return max_variable_; }
  bool saw_sum() const { return saw_sum_; }
  // The first byte 0xFF in a comment, which some programs take for the end of the file.
  const std::optional<Position>& false_end() const { return false_end_; }

 private:
  // Control-Z, with which DOS tools end a file.
  static constexpr int kDosEnd = 0x1a;

  // In line_breaks.cc, with SkipRestOfLine.
  bool StartsWithoutLineFeed();
  int SkipLineEnds();
  bool NoteLineFeed();

  bool ReadNumberSlowly(std::string_view what, SignedNumber& number);
  bool FinishSum(SignedNumber first, Clause& clause);
  bool FailAfterNumber();
  std::string DescribeNext();

  // No line feed is in sight, so a lone carriage return is taken to end a comment.
  bool returns_end_comments_;
  // Where one first did.
  std::optional<Position> comment_ended_by_return_;
  std::optional<Position> false_end_;
  Lineral sum_;
  Variable max_variable_ = 0;
  bool saw_sum_ = false;
};

}  // namespace xnfkit
