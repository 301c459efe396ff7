// The cursor under the readers of systems. It holds the whole text, since what a line means can
// depend on the names in later ones.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/status.h"

namespace xnfkit {

// Methods that return bool and do not ask a question return false after recording an error.
class SystemText {
 public:
  // Both views must outlive this.
  SystemText(std::string_view file, std::string_view text) : file_(file), text_(text) {}

  std::string_view rest() const { return text_.substr(place_.offset); }
  // Up to the end of the line, without the blanks around it.
  std::string_view RestOfLine() const;
  const Position& position() const { return place_; }
  const absl::Status& status() const { return status_; }
  const absl::Status& objection() const { return objection_; }

  // Within a line.
  void Advance(size_t count) {
    place_.offset += count;
    place_.column += count;
  }
  // Passes one byte, or one line end.
  void AdvanceAnywhere();
  void SkipBlanks();
  // Also passes line ends.
  void SkipSpace();
  // Passes `word` if it is next.
  bool Take(std::string_view word);
  bool AtEnd() const { return place_.offset == text_.size(); }
  bool AtLineEnd() const { return AtEnd() || rest()[0] == '\n' || rest()[0] == '\r'; }
  // Stops at the end of the line. Text after a character that only some programs take for that end
  // is refused, unless it has one of the bytes `never_data` ahead of any '#'.
  bool SkipComment(std::string_view never_data);

  bool Fail(const Position& place, std::string_view cause);
  bool FailLimit(const Position& place, std::string_view cause);
  // With "expected WHAT, found ...", or as cut off at the end of the text.
  bool FailExpected(std::string_view what);
  // A flaw that real files have: a warning, or if `strict` an error.
  bool WarnOrRefuse(bool strict, const Position& place, std::string_view cause);
  // A reason to refuse the text although it is in this spelling. Reading goes on, so that no other
  // spelling is taken for the only one that fits.
  void Object(const Position& place, std::string_view cause);
  bool CheckDepth(size_t depth);
  // False once a stop is requested.
  bool KeepGoing();

 private:
  bool Record(const absl::Status& error);

  std::string_view file_;
  std::string_view text_;
  bool has_line_feed_ = text_.find('\n') != std::string_view::npos;
  Position place_ = {.line = 1, .column = 1, .offset = 0};
  absl::Status status_;
  absl::Status objection_;
};

}  // namespace xnfkit
