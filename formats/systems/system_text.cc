#include "formats/systems/system_text.h"

#include <algorithm>

#include "absl/strings/escaping.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/foreign_files.h"
#include "formats/limits.h"
#include "formats/line_breaks.h"
#include "formats/systems/words.h"
#include "formats/text_scanner.h"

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

bool SystemText::SkipComment(std::string_view never_data) {
  // The last break, while what follows it may be data.
  const DoubtfulBreak* open_break = nullptr;
  Position place;
  bool has_text = false;
  while (!AtEnd()) {
    if (AtLineEnd() && (!has_line_feed_ || rest()[LineEndLength(rest()) - 1] == '\n')) break;
    const DoubtfulBreak* doubtful = DoubtfulBreakAt(rest());
    if (doubtful != nullptr && has_text) break;
    if (doubtful != nullptr) {
      open_break = doubtful;
      place = place_;
    } else if (open_break != nullptr) {
      if (never_data.find(rest()[0]) != std::string_view::npos) open_break = nullptr;
      has_text = open_break != nullptr && (has_text || !TextScanner::IsBlank(rest()[0]));
      if (has_text && rest()[0] == '#') break;
    }
    Advance(doubtful != nullptr ? doubtful->bytes.size() : 1);
  }
  return !has_text || Fail(place, DescribeAmbiguity(*open_break));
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

void SystemText::Object(const Position& place, std::string_view cause) {
  if (objection_.ok()) objection_ = MalformedError(Locate(file_, place), cause);
}

bool SystemText::CheckDepth(size_t depth) {
  return depth <= kMaxBracketDepth ||
         FailLimit(place_, Concat("the depth of brackets exceeds the limit of ", kMaxBracketDepth));
}

bool SystemText::KeepGoing() { return !StopRequested() || Record(StoppedError()); }

}  // namespace xnfkit
