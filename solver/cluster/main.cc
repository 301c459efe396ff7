// xnf-cluster: from the command line to the exit code.
#include "common/command_line.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "solver/cluster/driver.h"

namespace xnfkit::cluster {
namespace {

absl::StatusOr<solver::Answer> RunAndReport(const Arguments& arguments) {
  if (arguments.stats_json == "-") ReserveStandardOutput();
  StopOnSignals();
  StopOnHangUp();
  Json report = Json::Object();
  absl::StatusOr<solver::Answer> answer = RunDriver(arguments, report);
  if (IsStopped(answer.status())) {
    LogInfo(StopReason());
    answer = solver::Answer();
    PrintResult(answer->line());
  }
  if (!answer.ok() || arguments.stats_json.empty()) return answer;
  report.Set("verdict", answer->line().substr(2))
      .Set("seconds", WallSeconds())
      .Set("cpu_seconds", CpuSeconds() + ChildCpuSeconds());
  XNF_RETURN_IF_ERROR(report.WriteFile(arguments.stats_json));
  return answer;
}

int Main(int argc, char** argv) {
  const std::variant<Arguments, int> arguments = ParseArguments(argc, argv);
  if (const int* exit_code = std::get_if<int>(&arguments)) return *exit_code;
  const absl::StatusOr<solver::Answer> answer = RunAndReport(std::get<Arguments>(arguments));
  if (answer.ok()) return answer->exit_code();
  LogError(MessageOf(answer.status()));
  return kErrorExitCode;
}

}  // namespace
}  // namespace xnfkit::cluster

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::cluster::kErrorExitCode,
                            [&] { return xnfkit::cluster::Main(argc, argv); });
}
