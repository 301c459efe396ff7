#include "formats/systems/detection.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/text.h"
#include "formats/foreign_files.h"
#include "formats/formula.h"
#include "formats/systems/readers.h"
#include "formats/systems/words.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

// How far a line alternates between operands and operators, whatever its round brackets.
struct LineShape {
  size_t operands = 0;
  // It does so to its end.
  bool is_whole = false;
};

std::string_view WithoutLeading(std::string_view text, std::string_view bytes) {
  return text.substr(std::min(text.find_first_not_of(bytes), text.size()));
}

LineShape ShapeOf(std::string_view line) {
  LineShape shape;
  for (line = WithoutRemark(line);;) {
    line = WithoutLeading(line, " \t(-");
    const size_t length = std::max(LeadingName(line).size(), LeadingDigits(line).size());
    if (length == 0) return shape;
    ++shape.operands;
    line = WithoutLeading(line.substr(length), " \t)");
    shape.is_whole = line.empty() || line == ";" || line == ",";
    if (shape.is_whole || std::string_view("+-*^=").find(line[0]) == std::string_view::npos) {
      return shape;
    }
    line.remove_prefix(line.starts_with("**") || line.starts_with("==") ? 2 : 1);
  }
}

// 0 unless the line holds only names, and commas between them.
size_t CountListedNames(std::string_view line) {
  size_t count = 0;
  for (line = WithoutRemark(line); !line.empty(); ++count) {
    const size_t length = LeadingName(line).size();
    line = WithoutLeadingBlanks(line.substr(length));
    if (length == 0 || (!line.empty() && line[0] != ',')) return 0;
    if (!line.empty()) line = WithoutLeadingBlanks(line.substr(1));
  }
  return count;
}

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

bool HasName(std::string_view line) {
  while (!line.empty() && LeadingName(line).empty()) line.remove_prefix(1);
  return !line.empty();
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
  const LineShape shape = ShapeOf(line);
  const bool has_name = HasName(line);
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
  const bool has_line_feed = sample.find('\n') != std::string_view::npos;
  while (!sample.empty()) {
    const bool is_last = sample.find_first_of("\r\n") == std::string_view::npos;
    const std::string_view from_line = sample;
    const std::string_view whole_line = TakeLine(sample);
    // Whether a carriage return may end a comment is for the reader to say.
    if (has_line_feed && (StartsWithC(whole_line) || whole_line.starts_with('#'))) {
      sample = from_line.substr(std::min(from_line.find('\n'), from_line.size()));
    }
    if (is_last && !is_all && whole_line.size() < kTellingLength) return std::nullopt;
    const std::string_view line = WithoutRemark(whole_line);
    if (line.empty()) continue;
    if (StartsWithC(line)) {
      has_hint |= IsEquation(line) || HasAssignment(line) || CountListedNames(line) > 1;
    } else if (const std::optional<bool> verdict = IsSystemLine(line)) {
      return verdict;
    } else {
      has_hint |= LeadingName(line).empty();
    }
  }
  return is_all ? std::optional(has_hint) : std::nullopt;
}

// The offset of the polynomial with this index; after the last, an offset beyond any.
uint64_t StartOf(const PolynomialSystem& system, size_t index) {
  return index < system.positions.size() ? system.positions[index].offset : UINT64_MAX;
}

// Whether they differ at most in the numbers of their variables. Both spellings read expressions
// alike, but X1 and x01 are x1 in one of them, and that matters if it leaves fewer variables.
bool ReadingsAgree(const PolynomialSystem& bosphorus, const PolynomialSystem& sage) {
  return std::ranges::equal(bosphorus.positions, sage.positions, {}, &Position::offset,
                            &Position::offset) &&
         (sage.names.listed.empty() ||
          OccurringVariables(bosphorus).size() == OccurringVariables(sage).size());
}

std::string DescribeLine(const PolynomialSystem& system, size_t index, uint64_t offset) {
  constexpr size_t kLongestQuotation = 60;
  const std::string start = Concat("with --spelling ", NameOf(system.spelling), " it is ");
  if (StartOf(system, index) != offset) {
    const bool is_header = system.spelling == Spelling::kAnf && index == 0;
    return Concat(start, is_header ? "part of the header" : "a comment");
  }
  std::string polynomial = ToText(system.polynomials[index], system.names);
  if (const size_t cut = polynomial.find(' ', kLongestQuotation); cut != std::string::npos) {
    polynomial = Concat(polynomial.substr(0, cut), " ...");
  }
  return Concat(start, "the polynomial ", polynomial);
}

absl::Status AmbiguityError(std::string_view file, const PolynomialSystem& one,
                            const PolynomialSystem& other) {
  for (size_t index = 0; index < std::max(one.positions.size(), other.positions.size()); ++index) {
    if (StartOf(one, index) == StartOf(other, index) &&
        ToText(one.polynomials[index], one.names) ==
            ToText(other.polynomials[index], other.names)) {
      continue;
    }
    const Position& place =
        (StartOf(one, index) < StartOf(other, index) ? one : other).positions[index];
    return MalformedError(Locate(file, place),
                          Concat("this line is ambiguous: ", DescribeLine(one, index, place.offset),
                                 ", and ", DescribeLine(other, index, place.offset)));
  }
  return MalformedError(
      Locate(file, {.line = 1, .column = 1}),
      Concat("the file is ambiguous: it has ", one.variable_count(), " variables with --spelling ",
             NameOf(one.spelling), ", and ", other.variable_count(), " with --spelling ",
             NameOf(other.spelling)));
}

// If no reader accepts a text, the error of the one that came furthest explains most. Magma and the
// MQ challenge also show by their keywords.
uint64_t RankOfError(Spelling spelling, std::string_view text, const SystemText& cursor) {
  const uint64_t offset = cursor.position().offset;
  if (spelling == Spelling::kMagma) {
    if (!HasAssignment(text) && !IsMagmaComment(text)) return 0;
    return text.find("PolynomialRing") != std::string_view::npos ? UINT64_MAX : offset + 1;
  }
  if (spelling == Spelling::kMq) {
    return IsMqStart(ToStd(absl::StripLeadingAsciiWhitespace(ToAbsl(text)))) ? UINT64_MAX : 0;
  }
  if (spelling != Spelling::kBosphorus) return offset + 1;
  // Bosphorus passes any line that starts with a 'c', so that alone is no sign of it.
  const std::string_view line = text.substr(offset + 1 - cursor.position().column);
  const std::string_view name = LeadingName(WithoutLeading(line, " \t(-+*01"));
  return cursor.objection().ok() && IndexInName(name, /*loosely=*/true) ? offset + 1 : 0;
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

absl::StatusOr<PolynomialSystem> ReadInAnySpelling(std::string_view file, std::string_view text,
                                                   bool strict) {
  std::optional<PolynomialSystem> chosen;
  absl::Status objection;
  absl::Status error;
  uint64_t rank_of_error = 0;
  for (const Spelling spelling :
       {Spelling::kMagma, Spelling::kMq, Spelling::kAnf, Spelling::kBosphorus, Spelling::kSage}) {
    SystemText cursor(file, text);
    absl::StatusOr<PolynomialSystem> reading =
        ReadSpelling(cursor, spelling, {.strict = strict, .is_guess = true});
    // Such a reader has not said whether its spelling fits.
    if (IsLimit(reading.status()) || IsStopped(reading.status())) return reading;
    if (!reading.ok()) {
      const uint64_t rank = RankOfError(spelling, text, cursor);
      if (rank >= rank_of_error) error = reading.status();
      rank_of_error = std::max(rank, rank_of_error);
    } else if (spelling == Spelling::kBosphorus && reading->positions.empty()) {
      // To Bosphorus, all of a system in c0, c1, ... is a comment.
      continue;
    } else if (!chosen) {
      chosen = *std::move(reading);
      objection = cursor.objection();
    } else if (chosen->spelling != Spelling::kBosphorus || !ReadingsAgree(*chosen, *reading)) {
      return AmbiguityError(file, *chosen, *reading);
    } else {
      for (const std::string& name : reading->names.listed) {
        if (const auto index = IndexInName(name, /*loosely=*/true))
          chosen->loose_uses.emplace(*index, name);
      }
    }
  }
  if (!chosen) return error;
  XNF_RETURN_IF_ERROR(objection);
  return *std::move(chosen);
}

}  // namespace xnfkit
