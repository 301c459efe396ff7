#include "formats/weight_reader.h"

#include "common/text.h"

namespace xnfkit {

bool WeightReader::ReadBound(const Position& line_start, Bound& bound) {
  if (header_.dialect == Dialect::kClauses) {
    return scanner_.Fail(line_start, "a k line needs the header 'p knf VARIABLES CLAUSES'");
  }
  constexpr std::string_view kDegree = "the bound of a k line";
  scanner_.SkipComments();
  Position start = scanner_.position();
  if (!ReadWeight(kDegree, bound.at_least)) return false;
  if (bound.at_least > kMaxTotalWeight) return scanner_.FailLimit(start, kDegree, kMaxTotalWeight);
  for (Weight total = 0;;) {
    SignedNumber number;
    if (!scanner_.ReadLiteral(line_start, number, start)) return false;
    Weight weight = 1;
    if (scanner_.Peek() == '*') {
      if (number.negative) return scanner_.Fail(start, "a weight cannot be negative");
      weight = number.magnitude;
      scanner_.Advance();
      if (!scanner_.ReadNumber("a lineral after '*'", number)) return false;
      if (number.magnitude == 0) return scanner_.Fail(start, "0 is no lineral, and has no weight");
    } else if (scanner_.Peek() == '.') {
      return scanner_.Fail(start, "weights and literals must be whole numbers");
    } else if (number.magnitude == 0) {
      return scanner_.EndWord();
    }
    if (!AddToTotal(weight, start, "the sum of a k line's weights", total) ||
        !scanner_.FinishLineral(number, start, bound.linerals)) {
      return false;
    }
    bound.weights.push_back(weight);
  }
}

bool WeightReader::ReadClauseWeight(std::optional<Weight>& soft_weight) {
  const int byte = scanner_.SkipComments();
  const Position start = scanner_.position();
  if (!TextScanner::IsDigit(byte) && scanner_.SkipWord("h")) {
    return header_.dialect == Dialect::kHeaderlessWcnf ||
           scanner_.Fail(start, "'h' marks a hard clause only in WCNF without a header");
  }
  if (byte == 'p') return scanner_.Fail(start, "a header after a clause; are two files joined?");
  Weight weight = 0;
  if (!ReadWeight("a weight", weight)) return false;
  // Taken for a weight, it would turn the next line into a clause that costs nothing.
  if (weight == 0 && scanner_.AtLineEnd()) {
    return scanner_.Fail(start, "this 0 closes no clause; an empty one needs a weight too");
  }
  if (header_.top && weight >= *header_.top) return true;
  soft_weight = weight;
  return AddToTotal(weight, start, "the sum of the soft clauses' weights", soft_total_);
}

bool WeightReader::ReadWeight(std::string_view what, Weight& weight) {
  const Position start = scanner_.position();
  SignedNumber number;
  if (!scanner_.ReadNumber(what, number)) return false;
  if (number.negative) return scanner_.Fail(start, Concat(what, " cannot be negative"));
  weight = number.magnitude;
  const int next = scanner_.Peek();
  if (next == '.' || next == 'e' || next == 'E') {
    return scanner_.Fail(start, Concat(what, " must be a whole number, written in digits alone"));
  }
  return TextScanner::EndsWord(next) || scanner_.FailExpected(Concat("a space after ", what));
}

bool WeightReader::AddToTotal(Weight weight, const Position& start, std::string_view what,
                              Weight& total) {
  if (weight > kMaxTotalWeight - total) return scanner_.FailLimit(start, what, kMaxTotalWeight);
  total += weight;
  return true;
}

}  // namespace xnfkit
