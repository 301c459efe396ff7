#include "formats/assumptions.h"

#include <algorithm>
#include <utility>

#include "formats/linerals.h"
#include "formats/name_lookup.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

// Unlike a formula, the text has no comments: a name such as "c1" must not hide what follows it.
bool ReadAssumed(TextScanner& scanner, Clause& linerals) {
  while (scanner.SkipSpace() != Scanner::kEnd) {
    const Position start = scanner.position();
    SignedNumber first;
    if (!scanner.ReadNumber("a lineral", first)) return false;
    if (first.magnitude == 0) {
      return scanner.SkipSpace() == Scanner::kEnd ||
             scanner.Fail(start, "0 is not a variable, and may only end the list");
    }
    if (!scanner.FinishLineral(first, start, linerals)) return false;
  }
  return true;
}

}  // namespace

absl::StatusOr<std::vector<Lineral>> ParseAssumptions(std::string_view text,
                                                      const VariableNames* names) {
  std::string numbered(text);
  if (names != nullptr) {
    XNF_ASSIGN_OR_RETURN(numbered, WithNumbersForNames("--assume", text, *names));
  }
  // With a line end, text that stops too early is malformed rather than cut off.
  const std::unique_ptr<Input> input = Input::FromBytes("--assume", numbered + "\n");
  TextScanner scanner(*input);
  Clause linerals;
  if (!ReadAssumed(scanner, linerals) || !scanner.EndedCleanly()) return scanner.status();
  std::vector<Lineral> assumptions;
  for (const LineralView lineral : linerals) assumptions.push_back(CopyOf(lineral));
  return assumptions;
}

std::string FailedLine(std::span<const Lineral> failed) {
  std::string line = "f ";
  for (const Lineral& lineral : failed) line.append(ToText(lineral)) += ' ';
  return line + '0';
}

std::string FailedLineByName(std::span<const Lineral> failed, const VariableNames& names) {
  std::string line = "c failed:";
  for (const Lineral& lineral : failed) {
    if (lineral.variables.empty()) line += " false";
    const char* before = lineral.negated ? " -" : " ";
    for (const Variable variable : lineral.variables)
      line.append(std::exchange(before, "+")) += names[variable];
  }
  return failed.empty() ? line + " none" : line;
}

void AppendAssumptions(std::span<const Lineral> assumptions, Formula& formula) {
  FormulaSummary& summary = formula.summary;
  for (const Lineral& lineral : assumptions) {
    const Clause unit = ClauseOf({lineral});
    formula.clauses.Add(unit);
    summary.fingerprint.Add(unit);
    summary.plain_cnf = summary.plain_cnf && lineral.variables.size() == 1;
    if (lineral.variables.empty()) continue;
    summary.max_variable = std::max(summary.max_variable, lineral.variables.back());
  }
  summary.variable_count = std::max(summary.variable_count, summary.max_variable);
}

}  // namespace xnfkit
