#include "formats/systems/detection.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/text.h"
#include "formats/foreign_files.h"
#include "formats/formula.h"
#include "formats/systems/words.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

bool StartsWithC(std::string_view line) { return !line.empty() && TextScanner::IsComment(line[0]); }

bool IsMqStart(std::string_view line) {
  return absl::StartsWithIgnoreCase(ToAbsl(line), "Galois Field");
}

bool IsMagmaComment(std::string_view line) {
  return line.starts_with("//") || line.starts_with("/*");
}

bool HasAssignment(std::string_view line) { return line.find(":=") != std::string_view::npos; }

bool IsEquation(std::string_view line) {
  const LineShape shape = ShapeOf(line);
  return shape.is_whole && shape.operands > 1;
}

template <typename Visitor>
void ForEachName(std::string_view line, const Visitor& visit) {
  while (!line.empty()) {
    const std::string_view name = LeadingName(line);
    if (!name.empty()) visit(name);
    line.remove_prefix(std::max<size_t>(name.size(), 1));
  }
}

// Whether a line that is no comment belongs to a system. Absent for a lone word, which could be
// anything.
std::optional<bool> IsSystemLine(std::string_view line) {
  if (line.find('\0') != std::string_view::npos || line.starts_with("(set-")) return false;
  if (IsMqStart(line) || IsMagmaComment(line) || HasAssignment(line) || IsFieldLine(line) ||
      line.starts_with('[') || CountListedNames(line) > 1) {
    return true;
  }
  if (IndexInName(LeadingName(line), /*loosely=*/true) && !line.ends_with(" 0")) return true;
  const LineShape shape = ShapeOf(line.substr(line.starts_with('-') ? 1 : 0));
  const bool has_name = std::ranges::any_of(line, absl::ascii_isalpha);
  if (shape.operands > 1 && has_name) return true;
  if ((shape.is_whole && (has_name || line.find_first_of("23456789") == std::string_view::npos)) ||
      line.ends_with(';')) {
    return std::nullopt;
  }
  return has_name && GuessFromStart(line) == kLooksLikePolynomials;
}

// Absent if `sample`, which is only the start of the file unless `is_all`, does not tell.
std::optional<bool> IsSystemStart(std::string_view sample, bool is_all) {
  // A line that is cut short tells enough once it is this long.
  constexpr size_t kTellingLength = 1024;
  // These count only if no header follows, since a formula's comments may hold anything.
  bool has_hint = false;
  while (!sample.empty()) {
    const bool is_last = sample.find_first_of("\r\n") == std::string_view::npos;
    const std::string_view whole_line = TakeLine(sample);
    if (is_last && !is_all && whole_line.size() < kTellingLength) return std::nullopt;
    const std::string_view line = WithoutRemark(whole_line);
    if (line.empty()) continue;
    if (StartsWithC(line)) {
      has_hint |= IsEquation(line) || CountListedNames(line) > 1;
    } else if (const std::optional<bool> verdict = IsSystemLine(line)) {
      return verdict;
    } else {
      has_hint |= LeadingName(line).empty();
    }
  }
  return is_all ? std::optional(has_hint) : std::nullopt;
}

// "x1, x5" is a list of two names, and to Bosphorus the polynomial x1 with a label. It is a list if
// the rest of the text fits that.
bool IsLabelledVariable(std::string_view line, std::string_view rest) {
  std::vector<std::optional<uint64_t>> listed;
  ForEachName(line, [&](std::string_view name) { listed.push_back(IndexInName(name, true)); });
  if (listed.size() != 2 || !listed[0] || !listed[1] || SurveyNames(rest).has_others) return false;
  bool fits = listed[0] != listed[1];
  while (fits && !rest.empty()) {
    const std::string_view later = WithoutRemark(TakeLine(rest));
    if (StartsWithC(later)) continue;
    fits = later.find(',') == std::string_view::npos;
    ForEachName(later, [&](std::string_view name) {
      fits &= std::ranges::count(listed, IndexInName(name, true)) > 0;
    });
  }
  return !fits;
}

bool IsMagma(std::string_view text) {
  if (!HasAssignment(text)) return false;
  while (!text.empty()) {
    const std::string_view line = WithoutRemark(TakeLine(text));
    if (HasAssignment(line) && (!StartsWithC(line) || line.find("PolynomialRing(") != line.npos)) {
      return true;
    }
  }
  return false;
}

}  // namespace

bool LooksLikeSystem(Input& input) {
  constexpr size_t kFirstSample = 4096;
  constexpr size_t kLastSample = size_t{1} << 24;
  for (size_t size = kFirstSample; size <= kLastSample; size *= 4) {
    std::string_view sample = input.Peek(size).substr(0, size);
    const bool is_all = sample.size() < size;
    if (is_all && sample.ends_with('\x1a')) sample.remove_suffix(1);
    if (const auto verdict = IsSystemStart(sample, is_all)) {
      // A carriage return within a formula's comment can look like the start of a line.
      return *verdict && !LooksLikeFormula(input);
    }
  }
  return false;
}

Spelling DetectSpelling(std::string_view text) {
  if (IsMagma(text)) return Spelling::kMagma;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = WithoutRemark(TakeLine(rest));
    if (IsMqStart(line)) return Spelling::kMq;
    if (IsMagmaComment(line)) return Spelling::kMagma;
    if (line.starts_with('[')) return Spelling::kSage;
    if (IsFieldLine(line)) return Spelling::kAnf;
    if (CountListedNames(line) > 1) {
      return IsLabelledVariable(line, rest) ? Spelling::kBosphorus : Spelling::kAnf;
    }
    if (!line.empty() && (!StartsWithC(line) || IsEquation(line))) break;
  }
  const NameSurvey names = SurveyNames(text);
  return names.has_indexed && !names.has_others ? Spelling::kBosphorus : Spelling::kSage;
}

NameSurvey SurveyNames(std::string_view text) {
  NameSurvey survey;
  while (!text.empty()) {
    const std::string_view line = WithoutRemark(TakeLine(text));
    const bool is_certain = !StartsWithC(line);
    if (!is_certain && !IsEquation(line)) continue;
    ForEachName(line, [&](std::string_view name) {
      survey.has_c |= name == "c" || name == "C";
      if (is_certain) (IndexInName(name, true) ? survey.has_indexed : survey.has_others) = true;
    });
  }
  return survey;
}

}  // namespace xnfkit
