// xnf-check: from the files to the verdict line and the exit code.
#include <memory>
#include <new>
#include <string>

#include "checker/check/arguments.h"
#include "checker/check/check.h"
#include "checker/check/statistics.h"
#include "common/command_line.h"
#include "common/log.h"

namespace xnfkit::check {
namespace {

absl::StatusOr<Report> Check(const Arguments& arguments, Statistics& statistics) {
  const bool has_proof = !arguments.proof.empty();
  try {
    XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> formula, Input::Open(arguments.formula));
    XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> evidence,
                         Input::Open(has_proof ? arguments.proof : arguments.model));
    if (!has_proof) return CheckModel(*formula, *evidence, arguments.options, &statistics);
    XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> lrat, OpenLratOutput(arguments));
    Options options = arguments.options;
    options.lrat_output = lrat.get();
    XNF_ASSIGN_OR_RETURN(const Report report,
                         CheckProof(*formula, *evidence, options, &statistics));
    if (lrat != nullptr && report.verified()) XNF_RETURN_IF_ERROR(lrat->Close());
    return report;
  } catch (const std::bad_alloc&) {
    if (arguments.memory_limit == 0) throw;
    return absl::Status(StoppedError().code(), "memory limit reached");
  }
}

std::string VerdictOf(const absl::StatusOr<Report>& report, const Arguments& arguments) {
  if (!report.ok()) return "UNKNOWN";
  if (!report->verified()) return "NOT VERIFIED";
  return arguments.proof.empty() ? "VERIFIED SAT" : "VERIFIED UNSAT";
}

// Returns the exit code that goes with the verdict it printed.
absl::StatusOr<int> Run(const Arguments& arguments) {
  XNF_RETURN_IF_ERROR(PrepareProcess(arguments));
  if (arguments.print_formula) {
    XNF_RETURN_IF_ERROR(PrintFormula(arguments));
    return 0;
  }

  Statistics statistics;
  const absl::StatusOr<Report> report = Check(arguments, statistics);
  if (!report.ok() && !IsStopped(report.status())) return report.status();
  LogOutcome(report, statistics);
  const std::string verdict = VerdictOf(report, arguments);
  if (!arguments.stats_json.empty()) {
    XNF_RETURN_IF_ERROR(WriteStatistics(arguments.stats_json, report, verdict, statistics));
  }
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
