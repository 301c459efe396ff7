#include "formats/systems/system_text.h"

#include <algorithm>

#include "absl/strings/escaping.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/foreign_files.h"
#include "formats/line_breaks.h"
#include "formats/systems/words.h"

namespace xnfkit {
namespace {

size_t LineEndLength(std::string_view text) {
  // Converting a file twice leaves CR CR LF.
  for (const std::string_view end : {"\n", "\r\n", "\r\r\n", "\r"}) {
    if (text.starts_with(end)) return end.size();
  }
  return 0;
}

std::string DescribeStart(std::string_view text) {
  constexpr size_t kLongestQuotation = 24;
  if (LineEndLength(text) > 0) return "the end of the line";
  if (const auto description = DescribeLookalike(text)) return std::string(*description);
  const size_t length = std::max({LeadingName(text).size(), LeadingDigits(text).size(), size_t{1}});
  return Concat("'", absl::CHexEscape(ToAbsl(text.substr(0, std::min(length, kLongestQuotation)))),
                "'");
}

}  // namespace

std::string_view SystemText::RestOfLine() const {
  std::string_view text = rest();
  return TakeLine(text);
}

void SystemText::AdvanceAnywhere() {
  const size_t length = LineEndLength(rest());
  if (length == 0) return Advance(1);
  place_ = {.line = place_.line + 1, .column = 1, .offset = place_.offset + length};
}

void SystemText::SkipBlanks() { Advance(rest().size() - WithoutLeadingBlanks(rest()).size()); }

void SystemText::SkipSpace() {
  for (SkipBlanks(); !AtEnd() && AtLineEnd(); SkipBlanks()) AdvanceAnywhere();
}

bool SystemText::Take(std::string_view word) {
  if (!rest().starts_with(word)) return false;
  Advance(word.size());
  return true;
}

bool SystemText::SkipComment() {
  // Enough to tell a polynomial from prose, and it keeps a line of many breaks linear.
  constexpr size_t kSample = 256;
  while (!AtEnd()) {
    if (AtLineEnd() && (!has_line_feed_ || rest()[LineEndLength(rest()) - 1] == '\n')) break;
    const DoubtfulBreak* doubtful = DoubtfulBreakAt(rest());
    const Position place = place_;
    Advance(doubtful != nullptr ? doubtful->bytes.size() : 1);
    if (doubtful == nullptr) continue;
    std::string_view sample = rest().substr(0, kSample);
    const std::string_view line = TakeLine(sample);
    const LineShape shape = ShapeOf(line);
    if (shape.is_whole || shape.operands > 1 || line.starts_with(',') || line.starts_with("c p ") ||
        CountListedNames(line) > 0) {
      return Fail(place, DescribeAmbiguity(*doubtful));
    }
  }
  return true;
}

bool SystemText::Record(const absl::Status& error) {
  status_.Update(error);
  return false;
}

bool SystemText::Fail(const Position& place, std::string_view cause) {
  return Record(MalformedError(Locate(file_, place), cause));
}

bool SystemText::FailLimit(const Position& place, std::string_view cause) {
  return Record(LimitError(Locate(file_, place), cause));
}

bool SystemText::FailExpected(std::string_view what) {
  if (AtEnd()) {
    return Record(
        CutOffError(Locate(file_, place_), Concat("the file is cut off: expected ", what)));
  }
  return Fail(place_, Concat("expected ", what, ", found ", DescribeStart(rest())));
}

bool SystemText::WarnOrRefuse(bool strict, const Position& place, std::string_view cause) {
  if (strict) return Fail(place, cause);
  LogWarning("{}: warning: {}", Locate(file_, place), cause);
  return true;
}

bool SystemText::KeepGoing() { return !StopRequested() || Record(StoppedError()); }

}  // namespace xnfkit
