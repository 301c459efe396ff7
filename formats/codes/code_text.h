// The text of a code's file, line by line and word by word.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/input.h"

namespace xnfkit {

inline constexpr size_t kMaxCodeFileSize = size_t{1} << 30;

absl::StatusOr<std::string> ReadWholeInput(Input& input);

// Makes every line end in LF alone. Refuses the characters that only some programs take for a line
// end.
absl::Status NormalizeLineEnds(std::string_view name, std::string& content);

// In quotes and shortened, for a message. An empty word is the end of the line.
std::string QuoteWord(std::string_view word);

enum class IntegerKind : uint8_t { kZero, kOne, kOtherEven, kOtherOdd };

// Exact, for decimals such as -3, 1. or 1.000e+00. Absent unless `word` is an integer.
std::optional<IntegerKind> ClassifyInteger(std::string_view word);

// A cursor, which starts before the first line. A copy can look ahead.
class CodeText {
 public:
  // `comment` starts a comment wherever a word could start.
  CodeText(std::string_view name, std::string_view content, char comment)
      : name_(name), unread_(content), comment_(comment) {}

  // False at the end of the file.
  bool NextLine();
  // Moves on until there is a word, over any number of lines. False at the end of the file.
  bool FindWord();
  // Passes blanks. Whether only a comment or nothing remains on this line.
  bool AtLineEnd();
  // What remains of this line.
  std::string_view rest() const { return line_.substr(cursor_); }
  uint64_t line_number() const { return line_number_; }

  // Passes blanks, and then `text` if that is next.
  bool Skip(std::string_view text);
  // Passes blanks, and then all up to a blank, a comment or one of `stops`.
  std::string_view Word(std::string_view stops = "");
  void Advance(size_t count) { cursor_ += count; }

  // `word` as digits alone. `what` names it in messages.
  absl::StatusOr<uint64_t> ParseCount(std::string_view word, std::string_view what,
                                      uint64_t limit) const;
  absl::StatusOr<uint64_t> ReadCount(std::string_view what, uint64_t limit) {
    return ParseCount(Word(), what, limit);
  }
  absl::Status ExpectLineEnd();

  // These point at what was looked at last.
  std::string Where() const { return Locate(name_, {line_number_, mark_ + 1}); }
  absl::Status Error(std::string_view cause) const { return MalformedError(Where(), cause); }
  absl::Status Expected(std::string_view what, std::string_view found) const;
  absl::Status TooLarge(std::string_view what, uint64_t limit) const;

 private:
  std::string_view name_;
  std::string_view unread_;
  char comment_;
  std::string_view line_;
  uint64_t line_number_ = 0;
  size_t cursor_ = 0;
  size_t mark_ = 0;
};

}  // namespace xnfkit
