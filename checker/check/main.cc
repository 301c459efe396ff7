// xnf-check: from the files to the verdict line and the exit code.
#include <memory>
#include <new>
#include <string>

#include "checker/check/arguments.h"
#include "checker/check/check.h"
#include "checker/check/print_problem.h"
#include "checker/check/untrusted.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/assumptions.h"

namespace xnfkit::check {
namespace {

// Null for an empty path.
absl::StatusOr<std::unique_ptr<Input>> OpenIfGiven(const std::string& path) {
  if (path.empty()) return nullptr;
  return Input::Open(path);
}

absl::StatusOr<Report> RunTask(const Arguments& arguments, Statistics& statistics) {
  if (arguments.task == Task::kDistance) {
    return CheckDistance(arguments.distance, arguments.options, statistics);
  }
  XNF_ASSIGN_OR_RETURN(const auto formula, Input::Open(arguments.formula));
  XNF_ASSIGN_OR_RETURN(const auto proof, OpenIfGiven(arguments.proof));
  XNF_ASSIGN_OR_RETURN(const auto model, OpenIfGiven(arguments.model));
  XNF_ASSIGN_OR_RETURN(const auto list, OpenIfGiven(arguments.solutions));
  XNF_ASSIGN_OR_RETURN(const auto manifest, OpenIfGiven(arguments.manifest));
  XNF_ASSIGN_OR_RETURN(const auto encoding, OpenIfGiven(arguments.encoding));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> lrat, OpenLratOutput(arguments));
  Options options = arguments.options;
  options.lrat_output = lrat.get();
  options.encoding = encoding.get();
  // Only xnf-verify could use the room.
  options.ends_process = !arguments.cubes.verified;
  const auto run = [&]() -> absl::StatusOr<Report> {
    switch (arguments.task) {
      case Task::kProof:
        return CheckProof(*formula, *proof, options, &statistics);
      case Task::kModel:
        return CheckModel(*formula, *model, options, &statistics);
      case Task::kOptimum:
        return CheckOptimum(*formula, *proof, *model, options, &statistics);
      case Task::kSolutions:
        return CheckSolutions(*formula, *proof, *list, options, &statistics);
      case Task::kCubes:
        return CheckCubes(*formula, *proof, *manifest, arguments.cubes, options, statistics);
      case Task::kRecords:
        return CheckRecords(*formula, *manifest, arguments.cubes, options, statistics);
      case Task::kDistance:
      case Task::kPrintFormula:
        break;
    }
    return absl::InternalError("xnf-check: this task has no verdict");
  };
  XNF_ASSIGN_OR_RETURN(const Report report, run());
  if (lrat != nullptr && report.verified()) XNF_RETURN_IF_ERROR(lrat->Close());
  return report;
}

absl::StatusOr<Report> Check(const Arguments& arguments, Statistics& statistics) {
  try {
    return RunTask(arguments, statistics);
  } catch (const std::bad_alloc&) {
    if (arguments.memory_limit == 0) throw;
    return absl::Status(StoppedError().code(), "memory limit reached");
  }
}

std::string OptimumVerdict(Weight lower_bound, Weight upper_bound) {
  if (lower_bound == upper_bound) return Concat("VERIFIED OPTIMUM ", upper_bound);
  return Concat("VERIFIED BOUNDS ", lower_bound, " ", upper_bound);
}

std::string DistanceVerdict(Weight lower_bound, Weight upper_bound) {
  if (lower_bound == upper_bound) return Concat("VERIFIED DISTANCE ", upper_bound);
  return Concat("VERIFIED DISTANCE BETWEEN ", lower_bound, " ", upper_bound);
}

std::string VerdictOf(const absl::StatusOr<Report>& report, Task task) {
  if (!report.ok()) return "UNKNOWN";
  if (!report->verified()) return "NOT VERIFIED";
  switch (task) {
    case Task::kProof:
    case Task::kRecords:
      return "VERIFIED UNSAT";
    case Task::kModel:
      return "VERIFIED SAT";
    case Task::kOptimum:
      return OptimumVerdict(report->lower_bound.value(), report->upper_bound.value());
    case Task::kSolutions:
      return Concat("VERIFIED ", report->count, " SOLUTIONS");
    case Task::kCubes:
      return Concat("VERIFIED ", report->count, " CUBES");
    case Task::kDistance:
      return DistanceVerdict(report->lower_bound.value(), report->upper_bound.value());
    case Task::kPrintFormula:
      break;
  }
  return "UNKNOWN";
}

// What goes before the verdict line.
void PrintFindings(const Report& report, const Arguments& arguments) {
  for (const std::string& cube : report.open_cubes) PrintResult("o " + cube);
  if (report.verified() && arguments.task == Task::kProof && arguments.assumes) {
    PrintResult(FailedLine(report.failed));
  }
}

// Returns the exit code that goes with the verdict it printed.
absl::StatusOr<int> Run(const Arguments& arguments) {
  XNF_RETURN_IF_ERROR(PrepareProcess(arguments));
  if (arguments.task == Task::kPrintFormula) {
    XNF_RETURN_IF_ERROR(PrintProblem(arguments.formula, arguments.encoding, arguments.options));
    return 0;
  }

  Statistics statistics;
  const absl::StatusOr<Report> report = Check(arguments, statistics);
  if (!report.ok() && !IsStopped(report.status())) return report.status();
  untrusted::LogOutcome(report, statistics);
  const std::string verdict = VerdictOf(report, arguments.task);
  if (!arguments.stats_json.empty()) {
    XNF_RETURN_IF_ERROR(
        untrusted::WriteStatistics(arguments.stats_json, report, verdict, statistics));
  }
  if (report.ok()) PrintFindings(*report, arguments);
  PrintResult("s " + verdict);
  if (!report.ok()) return kNoVerdict;
  return report->verified() ? kVerified : kNotVerified;
}

int Main(int argc, char** argv) {
  Arguments arguments;
  if (const std::optional<int> exit_code = ParseArguments(argc, argv, arguments)) return *exit_code;
  const absl::StatusOr<int> exit_code = Run(arguments);
  if (exit_code.ok()) return *exit_code;
  LogError(MessageOf(exit_code.status()));
  return kNoVerdict;
}

}  // namespace
}  // namespace xnfkit::check

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::check::kNoVerdict,
                            [&] { return xnfkit::check::Main(argc, argv); });
}
