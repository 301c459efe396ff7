// xnf-distance: from the command line to the verdict and the exit code.
#include <string>
#include <vector>

#include "common/command_line.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "formats/model.h"
#include "solver/distance/algebra.h"
#include "solver/distance/certificate_folder.h"
#include "solver/distance/climb.h"

namespace xnfkit::distance {
namespace {

absl::StatusOr<std::vector<Finding>> CheckCertificate(const std::string& folder,
                                                      const std::vector<CodeSide>& sides,
                                                      Judge& judge) {
  StopOnSignals();
  std::vector<Finding> findings;
  for (const CodeSide& side : sides) {
    const absl::StatusOr<Claim> claim = ReadStoredClaim(folder, side);
    if (!claim.ok()) return Rejection(MessageOf(claim.status()));
    XNF_ASSIGN_OR_RETURN(Bounds bounds, judge.ConfirmWitness(side, *claim));
    if (claim->lower > 1) {
      XNF_ASSIGN_OR_RETURN(bounds, judge.ConfirmStored(side, *claim, folder));
    }
    findings.push_back({&side, bounds, claim->witness});
  }
  return findings;
}

// The statistics come first, so that no verdict is followed by an error.
absl::Status Conclude(const Arguments& arguments, const std::string& verdict, Json statistics) {
  if (!arguments.stats_json.empty()) {
    statistics.Set("verdict", verdict)
        .Set("seconds", WallSeconds())
        .Set("cpu_seconds", CpuSeconds() + ChildCpuSeconds());
    XNF_RETURN_IF_ERROR(statistics.WriteFile(arguments.stats_json));
  }
  PrintResult("s " + verdict);
  return absl::OkStatus();
}

absl::StatusOr<int> RunAndReport(const Arguments& arguments) {
  if (arguments.stats_json == "-") ReserveStandardOutput();
  XNF_ASSIGN_OR_RETURN(const CodeFiles files, CodeFiles::Read(arguments.code));
  XNF_ASSIGN_OR_RETURN(const std::vector<CodeSide> sides,
                       SidesOf(files.code(), arguments.code.side));
  XNF_RETURN_IF_ERROR(CheckCommutation(files.code()));
  XNF_ASSIGN_OR_RETURN(Judge judge, Judge::Create(files, arguments.verified));
  const bool only_checks = !arguments.check.empty();
  const absl::StatusOr<std::vector<Finding>> findings =
      only_checks ? CheckCertificate(arguments.check, sides, judge)
                  : FindDistance(arguments, files, sides, judge);
  if (only_checks && IsRejection(findings.status())) {
    LogError(MessageOf(findings.status()));
    XNF_RETURN_IF_ERROR(Conclude(arguments, "NOT VERIFIED", HeadingJson(files)));
    return kErrorExitCode;
  }
  XNF_RETURN_IF_ERROR(findings.status());
  LogInfo("{:.2f} s, {:.2f} s of CPU", WallSeconds(), CpuSeconds() + ChildCpuSeconds());
  PrintFindings(*findings, files.code(), judge);
  const Bounds bounds = BoundsOf(*findings);
  XNF_RETURN_IF_ERROR(Conclude(arguments, (only_checks ? "VERIFIED " : "") + bounds.Text(),
                               StatisticsJson(*findings, files, judge)));
  if (only_checks) return 0;
  return bounds.is_exact() ? kOptimumExitCode : ExitCodeOf(Verdict::kSatisfiable);
}

int Main(int argc, char** argv) {
  const std::variant<Arguments, int> arguments = ParseArguments(argc, argv);
  if (const int* exit_code = std::get_if<int>(&arguments)) return *exit_code;
  const absl::StatusOr<int> exit_code = RunAndReport(std::get<Arguments>(arguments));
  if (exit_code.ok()) return *exit_code;
  LogError(MessageOf(exit_code.status()));
  return kErrorExitCode;
}

}  // namespace
}  // namespace xnfkit::distance

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::distance::kErrorExitCode,
                            [&] { return xnfkit::distance::Main(argc, argv); });
}
