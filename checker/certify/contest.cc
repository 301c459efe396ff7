#include "checker/certify/contest.h"

#include <unistd.h>

#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

std::vector<std::string> AssumptionsAsText(const Question& question) {
  if (!question.named_assumptions.empty()) return {question.named_assumptions};
  std::vector<std::string> texts;
  for (const Lineral& lineral : question.assumptions) texts.push_back(ToText(lineral));
  return texts;
}

void LogTools(const Report& report) {
  if (report.number > 0) LogInfo(Label(report));
  const Tool& solver = report.tools.solver;
  const Tool& checker = report.tools.final_checker();
  LogVerbose("solver: {} ({})", Printable(solver.path), Printable(solver.version));
  LogVerbose("checker: {} ({})", Printable(checker.path), checker.version);
}

void LogLastRecord(const Report& report, bool as_table) {
  const Record& record = report.records.back();
  if (as_table) LogInfo(TableRow(report));
  // The table may be read without standard error, but a terminal should not show a warning twice.
  const bool repeats_warnings = as_table && isatty(STDOUT_FILENO) == 0;
  const std::string whose = report.number > 0 ? Concat(" (solver ", report.number, ")") : "";
  for (const std::string& warning : record.warnings) {
    if (repeats_warnings) LogInfo("  {}", warning);
    LogWarning(warning + whose);
  }
  if (record.failed()) LogError(record.cause + whose);
}

}  // namespace

std::vector<Report> CertifyAll(std::span<Entrant> entrants, size_t passed_over, bool as_table) {
  const bool has_several = entrants.size() > 1;
  std::vector<Report> reports;
  for (const Entrant& entrant : entrants) {
    reports.push_back({.command = entrant.command,
                       .number = has_several ? reports.size() + 1 : 0,
                       .tools = entrant.certifier.tools(),
                       .records = {},
                       .passed_over = passed_over,
                       .assumptions = AssumptionsAsText(entrant.certifier.question())});
    LogTools(reports.back());
  }
  if (as_table) LogInfo(TableHeader(has_several));
  const size_t count = entrants[0].jobs.size();
  for (size_t job = 0; job < count; ++job) {
    const std::string& path = entrants[0].jobs[job].formula;
    // One for all, so that they are judged on the same bytes, even from a pipe.
    const absl::StatusOr<Snapshot> formula = Snapshot::Take(path);
    for (size_t index = 0; index < entrants.size(); ++index) {
      ShowProgress(Concat("c formula ", job + 1, " of ", count, ": ", Printable(path)));
      Entrant& entrant = entrants[index];
      reports[index].records.push_back(entrant.certifier.Certify(entrant.jobs[job], formula));
      LogLastRecord(reports[index], as_table);
    }
  }
  return reports;
}

}  // namespace xnfkit::certify
