// xnf-cluster: from the command line to the exit code.
#include "common/command_line.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "solver/cluster/driver.h"

namespace xnfkit::cluster {
namespace {

absl::StatusOr<Verdict> RunAndReport(const Arguments& arguments) {
  if (arguments.stats_json == "-") ReserveStandardOutput();
  StopOnSignals();
  StopOnHangUp();
  Json report = Json::Object();
  absl::StatusOr<Verdict> verdict = RunDriver(arguments, report);
  if (IsStopped(verdict.status())) {
    LogInfo(StopReason());
    verdict = Verdict::kUnknown;
    PrintResult(VerdictLine(*verdict));
  }
  if (!verdict.ok() || arguments.stats_json.empty()) return verdict;
  report.Set("verdict", VerdictLine(*verdict).substr(2))
      .Set("seconds", WallSeconds())
      .Set("cpu_seconds", CpuSeconds() + ChildCpuSeconds());
  XNF_RETURN_IF_ERROR(report.WriteFile(arguments.stats_json));
  return verdict;
}

int Main(int argc, char** argv) {
  const std::variant<Arguments, int> arguments = ParseArguments(argc, argv);
  if (const int* exit_code = std::get_if<int>(&arguments)) return *exit_code;
  const absl::StatusOr<Verdict> verdict = RunAndReport(std::get<Arguments>(arguments));
  if (verdict.ok()) return ExitCodeOf(*verdict);
  LogError(MessageOf(verdict.status()));
  return kErrorExitCode;
}

}  // namespace
}  // namespace xnfkit::cluster

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::cluster::kErrorExitCode,
                            [&] { return xnfkit::cluster::Main(argc, argv); });
}
