#include "formats/formula_scanner.h"

#include <functional>
#include <string>

#include "common/log.h"
#include "common/text.h"
#include "formats/foreign_files.h"

namespace xnfkit {

FormulaScanner::FormulaScanner(Input& input, bool strict)
    : TextScanner(input),
      strict_(strict),
      projection_(*this, std::bind_front(&FormulaScanner::WarnOrRefuse, this)) {}

bool FormulaScanner::ReadComment() {
  if (!redundant_clause_ && AtRedundantClause()) redundant_clause_ = position();
  return projection_.ReadComment();
}

// "c red", and a literal or 0.
bool FormulaScanner::AtRedundantClause() {
  constexpr size_t kSample = 64;
  const std::string_view line = Ahead(kSample).substr(0, kSample);
  const size_t word = line.find_first_not_of(" \t", 1);
  if (word == std::string_view::npos || !line.substr(word).starts_with("red")) return false;
  const size_t number = line.find_first_not_of(" \t+-", word + 3);
  return number != std::string_view::npos && IsDigit(line[number]);
}

// Both are comments by the format, so not even `strict` refuses them.
void FormulaScanner::WarnOfComments() const {
  if (redundant_clause_) {
    LogWarning("{}: warning: 'c red' is a comment here, but a clause to CryptoMiniSat",
               Locate(*redundant_clause_));
  }
  if (const std::optional<Position>& place = false_end()) {
    LogWarning(
        "{}: warning: the byte 0xFF is part of a comment here, but CryptoMiniSat stops reading "
        "at it",
        Locate(*place));
  }
}

bool FormulaScanner::FailInLine(const Position& line_start) {
  const int byte = Peek();
  const Position start = position();
  if (byte == kEnd || byte == '%') {
    return FailCutOff(Concat("the formula is cut off: the clause that starts on line ",
                             line_start.line, " has no closing 0"));
  }
  const std::string word = PeekWord();
  if (const auto kind = GuessFromClause(word)) return FailForeign(start, *kind);
  if (word == "p") return Fail(start, "a second header; are two files joined?");
  if (byte == '+') return Fail(start, "'+' must stand between two literals, with no space");
  if (byte == '*') return Fail(start, "'*' belongs in a k line, as in 3*-2, with no space");
  return FailExpected("a literal or the closing 0");
}

bool FormulaScanner::WarnOrRefuse(const Position& place, std::string_view cause) {
  if (strict_) return Fail(place, cause);
  LogWarning("{}: warning: {}", Locate(place), cause);
  return true;
}

bool FormulaScanner::FailForeign(const Position& place, std::string_view kind) {
  return Fail(place, Concat("this looks like ", kind, ", not an XNF, CNF or CNF-XOR formula"));
}

}  // namespace xnfkit
