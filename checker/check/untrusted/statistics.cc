// What a check counts, and how it shows that.
#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/untrusted.h"
#include "common/json.h"
#include "common/log.h"
#include "common/resources.h"
#include "formats/codes/code.h"

namespace xnfkit::check::untrusted {
namespace {

constexpr uint64_t kLemmasPerProgressLine = 1024;

void ReportProgress(uint64_t lemmas, uint64_t live_clauses, const Input& proof) {
  std::string line =
      absl::StrCat("c ", lemmas, " lemmas checked, ", live_clauses, " clauses live, ");
  if (proof.stored_size() > 0) {
    absl::StrAppend(&line, 100 * proof.stored_bytes_read() / proof.stored_size(), " %");
  } else {
    absl::StrAppend(&line, proof.stored_bytes_read() >> 20, " MiB read");
  }
  ShowProgress(line);
}

void CountLemma(const ProofStep& step, uint64_t live_clauses, const Input& proof,
                Statistics& statistics) {
  statistics.hints += step.ids.size();
  statistics.last_lemma_id = step.id;
  statistics.peak_live_clauses = std::max(statistics.peak_live_clauses, live_clauses);
  // The steps that are made from DRAT have dense ids.
  const uint64_t lemmas =
      statistics.drat ? step.id - statistics.input_clauses : ++statistics.lemmas;
  if (lemmas % kLemmasPerProgressLine == 0) ReportProgress(lemmas, live_clauses, proof);
}

const char* OutcomeName(Outcome outcome) {
  switch (outcome) {
    case Outcome::kVerified:
      return "verified";
    case Outcome::kWrongStep:
      return "wrong-step";
    case Outcome::kNoEmptyClause:
      return "no-empty-clause";
    case Outcome::kWrongModel:
      return "wrong-model";
    case Outcome::kCutOff:
      return "cut-off";
    case Outcome::kWrongEncoding:
      return "wrong-encoding";
    case Outcome::kOpenCubes:
      return "open-cubes";
    case Outcome::kWrongClaim:
      return "wrong-claim";
    case Outcome::kMalformed:
      break;
  }
  return "malformed";
}

const char* DirectionOf(const Statistics& statistics) {
  return statistics.drat && statistics.drat->backward ? "backward" : "forward";
}

void LogDratStatistics(const Statistics::Drat& drat, uint64_t lemmas) {
  LogInfo("{}: {} of {} lemmas",
          drat.backward ? "backward check of the steps that the refutation uses"
                        : "forward check of all steps up to the first conflict",
          drat.checked_lemmas, lemmas);
  if (drat.deleted_units_kept + drat.deletions_not_live > 0) {
    LogInfo("deletions without effect: {} of units, {} of clauses that are not live",
            drat.deleted_units_kept, drat.deletions_not_live);
  }
}

void LogStatistics(const Statistics& statistics) {
  if (statistics.is_about_code) {
    LogVerbose("formulas: {} clauses in all", statistics.input_clauses);
  } else if (statistics.spelling == Spelling::kDimacs) {
    LogInfo("formula: {} variables, {} clauses{}{}", statistics.variables, statistics.input_clauses,
            statistics.bounds > 0 ? absl::StrCat(", ", statistics.bounds, " bounds") : "",
            statistics.soft_clauses ? absl::StrCat(", ", *statistics.soft_clauses, " soft clauses")
                                    : "");
  } else if (statistics.input_clauses > 0) {
    LogInfo("encoding: {} clauses, which follow from the polynomials", statistics.input_clauses);
  }
  if (statistics.format) {
    LogInfo("proof ({}): {} lemmas ({} RAT), {} hints, {} deletions, at most {} clauses live",
            NameOf(*statistics.format), statistics.lemmas, statistics.rat_lemmas, statistics.hints,
            statistics.deletions, statistics.peak_live_clauses);
  }
  if (statistics.extended_steps > 0) {
    LogInfo("{} of the lemmas are extended steps; their trees have {} nodes",
            statistics.extended_steps, statistics.tree_nodes);
  }
  if (statistics.drat) LogDratStatistics(*statistics.drat, statistics.lemmas);
  LogInfo("{:.2f} s, {:.2f} s of CPU, {:.1f} MB", WallSeconds(), CpuSeconds(), PeakMegabytes());
}

void AddDistances(const Report& report, Json& json) {
  Json sides = Json::Object();
  for (const SideBounds& side : report.sides) {
    sides.Set(side.name, Json::Object().Set("lower", side.lower).Set("upper", side.upper));
  }
  json.Set("lower", report.lower_bound ? Json(*report.lower_bound) : Json())
      .Set("upper", report.upper_bound ? Json(*report.upper_bound) : Json())
      .Set("sides", std::move(sides));
}

std::string SizeOfMatrix(const SparseMatrix& matrix) {
  return absl::StrCat(matrix.rows.size(), " by ", matrix.columns);
}

std::string DescribeMatrices(const Code& code) {
  const std::string checks = SizeOfMatrix(code.checks);
  switch (code.kind) {
    case CodeKind::kClassical:
      return "a classical code: H is " + checks;
    case CodeKind::kObservables:
      return absl::StrCat("checks and observables: H is ", checks, ", L is ",
                          SizeOfMatrix(code.observables));
    case CodeKind::kCss:
      return absl::StrCat("a CSS code: HX is ", checks, ", HZ is ", SizeOfMatrix(code.z_checks));
    case CodeKind::kStabilizer:
      break;
  }
  return "a stabiliser code: (SX | SZ) is " + checks;
}

Json ToJson(const absl::StatusOr<Report>& report, const std::string& verdict,
            const Statistics& statistics) {
  Json json = Json::Object();
  json.Set("verdict", verdict)
      .Set("outcome", report.ok() ? OutcomeName(report->outcome) : "stopped")
      .Set("message", report.ok() ? Json(report->message) : Json(MessageOf(report.status())))
      .Set("format", statistics.format ? Json(NameOf(*statistics.format)) : Json())
      .Set("direction", statistics.format ? Json(DirectionOf(statistics)) : Json())
      .Set("variables", statistics.variables)
      .Set("clauses", statistics.input_clauses)
      .Set("bounds", statistics.bounds)
      .Set("soft_clauses", statistics.soft_clauses.value_or(0))
      .Set("spelling", NameOf(statistics.spelling))
      .Set("polynomials", statistics.polynomials)
      .Set("lemmas", statistics.lemmas)
      .Set("checked_lemmas", statistics.drat ? statistics.drat->checked_lemmas : statistics.lemmas)
      .Set("rat_lemmas", statistics.rat_lemmas)
      .Set("extended_steps", statistics.extended_steps)
      .Set("tree_nodes", statistics.tree_nodes)
      .Set("hints", statistics.hints)
      .Set("deletions", statistics.deletions)
      .Set("peak_live_clauses", statistics.peak_live_clauses)
      .Set("seconds", WallSeconds())
      .Set("cpu_seconds", CpuSeconds())
      .Set("peak_memory_bytes", PeakMemoryBytes());
  const Report none;
  const Report& found = report.ok() ? *report : none;
  Json failed = Json::Array();
  for (const Lineral& lineral : found.failed) failed.Append(ToText(lineral));
  Json open_cubes = Json::Array();
  for (const std::string& cube : found.open_cubes) open_cubes.Append(cube);
  json.Set("failed_assumptions", std::move(failed))
      .Set("count", found.count)
      .Set("open_cubes", std::move(open_cubes))
      .Set("lower_bound", found.lower_bound ? Json(*found.lower_bound) : Json())
      .Set("upper_bound", found.upper_bound ? Json(*found.upper_bound) : Json());
  if (statistics.is_about_code) AddDistances(found, json);
  return json;
}

}  // namespace

void CountStep(const ProofStep& step, uint64_t live_clauses, const Input& proof,
               Statistics& statistics) {
  switch (step.kind) {
    case ProofStep::Kind::kExtended:
      ++statistics.extended_steps;
      [[fallthrough]];
    case ProofStep::Kind::kAdd:
      CountLemma(step, live_clauses, proof, statistics);
      break;
    case ProofStep::Kind::kDelete:
      if (!statistics.drat) statistics.deletions += step.ids.size();
      break;
  }
}

void AddStatistics(const Statistics& part, Statistics& total) {
  total.variables = std::max(total.variables, part.variables);
  total.input_clauses += part.input_clauses;
  total.bounds += part.bounds;
  total.format = part.format;
  total.lemmas += part.lemmas;
  total.extended_steps += part.extended_steps;
  total.tree_nodes += part.tree_nodes;
  total.hints += part.hints;
  total.deletions += part.deletions;
  total.peak_live_clauses = std::max(total.peak_live_clauses, part.peak_live_clauses);
}

void LogCode(const Code& code) {
  for (const CodeFile& file : code.files) LogInfo("{}: read as {}", file.name, NameOf(file.format));
  LogInfo(DescribeMatrices(code));
}

void LogOutcome(const absl::StatusOr<Report>& report, const Statistics& statistics) {
  if (!report.ok()) {
    LogInfo(MessageOf(report.status()));
  } else if (!report->verified()) {
    LogError(report->message);
    for (const std::string& line : report->details) LogVerbose(line);
  } else if (statistics.is_about_code) {
    for (const SideBounds& side : report->sides) {
      LogInfo("side {}: at least {}, at most {}", side.name, side.lower, side.upper);
    }
  } else if (report->upper_bound) {
    LogInfo("the model costs {}", *report->upper_bound);
  }
  LogStatistics(statistics);
}

absl::Status WriteStatistics(const std::string& path, const absl::StatusOr<Report>& report,
                             const std::string& verdict, const Statistics& statistics) {
  return ToJson(report, verdict, statistics).WriteFile(path);
}

}  // namespace xnfkit::check::untrusted
