#include "formats/drat_detection.h"

#include "formats/solver_log.h"

namespace xnfkit {

BinaryDratShape ReadBinaryDratShape(std::string_view sample, size_t max_additions) {
  BinaryDratShape shape;
  while (!sample.empty() && shape.additions < max_additions) {
    const size_t end = sample.find('\0');
    if (sample[0] != 'a' && sample[0] != 'd') {
      // The sample may end inside a line of the solver's log.
      shape.is_broken = end != std::string_view::npos || (sample[0] != 'c' && sample[0] != 's');
      break;
    }
    if (end == std::string_view::npos) break;
    ++shape.steps;
    if (sample[0] == 'a') {
      ++shape.additions;
      shape.last_addition_is_empty = end == 1;
    }
    sample = WithoutLogLines(sample.substr(end + 1));
  }
  shape.is_exhausted = sample.empty();
  return shape;
}

// DRAT has no hints, so no line goes on after a 0; and some of its lines cannot be deletions of
// ids.
TextShape ReadTextShape(TextScanner& scanner, bool is_whole_file) {
  // No id is negative.
  if (scanner.Peek() == '-') return TextShape::kDrat;
  bool has_drat_line = false;
  while (SkipToTextStep(scanner) != Scanner::kEnd) {
    if (scanner.SkipWord("d")) return TextShape::kDrat;
    bool could_delete_ids = scanner.Peek() != '0';
    SignedNumber number;
    do {
      if (!scanner.ReadWholeNumber("", number)) {
        // A sum, or a deletion of LRAT. Anything else is the sample's end, or wrong in every
        // format.
        if (scanner.Peek() == '+' || scanner.Peek() == 'd') return TextShape::kOther;
        if (has_drat_line) return TextShape::kDrat;
        return IsCutOff(scanner.status()) ? TextShape::kUndecided : TextShape::kOther;
      }
      if (number.magnitude == 0 && !scanner.AtLineEnd()) return TextShape::kOther;
      could_delete_ids &= !number.negative;
    } while (!scanner.AtLineEnd());
    const bool line_is_whole = is_whole_file || scanner.Peek() != Scanner::kEnd;
    has_drat_line |= !could_delete_ids && number.magnitude == 0 && line_is_whole;
  }
  return has_drat_line ? TextShape::kDrat : TextShape::kUndecided;
}

}  // namespace xnfkit
