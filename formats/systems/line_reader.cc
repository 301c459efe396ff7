// Bosphorus, anf_to_2xnf and libfes, and SageMath.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/text.h"
#include "formats/systems/expression_reader.h"
#include "formats/systems/readers.h"
#include "formats/systems/words.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

// Outside comments no line has these, and a progress display in a log has.
constexpr std::string_view kNeverData = "%|/:";

// What follows the name that starts `line`, up to a remark.
std::string_view AfterFirstName(std::string_view line) {
  return WithoutLeadingBlanks(WithoutRemark(line).substr(LeadingName(line).size()));
}

// A rule such as "*****" or one of box-drawing characters, a dash, a path or a copyright sign.
bool StartsWithDecoration(std::string_view text) {
  if (text.size() < 2) return false;
  const auto starts = [text](std::string_view start) { return text.starts_with(start); };
  return starts(std::string(3, text[0])) || (text[0] == '/' && !TextScanner::IsBlank(text[1])) ||
         std::ranges::any_of(std::array{"--", "©", "─", "━", "═"}, starts);
}

// Also those that no spelling has, so that a wrong polynomial does not pass for a comment.
bool StartsWithOperator(std::string_view text) {
  if (text.empty() || StartsWithDecoration(text)) return false;
  return std::string_view("+-*^=&|/,;").find(text[0]) != std::string_view::npos ||
         text.starts_with(":=") ||
         (!absl::ascii_isascii(static_cast<unsigned char>(text[0])) && LeadingName(text).empty());
}

// Of a line that starts with a 'c', and so is a comment to Bosphorus.
bool StartsLikePolynomial(std::string_view line) {
  const std::string_view name = LeadingName(line);
  const std::string_view rest = AfterFirstName(line);
  if (!std::ranges::all_of(name, absl::ascii_isalpha)) return true;
  if (!StartsWithOperator(rest)) return false;
  if (name.size() > 1 || rest[0] == '+' || !TextScanner::IsBlank(line[1])) return true;
  // "c - some words" and "c => more" are prose.
  SystemText text("", line);
  return ReadLines(text, Spelling::kSage, /*is_guess=*/false).ok();
}

bool IsSboxDirective(std::string_view comment) {
  const std::string_view words = WithoutLeadingBlanks(comment.substr(1));
  return absl::StartsWithIgnoreCase(ToAbsl(words), "s-") &&
         absl::EqualsIgnoreCase(ToAbsl(LeadingName(words.substr(2))), "box");
}

class LineReader {
 public:
  // `c_marks_comments`: a lone "c" is an empty comment, and for SageMath "c text" is a comment.
  LineReader(SystemText& text, Spelling spelling, bool is_guess, bool c_marks_comments)
      : text_(text),
        spelling_(spelling),
        is_guess_(is_guess),
        c_marks_comments_(c_marks_comments),
        builder_(text, spelling),
        expressions_(text, builder_, [this] { return SkipBetweenTokens(); }) {}

  absl::StatusOr<PolynomialSystem> Read() {
    bool ok = SkipToData() && ReadHeader();
    if (ok && spelling_ != Spelling::kBosphorus && text_.Take("[")) ok = ReadPrintedList();
    while (ok && !text_.AtEnd()) ok = expressions_.ReadPolynomial() && EndLine() && SkipToData();
    if (first_c_comment_ && (builder_.IsDeclared("c") || builder_.IsDeclared("C"))) {
      text_.Fail(*first_c_comment_, "this is no comment, since c is a variable; start it with '#'");
    }
    absl::StatusOr<PolynomialSystem> system = builder_.Finish();
    if (system.ok() && is_guess_ && !labels_.empty()) CheckLabels(*system);
    return system;
  }

 private:
  // "x0 + x1, x5" may be meant as two polynomials, which matters if x5 occurs elsewhere.
  void CheckLabels(PolynomialSystem& system) {
    const std::vector<Variable> variables = OccurringVariables(system);
    for (const auto& [index, place] : labels_) {
      system.loose_uses.emplace(index, "a label that Bosphorus ignores");
      if (!std::ranges::binary_search(variables, index + 1)) continue;
      return text_.Object(place,
                          "to Bosphorus this variable is a label, and is ignored; say --spelling "
                          "bosphorus, or give each polynomial its own line");
    }
  }

  bool SkipBetweenTokens() {
    for (text_.SkipBlanks(); in_list_; text_.SkipBlanks()) {
      text_.SkipSpace();
      if (!text_.rest().starts_with('#')) break;
      if (!text_.SkipComment(kNeverData)) return false;
    }
    return true;
  }

  // Passes empty lines, comments and projections.
  bool SkipToData() {
    for (text_.SkipSpace(); !text_.AtEnd(); text_.SkipSpace()) {
      if (!text_.KeepGoing()) return false;
      if (TakeShow()) {
        if (!ReadProjection()) return false;
      } else if (!AtComment()) {
        return true;
      } else if (!ReadComment()) {
        return false;
      }
    }
    return true;
  }

  bool AtComment() const {
    const char first = text_.rest()[0];
    if (!TextScanner::IsComment(first)) return first == '#';
    if (spelling_ == Spelling::kBosphorus) return true;
    const std::string_view line = text_.RestOfLine();
    const std::string_view rest = AfterFirstName(line);
    if (LeadingName(line).size() > 1 || StartsWithOperator(rest)) return false;
    if (line.substr(1).starts_with(':')) return true;
    if (builder_.IsDeclared(line.substr(0, 1))) return false;
    if (rest.empty()) return c_marks_comments_;
    return TextScanner::IsBlank(line[1]) && (c_marks_comments_ || spelling_ == Spelling::kAnf);
  }

  bool ReadComment() {
    const std::string_view line = text_.RestOfLine();
    if (line[0] == '#') {
      if (spelling_ == Spelling::kAnf && IsSboxDirective(line)) {
        text_.Object(
            text_.position(),
            "'# S-Box' is a directive of anf_to_2xnf, which stands for equations that are not in "
            "this file; write them out");
      }
    } else if (spelling_ == Spelling::kBosphorus && is_guess_ && StartsLikePolynomial(line)) {
      text_.Object(
          text_.position(),
          "this line is a comment to Bosphorus, but starts like a polynomial; say --spelling "
          "bosphorus or --spelling sage");
    } else if (spelling_ == Spelling::kSage && !line.substr(1).starts_with(':')) {
      if (!first_c_comment_) first_c_comment_ = text_.position();
    }
    return text_.SkipComment(kNeverData);
  }

  bool TakeShow() {
    std::string_view rest = text_.rest();
    for (const char* word : {"c", "p", "show"}) {
      const std::string_view name = LeadingName(rest);
      if (!absl::EqualsIgnoreCase(ToAbsl(name), word)) return false;
      rest = WithoutLeadingBlanks(rest.substr(name.size()));
    }
    text_.Advance(text_.rest().size() - rest.size());
    return true;
  }

  bool ReadProjection() {
    builder_.StartProjection();
    while (!text_.AtLineEnd()) {
      const Position place = text_.position();
      const std::string_view name = LeadingName(text_.rest());
      if (name.empty()) return text_.FailExpected("the name of a variable, or END");
      text_.Advance(name.size());
      SkipSeparator();
      if (name == "END" && text_.AtLineEnd()) break;
      builder_.Project(name, place);
    }
    return true;
  }

  // Returns whether it had a comma.
  bool SkipSeparator() {
    text_.SkipBlanks();
    const bool has_comma = text_.Take(",");
    text_.SkipBlanks();
    return has_comma;
  }

  bool ReadHeader() {
    const std::string_view line = WithoutRemark(text_.RestOfLine());
    const bool has_field = spelling_ == Spelling::kAnf && IsFieldLine(line);
    if (!has_field && line.starts_with("GF(") && line == LeadingName(line)) {
      return text_.Fail(text_.position(), "the field must be GF(2), before a list of names");
    }
    if (spelling_ != Spelling::kAnf) return true;
    if (has_field && !(text_.SkipComment(kNeverData) && SkipToData())) return false;
    size_t count = 0;
    for (bool has_more = true; has_more; ++count) {
      const std::string_view name = LeadingName(text_.rest());
      if (name.empty()) return text_.FailExpected("a name in the list of variables");
      if (!builder_.Declare(name, text_.position())) return false;
      text_.Advance(name.size());
      const bool has_comma = SkipSeparator();
      has_more = !text_.AtLineEnd() && !text_.rest().starts_with('#');
      // Without a field line, "a b" may as well be a product that lacks its '*'.
      if (has_more && !has_comma && !has_field && is_guess_) return text_.FailExpected("','");
    }
    return SkipToData() &&
           (has_field || count > 1 || !text_.AtEnd() || text_.FailExpected("a polynomial"));
  }

  bool ReadPrintedList() {
    in_list_ = true;
    if (!expressions_.ReadList("]")) return false;
    text_.Take(";");
    return SkipToData() && (text_.AtEnd() || text_.FailExpected("nothing after the list"));
  }

  bool EndLine() {
    if (text_.Take(",")) {
      text_.SkipBlanks();
      const std::string_view label = LeadingName(text_.rest());
      const std::optional<uint64_t> index = IndexInName(label, /*loosely=*/true);
      if (spelling_ == Spelling::kBosphorus && index) {
        labels_.emplace_back(*index, text_.position());
        text_.Advance(label.size());
      }
      return PassLineEnd("the end of the line (several polynomials go between '[' and ']')");
    }
    return PassLineEnd(text_.Take(";") ? "the end of the line" : "'+', '*' or the end of the line");
  }

  bool PassLineEnd(std::string_view expected) {
    text_.SkipBlanks();
    if (text_.rest().starts_with('#')) return text_.SkipComment(kNeverData);
    return text_.AtLineEnd() || text_.FailExpected(expected);
  }

  SystemText& text_;
  Spelling spelling_;
  bool is_guess_;
  bool c_marks_comments_;
  SystemBuilder builder_;
  ExpressionReader expressions_;
  std::optional<Position> first_c_comment_;
  std::vector<std::pair<uint64_t, Position>> labels_;
  bool in_list_ = false;
};

}  // namespace

absl::StatusOr<PolynomialSystem> ReadLines(SystemText& text, Spelling spelling, bool is_guess) {
  SystemText again = text;
  absl::StatusOr<PolynomialSystem> system =
      LineReader(text, spelling, is_guess, /*c_marks_comments=*/false).Read();
  if (spelling == Spelling::kBosphorus || !IsMalformed(system.status())) return system;
  // A file uses c as a variable or for its comments.
  absl::StatusOr<PolynomialSystem> with_comments =
      LineReader(again, spelling, is_guess, /*c_marks_comments=*/true).Read();
  if (!with_comments.ok() && again.position().offset <= text.position().offset) return system;
  text = again;
  return with_comments;
}

}  // namespace xnfkit
