#include "formats/foreign_files.h"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/text.h"
#include "formats/formula.h"
#include "formats/systems/detection.h"
#include "formats/text_scanner.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

// Characters that editors and web pages put in, and that look like others or like nothing.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kLookalikes = {{
    {"\x1b[", "a terminal colour code"},
    {"\xef\xbb\xbf", "a byte-order mark in the middle of the file"},
    {"\xc2\xa0", "a no-break space (U+00A0)"},
    {"\xe2\x80\xaf", "a narrow no-break space (U+202F)"},
    {"\xe2\x80\x8b", "a zero-width space (U+200B)"},
    {"\xe2\x88\x92", "a typographic minus (U+2212); write '-'"},
    {"\xe2\x80\x93", "a dash (U+2013); write '-'"},
    {"\xe2\x8a\x95", "a circled plus (U+2295); write '+'"},
}};

// A proof can start like a system: in text with the step "0", and in binary with bytes such as
// "a+b". But no system has a zero byte, and one without a name holds nothing to lose.
bool LooksLikeProofSteps(Input& input) {
  constexpr size_t kSample = size_t{1} << 16;
  const std::string_view sample = input.Peek(kSample).substr(0, kSample);
  if (sample.find('\0') != sample.npos) return true;
  const std::vector<absl::string_view> words =
      absl::StrSplit(ToAbsl(sample), absl::ByAnyChar(" \t\r\n"), absl::SkipEmpty());
  return std::ranges::all_of(words, [](absl::string_view word) {
    return word == "d" || (word.find_first_not_of("0123456789+-") == word.npos &&
                           TextScanner::IsDigit(word.back()));
  });
}

// "h", linerals and 0, perhaps after an "x". No polynomial has two operands with only a space
// between them.
bool IsWholeHardLine(std::string_view line) {
  if (line[0] == 'x' || line[0] == 'X') line.remove_prefix(1);
  const size_t start = line.find_first_not_of(" \t");
  if (start == line.npos || (line[start] != 'h' && line[start] != 'H')) return false;
  const std::vector<absl::string_view> words =
      absl::StrSplit(ToAbsl(line), absl::ByAnyChar(" \t\f\v\x1a"), absl::SkipEmpty());
  const auto end = std::find_if(words.begin() + 1, words.end(), [](absl::string_view word) {
    return word == "0" || !TextScanner::IsDigit(word.back());
  });
  return words[0].size() == 1 && end != words.end() && *end == "0";
}

}  // namespace

std::optional<bool> GuessHeaderlessWcnf(std::string_view text) {
  const bool has_line_feed = text.find('\n') != text.npos;
  while (!text.empty()) {
    const auto end =
        std::ranges::find_if(text, [](char byte) { return byte == '\n' || byte == '\r'; });
    std::string_view line(text.begin(), end);
    const size_t comment = std::min(line.find('c'), line.find('C'));
    const size_t length = comment != line.npos && has_line_feed ? text.find('\n') : line.size();
    text.remove_prefix(std::min(length, text.size() - 1) + 1);
    line = line.substr(0, comment);
    line.remove_prefix(std::min(line.find_first_not_of(" \t\f\v"), line.size()));
    if (line.empty()) continue;
    if (IsWholeHardLine(line)) return true;
    if (std::string_view("0123456789-xXkKhH").find(line[0]) == line.npos ||
        line.find('x', 1) != line.npos || line.find('\0') != line.npos) {
      return false;
    }
  }
  return std::nullopt;
}

std::optional<std::string_view> GuessFromHeader(std::string_view word) {
  if (word == "anf") return kLooksLikePolynomials;
  if (word == "inccnf") return "incremental CNF";
  if (word == "cnf+") return "CNF+ (cardinality constraints in another syntax than KNF)";
  if (word == "gcnf") return "group CNF";
  if (word == "dnf") return "DNF";
  if (word == "edge" || word == "col") return "a DIMACS graph";
  return std::nullopt;
}

std::optional<std::string_view> GuessFromStart(std::string_view text) {
  constexpr size_t kTarMagicOffset = 257;
  text = text.substr(0, kForeignStartLength);
  if (text.starts_with(kTraceMagic)) return "a trace (are the arguments swapped?)";
  if (text.size() > kTarMagicOffset && text.substr(kTarMagicOffset).starts_with("ustar")) {
    return "a tar archive";
  }
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (has({"\0", 1})) return "a binary file";
  if (line.starts_with("s ") || line.starts_with("v ")) return "a solver's output";
  if (line.starts_with("* #variable")) return "OPB (pseudo-Boolean constraints)";
  if (line.starts_with("aag ") || line.starts_with("aig ")) return "an AIGER circuit";
  if (line.starts_with("(set-")) return "SMT-LIB";
  if (line.starts_with('<')) return "HTML or XML";
  if (line.starts_with("version https://git-lfs")) return "a Git LFS pointer";
  if (has("*") || has("x(") || has(" + ") || has("+x") || line.starts_with("x1,"))
    return kLooksLikePolynomials;
  return std::nullopt;
}

std::optional<std::string_view> GuessFromClause(std::string_view word) {
  if (word == "a" || word == "e") return "QDIMACS (a quantified formula)";
  if (word == "w") return "a formula with weights on literals";
  return std::nullopt;
}

std::optional<std::string_view> DescribeLookalike(std::string_view text) {
  for (const auto& [bytes, description] : kLookalikes) {
    if (text.starts_with(bytes)) return description;
  }
  return std::nullopt;
}

bool LooksLikeFormula(Input& input) {
  // Comments can be long, so the sample grows until it holds a whole word after them.
  constexpr size_t kHeaderRoom = 64;
  for (size_t size = 1024; size <= kLongestFormulaSample; size *= 4) {
    const std::string_view sample = input.Peek(size).substr(0, size);
    const auto copy = Input::FromBytes("", std::string(sample));
    TextScanner scanner(*copy);
    scanner.SkipToToken();
    if (sample.size() == size && scanner.position().offset + kHeaderRoom > size) continue;
    if (!scanner.SkipWord("p")) {
      const std::optional<bool> is_wcnf = GuessHeaderlessWcnf(scanner.Ahead(size));
      if (!is_wcnf && sample.size() == size) continue;
      return is_wcnf.value_or(false);
    }
    const std::string word = scanner.PeekWord();
    return word == "cnf" || word == "xnf" || word == "knf" || word == "wcnf" ||
           GuessFromHeader(word);
  }
  return false;
}

absl::Status CheckNotFormula(const std::string& path) {
  struct stat file {};
  if (path == "-" || stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) {
    return absl::OkStatus();
  }
  const auto input = Input::Open(path);
  if (!input.ok()) return absl::OkStatus();
  if (LooksLikeFormula(**input) || (LooksLikeSystem(**input) && !LooksLikeProofSteps(**input))) {
    return MalformedError(path, "this file holds a formula; use --force to write over it");
  }
  return IsStopped((*input)->status()) ? StoppedError() : absl::OkStatus();
}

}  // namespace xnfkit
