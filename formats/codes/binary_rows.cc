// Rows of 0 and 1: a row to a line, or in brackets as other programs print them.
#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"
#include "formats/codes/row_collector.h"

namespace xnfkit {
namespace {

constexpr std::string_view kOpeners = "[({";
constexpr std::string_view kClosers = "])}";

std::string_view WithoutQuotes(std::string_view word) {
  const bool is_quoted = word.size() > 2 && word.starts_with('"') && word.ends_with('"');
  return is_quoted ? word.substr(1, word.size() - 2) : word;
}

// Such a cell would pass for a comment, and take the rest of its row with it.
absl::Status RefuseSpreadsheetErrors(CodeText text) {
  while (text.NextLine()) {
    text.Advance(std::min(text.rest().find('#'), text.rest().size()));
    text.AtLineEnd();
    for (const std::string_view cell :
         {"#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#SPILL!", "#VALUE!"}) {
      if (text.rest().starts_with(cell)) return text.Expected("0 or 1", cell);
    }
  }
  return absl::OkStatus();
}

class BinaryRowsReader {
 public:
  BinaryRowsReader(std::string_view name, std::string_view content)
      : name_(name), text_(name, content, '#'), rows_(text_) {}

  absl::StatusOr<Code> Read() {
    XNF_RETURN_IF_ERROR(RefuseSpreadsheetErrors(text_));
    text_.FindWord();
    if (text_.Skip("array(")) {
      XNF_RETURN_IF_ERROR(ReadBrackets());
      if (text_.FindWord() && text_.Skip("dtype=")) text_.Word(")");
      XNF_RETURN_IF_ERROR(Close(')'));
    } else if (IsAt(kOpeners)) {
      XNF_RETURN_IF_ERROR(ReadBrackets());
    } else {
      while (FindNextRow()) XNF_RETURN_IF_ERROR(ReadRow(/*in_brackets=*/false));
    }
    if (text_.FindWord()) return Unexpected("nothing after the matrix", text_.Word());
    if (!after_gap_.empty()) {
      LogWarning(Concat(after_gap_,
                        ": the rows above and below this gap are read as one matrix; two matrices "
                        "need two files"));
    }
    return Code{.checks = std::move(rows_.matrix()),
                .files = {{std::string(name_), CodeFormat::kBinaryRows, has_halves_}}};
  }

 private:
  // For rows that no outer bracket holds together. False at the end of the file.
  bool FindNextRow() {
    const uint64_t next_line = text_.line_number() + 1;
    if (!text_.FindWord()) return false;
    if (text_.line_number() > next_line && after_gap_.empty()) after_gap_ = text_.Where();
    return true;
  }

  // Looks beyond the line.
  bool IsAt(std::string_view bytes) {
    return text_.FindWord() && bytes.find(text_.rest()[0]) != std::string_view::npos;
  }

  absl::Status Unexpected(std::string_view what, std::string_view word) const {
    if (!word.starts_with("...")) return text_.Expected(what, word);
    return text_.Error("'...' stands for entries that were not printed; save the whole matrix");
  }

  // Returns the bracket that will close it.
  absl::StatusOr<char> Open() {
    if (!IsAt(kOpeners)) return Unexpected("a row in brackets", text_.Word());
    const char closer = kClosers[kOpeners.find(text_.rest()[0])];
    text_.Advance(1);
    return closer;
  }

  // Also passes a comma that follows.
  absl::Status Close(char closer) {
    if (!text_.FindWord()) return CutOffError(text_.Where(), "a bracket is not closed");
    if (!text_.Skip({&closer, 1})) return Unexpected(QuoteWord({&closer, 1}), text_.Word());
    has_comma_ = text_.Skip(",");
    return absl::OkStatus();
  }

  absl::Status ReadBrackets() {
    XNF_ASSIGN_OR_RETURN(const char closer, Open());
    if (!IsAt(kOpeners)) return ReadFlatBrackets(closer);
    while (IsAt(kOpeners)) {
      XNF_ASSIGN_OR_RETURN(const char row_closer, Open());
      XNF_RETURN_IF_ERROR(ReadRow(/*in_brackets=*/true));
      XNF_RETURN_IF_ERROR(Close(row_closer));
    }
    return Close(closer);
  }

  bool IsFollowedByRow() const {
    CodeText ahead = text_;
    return ahead.FindWord() && kOpeners.find(ahead.rest()[0]) != std::string_view::npos;
  }

  // A bracket for each row, or one bracket whose rows end in semicolons. The first is open.
  absl::Status ReadFlatBrackets(char closer) {
    XNF_RETURN_IF_ERROR(ReadRow(/*in_brackets=*/true));
    const bool has_semicolons = IsAt(";");
    while (text_.Skip(";") && !IsAt(kClosers)) XNF_RETURN_IF_ERROR(ReadRow(/*in_brackets=*/true));
    XNF_RETURN_IF_ERROR(Close(closer));
    if (has_semicolons && rows_.matrix().columns == 1) {
      return text_.Error("semicolons in brackets may part entries or rows; use spaces for entries");
    }
    if (wraps_ && (has_semicolons || !IsFollowedByRow())) {
      return text_.Error(
          "a line end in this bracket may or may not end a row; give each row its own");
    }
    while (!has_semicolons && (has_comma_ || text_.AtLineEnd()) && FindNextRow() &&
           IsAt(kOpeners)) {
      XNF_ASSIGN_OR_RETURN(closer, Open());
      XNF_RETURN_IF_ERROR(ReadRow(/*in_brackets=*/true));
      XNF_RETURN_IF_ERROR(Close(closer));
    }
    return absl::OkStatus();
  }

  // A row has one kind of separator, so that "1,0;0,0" is not taken for four entries. Digits
  // without one are entries only if the row has none, so that "1 10" is not taken for three. One
  // bar may stand in the place of a separator, or of none.
  absl::Status ReadRow(bool in_brackets) {
    const auto at_end = [&] {
      return in_brackets ? !text_.FindWord() || IsAt(kClosers) || IsAt(";") : text_.AtLineEnd();
    };
    if (at_end()) return rows_.EndRow();
    const uint64_t first_line = text_.line_number();
    char separator = 0;
    bool is_packed = false;
    uint32_t before_bar = 0;
    while (true) {
      const std::string_view word = WithoutQuotes(text_.Word(",;|[](){}"));
      wraps_ = wraps_ || text_.line_number() != first_line;
      const bool is_digits = word.find_first_not_of("01") == std::string_view::npos;
      is_packed = is_packed || (is_digits && word.size() > 1);
      if (is_packed && separator != 0) {
        return text_.Error("where a row has separators, each entry must be a single 0 or 1");
      }
      XNF_RETURN_IF_ERROR(is_digits && !word.empty() ? AddDigits(word) : AddValue(word));
      if (at_end()) break;
      const char next = SkipSeparator();
      if (next == '|' && before_bar == 0) {
        before_bar = rows_.length();
        continue;
      }
      if (at_end()) break;
      if (separator != 0 && next != separator) return text_.Error("this row mixes separators");
      separator = next;
    }
    has_halves_ = has_halves_ && 2 * before_bar == rows_.length();
    return rows_.EndRow();
  }

  // A space stands for any blanks.
  char SkipSeparator() {
    for (const std::string_view separator : {",", ";", "|"}) {
      if (text_.Skip(separator)) return separator[0];
    }
    return ' ';
  }

  absl::Status AddDigits(std::string_view digits) {
    for (const char digit : digits) XNF_RETURN_IF_ERROR(rows_.Add(digit == '1'));
    return absl::OkStatus();
  }

  absl::Status AddValue(std::string_view word) {
    if (absl::EqualsIgnoreCase(ToAbsl(word), "true")) return rows_.Add(true);
    if (absl::EqualsIgnoreCase(ToAbsl(word), "false")) return rows_.Add(false);
    const std::optional<IntegerKind> value = ClassifyInteger(word);
    if (value != IntegerKind::kZero && value != IntegerKind::kOne)
      return Unexpected("0 or 1", word);
    return rows_.Add(value == IntegerKind::kOne);
  }

  std::string_view name_;
  CodeText text_;
  RowCollector rows_;
  // A comma followed the last closing bracket.
  bool has_comma_ = false;
  // Some row has entries on two lines.
  bool wraps_ = false;
  // Every row so far has a bar in its middle.
  bool has_halves_ = true;
  // The place of the first row that follows a blank line or a line of comment, if any.
  std::string after_gap_;
};

}  // namespace

absl::StatusOr<Code> ReadBinaryRows(std::string_view name, std::string_view content) {
  return BinaryRowsReader(name, content).Read();
}

}  // namespace xnfkit
