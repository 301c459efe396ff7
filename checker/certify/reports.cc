#include "checker/certify/reports.h"

#include <fmt/core.h>

#include <cassert>
#include <utility>

#include "absl/strings/str_join.h"
#include "common/command_line.h"
#include "common/json.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

Json TextOrNull(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json ArrayOf(const std::vector<std::string>& texts) {
  Json array = Json::Array();
  for (const std::string& text : texts) array.Append(text);
  return array;
}

Json ArrayOf(const std::vector<Lineral>& linerals) {
  Json array = Json::Array();
  for (const Lineral& lineral : linerals) array.Append(ToText(lineral));
  return array;
}

Json ToJson(const Record& record, const Report& report) {
  const std::string message =
      record.cause.empty() ? absl::StrJoin(record.warnings, "\n") : record.cause;
  Json json = Json::Object();
  json.Set("formula", record.job.formula)
      .Set("sha256", TextOrNull(record.sha256))
      .Set("spelling", record.spelling ? Json(NameOf(*record.spelling)) : Json())
      .Set("solver", report.tools.solver.version)
      .Set("solver_command", TextOrNull(report.command))
      .Set("checker", report.tools.final_checker().version)
      .Set("prepared", ArrayOf(Preparations(record)))
      .Set("outcome", NameOf(record.outcome))
      .Set("verdict", VerdictNameOf(record))
      .Set("lower_bound", record.cost ? Json(record.cost->lower) : Json())
      .Set("upper_bound", record.cost ? Json(record.cost->upper) : Json())
      .Set("failed_assumptions",
           record.verdict == Verdict::kUnsatisfiable ? ArrayOf(record.failed_assumptions) : Json())
      .Set("expected", record.job.expected ? Json(NameOf(*record.job.expected)) : Json())
      .Set("message", TextOrNull(message))
      .Set("warnings", ArrayOf(record.warnings))
      .Set("proof", record.proof_kept ? Json(record.job.proof) : Json())
      .Set("seconds", record.seconds)
      .Set("solver_cpu_seconds", record.solver_cpu_seconds)
      .Set("checker_cpu_seconds", record.checker_cpu_seconds);
  return json;
}

std::string Counted(size_t count, const char* noun) {
  return Concat(count, " ", noun, count == 1 ? "" : "s");
}

}  // namespace

Totals::Totals(std::span<const Report> reports) {
  for (const Report& report : reports) {
    for (const Record& record : report.records) {
      ++(record.failed() ? failed : record.outcome == Outcome::kUnknown ? unknown : certified);
      errors += record.outcome == Outcome::kError;
      with_warnings += !record.warnings.empty();
      seconds += record.seconds;
    }
  }
}

const char* NameOf(Outcome outcome) {
  switch (outcome) {
    case Outcome::kCertified:
      return "certified";
    case Outcome::kUnexpected:
      return "unexpected";
    case Outcome::kUnknown:
      return "unknown";
    case Outcome::kRejected:
      return "rejected";
    case Outcome::kError:
      break;
  }
  return "error";
}

std::vector<std::string> Preparations(const Record& record) {
  std::vector<std::string> steps;
  if (record.decompressed) steps.emplace_back("decompressed");
  if (record.tidied) steps.emplace_back("tidied");
  if (record.encoded) steps.emplace_back("encoded");
  if (record.extended) steps.emplace_back("extended");
  return steps;
}

std::string VerifiedBy(const Record& record, const Tools& tools) {
  assert(record.verdict != Verdict::kUnknown);
  const std::string steps = absl::StrJoin(Preparations(record), " and ");
  return Concat("verified by ", tools.final_checker().version,
                steps.empty() ? "" : ", after the formula was ", steps);
}

std::string Describe(const CostRange& cost) {
  if (cost.is_optimum()) return Concat("least cost ", cost.upper);
  return Concat("least cost from ", cost.lower, " to ", cost.upper);
}

std::string Label(const Report& report) {
  return Concat("solver ", report.number, ": ", Printable(report.command));
}

std::string TableHeader(bool has_several_solvers) {
  return fmt::format("{:10}  {:13}  {:13}  {:>8}  {:>8}  {}formula", "outcome", "verdict",
                     "expected", "solve/s", "check/s", has_several_solvers ? "solver  " : "");
}

std::string TableRow(const Report& report) {
  const Record& record = report.records.back();
  std::vector<std::string> notes = Preparations(record);
  if (record.is_system())
    notes.insert(notes.begin(), Concat("--spelling ", NameOf(*record.spelling)));
  if (record.cost) notes.insert(notes.begin(), Describe(*record.cost));
  if (!record.warnings.empty()) notes.push_back(Counted(record.warnings.size(), "warning"));
  return fmt::format(
      "{:10}  {:13}  {:13}  {:8.2f}  {:8.2f}  {}{}{}", NameOf(record.outcome),
      VerdictNameOf(record), record.job.expected ? NameOf(*record.job.expected) : "-",
      record.solver_cpu_seconds, record.checker_cpu_seconds,
      report.number > 0 ? fmt::format("{:6}  ", report.number) : "", Printable(record.job.formula),
      notes.empty() ? "" : Concat("  (", absl::StrJoin(notes, ", "), ")"));
}

std::vector<std::string> Summary(std::span<const Report> reports) {
  std::vector<std::string> lines;
  if (const size_t passed_over = reports[0].passed_over; passed_over > 0) {
    lines.push_back(Concat(Counted(passed_over, "other file"), " passed over; see -v"));
  }
  for (const Report& report : reports) {
    const Totals totals(report);
    const std::string whose = report.number > 0 ? Concat("solver ", report.number, ", ") : "";
    if (totals.with_warnings > 0) {
      lines.push_back(Concat(whose, Counted(totals.with_warnings, "formula"), " with warnings"));
    }
    lines.push_back(Concat(whose, Counted(report.records.size(), "formula"), ": ", totals.certified,
                           " certified, ", totals.unknown, " unknown, ", totals.failed, " failed"));
  }
  return lines;
}

std::string ToJson(std::span<const Report> reports) {
  const Totals totals(reports);
  Json list = Json::Array();
  for (const Report& report : reports) {
    for (const Record& record : report.records) list.Append(ToJson(record, report));
  }
  return Json::Object()
      .Set("version", Version())
      .Set("assumptions", ArrayOf(reports[0].assumptions))
      .Set("certified", totals.certified)
      .Set("unknown", totals.unknown)
      .Set("failed", totals.failed)
      .Set("passed_over", reports[0].passed_over)
      .Set("seconds", totals.seconds)
      .Set("records", std::move(list))
      .Text();
}

}  // namespace xnfkit::certify
