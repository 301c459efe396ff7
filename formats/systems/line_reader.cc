// Bosphorus, anf_to_2xnf and libfes, and SageMath.
#include "absl/strings/match.h"
#include "common/text.h"
#include "formats/systems/detection.h"
#include "formats/systems/expression_reader.h"
#include "formats/systems/readers.h"
#include "formats/systems/words.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

// A lone word and "c - word" are polynomials by their syntax too, but hardly ever meant so.
bool CouldBeMeantAsPolynomial(std::string_view line) {
  const std::string_view signs = LeadingName(line).size() > 1 ? "+*=0123456789-" : "+*=0123456789";
  return ShapeOf(line).is_whole &&
         WithoutRemark(line).find_first_of(signs) != std::string_view::npos;
}

class LineReader {
 public:
  LineReader(SystemText& text, Spelling spelling, bool is_guess)
      : text_(text),
        spelling_(spelling),
        is_guess_(is_guess),
        builder_(text, spelling),
        expressions_(text, builder_, [this] { return SkipBetweenTokens(); }),
        has_variable_c_(spelling == Spelling::kSage && SurveyNames(text.rest()).has_c) {}

  absl::StatusOr<PolynomialSystem> Read() {
    bool ok = SkipToData() && (spelling_ != Spelling::kAnf || ReadHeader());
    if (ok && spelling_ != Spelling::kBosphorus && text_.Take("[")) ok = ReadPrintedList();
    while (ok && !text_.AtEnd()) ok = expressions_.ReadPolynomial() && EndLine() && SkipToData();
    return builder_.Finish();
  }

 private:
  bool SkipBetweenTokens() {
    for (text_.SkipBlanks(); in_list_; text_.SkipBlanks()) {
      text_.SkipSpace();
      if (!text_.rest().starts_with('#')) break;
      if (!text_.SkipComment()) return false;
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
      } else if (!CheckIsMereComment() || !text_.SkipComment()) {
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
    if (line.substr(1).starts_with(':')) return true;
    if (spelling_ == Spelling::kAnf && !has_names_ && line.size() > 1) {
      return CountListedNames(line) == 0 && IsProseAfterC(line);
    }
    return !has_variable_c_ && !builder_.IsDeclared(line.substr(0, 1)) && IsProseAfterC(line);
  }

  bool CheckIsMereComment() {
    const std::string_view line = text_.RestOfLine();
    if (line[0] == '#') {
      return spelling_ != Spelling::kAnf ||
             !WithoutLeadingBlanks(line.substr(1)).starts_with("S-Box") ||
             text_.Fail(text_.position(),
                        "'# S-Box' is a directive of anf_to_2xnf, which stands for equations that "
                        "are not in this file; write them out");
    }
    return !is_guess_ || spelling_ != Spelling::kBosphorus || !CouldBeMeantAsPolynomial(line) ||
           text_.Fail(text_.position(),
                      "this line is a comment to Bosphorus and a polynomial to SageMath; say "
                      "--spelling bosphorus or --spelling sage");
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

  void SkipSeparator() {
    text_.SkipBlanks();
    text_.Take(",");
    text_.SkipBlanks();
  }

  bool ReadHeader() {
    if (IsFieldLine(text_.RestOfLine()) && !(text_.SkipComment() && SkipToData())) return false;
    do {
      const std::string_view name = LeadingName(text_.rest());
      if (name.empty()) return text_.FailExpected("a name in the list of variables");
      if (!builder_.Declare(name, text_.position())) return false;
      text_.Advance(name.size());
      SkipSeparator();
    } while (!text_.AtLineEnd() && !text_.rest().starts_with('#'));
    has_names_ = true;
    return SkipToData();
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
      if (spelling_ == Spelling::kBosphorus && IndexInName(label, /*loosely=*/true)) {
        text_.Advance(label.size());
      }
      return PassLineEnd("the end of the line (several polynomials go between '[' and ']')");
    }
    return PassLineEnd(text_.Take(";") ? "the end of the line" : "'+', '*' or the end of the line");
  }

  bool PassLineEnd(std::string_view expected) {
    text_.SkipBlanks();
    if (text_.rest().starts_with('#')) return text_.SkipComment();
    return text_.AtLineEnd() || text_.FailExpected(expected);
  }

  SystemText& text_;
  Spelling spelling_;
  bool is_guess_;
  SystemBuilder builder_;
  ExpressionReader expressions_;
  bool has_variable_c_;
  bool has_names_ = false;
  bool in_list_ = false;
};

}  // namespace

absl::StatusOr<PolynomialSystem> ReadLines(SystemText& text, Spelling spelling, bool is_guess) {
  return LineReader(text, spelling, is_guess).Read();
}

}  // namespace xnfkit
