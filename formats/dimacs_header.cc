#include "formats/dimacs_header.h"

#include <tuple>

#include "common/text.h"
#include "formats/foreign_files.h"

namespace xnfkit {
namespace {

constexpr std::string_view kHeader =
    "the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES CLAUSES'";

bool ReadHeaderNumber(FormulaScanner& scanner, std::string_view what, uint64_t limit,
                      uint64_t& count) {
  if (scanner.SkipBlanks() == '-') return scanner.FailExpected(what);
  const Position start = scanner.position();
  SignedNumber number;
  if (!scanner.ReadWholeNumber(what, number)) return false;
  count = number.magnitude;
  return count <= limit || scanner.FailLimit(start, what, limit);
}

bool ReadDialect(FormulaScanner& scanner, WdsatTerms* wdsat, DimacsHeader& header) {
  if (wdsat != nullptr) wdsat->header = header.start;
  if (wdsat != nullptr && scanner.SkipWord("anf")) {
    wdsat->found = true;
  } else if (scanner.SkipWord("knf")) {
    header.dialect = Dialect::kKnf;
  } else if (scanner.SkipWord("wcnf")) {
    header.dialect = Dialect::kWcnf;
  } else if (!scanner.SkipWord("cnf") && !scanner.SkipWord("xnf")) {
    const auto kind = GuessFromHeader(scanner.PeekWord());
    return kind ? scanner.FailForeign(header.start, *kind)
                : scanner.FailExpected("'cnf' or 'xnf' after 'p'");
  }
  return true;
}

// After the "p".
bool ReadHeaderLine(FormulaScanner& scanner, WdsatTerms* wdsat, DimacsHeader& header) {
  if (!ReadDialect(scanner, wdsat, header) ||
      !ReadHeaderNumber(scanner, "the number of variables", kMaxVariable, header.variables) ||
      !ReadHeaderNumber(scanner, "the number of clauses", UINT64_MAX, header.clauses)) {
    return false;
  }
  if (header.dialect == Dialect::kWcnf && !scanner.AtLineEnd() &&
      !ReadHeaderNumber(scanner, "the weight of hard clauses", UINT64_MAX, header.top.emplace())) {
    return false;
  }
  return scanner.AtLineEnd() || scanner.FailExpected("the end of the header line");
}

// Some generators print the header again after their own comments.
bool SkipRepeatedHeaders(FormulaScanner& scanner, WdsatTerms* wdsat, const DimacsHeader& first) {
  const auto content = [](const DimacsHeader& header) {
    return std::tie(header.dialect, header.variables, header.clauses, header.top);
  };
  for (bool is_second = true; scanner.SkipComments() != Scanner::kEnd; is_second = false) {
    DimacsHeader again;
    again.start = scanner.position();
    if (!scanner.SkipWord("p")) return true;
    if (!ReadHeaderLine(scanner, wdsat, again)) return false;
    if (content(again) != content(first)) {
      return scanner.Fail(again.start, Concat("a second header, which differs from that on line ",
                                              first.start.line));
    }
    if (is_second && !scanner.WarnOrRefuse(again.start, "the header is repeated")) return false;
  }
  return scanner.status().ok();
}

// The guess only words the refusal of other files: such WCNF is refused in the end, unless it has
// an h line.
bool AssumeWcnf(FormulaScanner& scanner, DimacsHeader& header) {
  header.dialect = Dialect::kHeaderlessWcnf;
  if (scanner.PeekWord() == "h") return true;
  for (size_t size = kForeignStartLength;; size *= 8) {
    const std::string_view sample = scanner.Ahead(size);
    const std::optional<bool> is_wcnf = GuessHeaderlessWcnf(sample);
    if (is_wcnf.value_or(sample.size() >= kLongestFormulaSample)) return true;
    if (!is_wcnf && sample.size() >= size) continue;
    const auto kind = GuessFromStart(sample);
    return kind ? scanner.FailForeign(header.start, *kind) : scanner.FailExpected(kHeader);
  }
}

bool CheckDialect(FormulaScanner& scanner, const FormulaOptions& options,
                  const DimacsHeader& header) {
  if (header.dialect == Dialect::kClauses) return true;
  const std::string_view name = header.has_objective() ? "WCNF" : "KNF";
  if (options.wdsat != nullptr && options.wdsat->found) {
    return scanner.Fail(header.start, Concat("this is ", name, ", not WDSat's ANF"));
  }
  return options.takes_weights ||
         scanner.Fail(header.start,
                      Concat("this is ", name, ", and this command takes no bounds or weights"));
}

}  // namespace

bool ReadDimacsHeader(FormulaScanner& scanner, const FormulaOptions& options,
                      DimacsHeader& header) {
  const int byte = scanner.SkipComments();
  header.start = scanner.position();
  if (byte == Scanner::kEnd) {
    return scanner.Fail(header.start, Concat("the file ends before ", kHeader));
  }
  const bool is_read = scanner.SkipWord("p") ? ReadHeaderLine(scanner, options.wdsat, header)
                                             : AssumeWcnf(scanner, header);
  return is_read && CheckDialect(scanner, options, header) &&
         SkipRepeatedHeaders(scanner, options.wdsat, header);
}

}  // namespace xnfkit
