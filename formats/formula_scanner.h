// What all lines of a formula share: comments, literals, and the flaws that real files have.
#pragma once

#include <optional>
#include <string_view>

#include "formats/projection.h"
#include "formats/text_scanner.h"

namespace xnfkit {

class FormulaScanner : public TextScanner {
 public:
  FormulaScanner(Input& input, bool strict);

  // SkipToToken, which also notes what the comments say.
  int SkipComments() {
    int byte = SkipSpace();
    while (IsComment(byte)) byte = ReadComment() ? SkipSpace() : kEnd;
    return byte;
  }
  // The next number of the clause or k line that began at `line_start`. It stands at `start`.
  bool ReadLiteral(const Position& line_start, SignedNumber& literal, Position& start) {
    const int byte = SkipComments();
    start = position();
    return IsDigit(byte) || byte == '-' ? ReadNumber("a literal", literal) : FailInLine(line_start);
  }

  // A flaw that real files have: a warning, or under `strict` an error.
  bool WarnOrRefuse(const Position& place, std::string_view cause);
  bool FailForeign(const Position& place, std::string_view kind);
  // Once the formula is read.
  void WarnOfComments() const;
  ProjectionReader& projection() { return projection_; }

 private:
  bool ReadComment();
  bool AtRedundantClause();
  bool FailInLine(const Position& line_start);

  bool strict_;
  ProjectionReader projection_;
  std::optional<Position> redundant_clause_;
};

}  // namespace xnfkit
