// xnf-fuzz replay FILE... and xnf-fuzz shrink FILE...
#include <filesystem>
#include <string>
#include <vector>

#include "common/shell_words.h"
#include "common/stop.h"
#include "common/utf8.h"
#include "fuzz/commands.h"
#include "fuzz/driver/assumptions.h"
#include "fuzz/driver/oracle.h"
#include "fuzz/setup_flags.h"

namespace xnfkit::fuzz {
namespace {

struct ReplayRequest {
  std::vector<std::string> paths;
  std::optional<std::string> options;
  // Set for shrinking.
  std::optional<CaseSettings> cases;
  std::string stats_path;
};

absl::StatusOr<TestCase> Load(const Setup& setup, const ReplayRequest& request,
                              const std::string& path) {
  XNF_ASSIGN_OR_RETURN(TestCase test_case, ReadCase(path, setup.solvers.size()));
  if (request.options) {
    if (!setup.solvers[0].takes_options()) {
      return absl::InvalidArgumentError("--options needs {options} in the first solver's command");
    }
    XNF_ASSIGN_OR_RETURN(test_case.options[0], SplitWords(*request.options));
  }
  return test_case;
}

Json Report(const Setup& setup, const TestCase& test_case, const Finding& finding,
            const std::string& path) {
  const SolverUnderTest& solver = setup.solvers[finding.solver];
  PrintResult(fmt::format("c {}: {}: {}", Printable(path), NameOf(finding.fault),
                          Printable(finding.detail)));
  const bool encoded = solver.encoding() != Encoding::kXnf;
  const std::string formula = encoded ? "ENCODED" : path;
  if (encoded) {
    LogInfo(
        "  {}",
        Printable(JoinWords({"xnf-trim", "--encode", NameOf(solver.encoding()), path, formula})));
  }
  LogInfo("  {}", Printable(JoinWords(solver.Arguments(
                      {formula, "PROOF", "MODEL"},
                      WithAssumptions(test_case.options[finding.solver], test_case.instance)))));
  return Json::Object()
      .Set("kind", NameOf(finding.fault))
      .Set("detail", finding.detail)
      .Set("solver", solver.text())
      .Set("file", path);
}

absl::StatusOr<int> Fulfil(const SetupFlags& setup_flags, const ReplayRequest& request) {
  if (request.paths.empty()) return absl::InvalidArgumentError("name a formula; see --help");
  XNF_RETURN_IF_ERROR(CheckDistinctFiles(request.paths, {request.stats_path}));
  XNF_ASSIGN_OR_RETURN(const Setup setup, setup_flags.Resolve());
  XNF_ASSIGN_OR_RETURN(const Runner runner, Runner::Create(setup));
  std::vector<Json> findings;
  for (const std::string& path : request.paths) {
    XNF_ASSIGN_OR_RETURN(const TestCase test_case, Load(setup, request, path));
    XNF_ASSIGN_OR_RETURN(const std::optional<Finding> finding,
                         Oracle(runner, test_case, Depth::kEveryFormat).JudgeAll());
    if (!finding) {
      LogInfo("{}: nothing fails", Printable(path));
    } else if (request.cases) {
      const std::string label = std::filesystem::path(path).stem().string();
      XNF_ASSIGN_OR_RETURN(findings.emplace_back(),
                           KeepFinding(setup, *request.cases, test_case, *finding, label, path));
    } else {
      findings.push_back(Report(setup, test_case, *finding, path));
    }
  }
  if (!request.stats_path.empty()) {
    XNF_RETURN_IF_ERROR(
        FindingsSummary(request.paths.size(), findings).WriteFile(request.stats_path));
  }
  return findings.empty() ? kExitClean : kExitFound;
}

int Run(CommandLine& command_line, ReplayRequest request, int argc, const char* const* argv) {
  command_line.AddOption("FILE", "FILE", &request.paths, "Formulas");
  SetupFlags setup_flags(command_line);
  std::string options;
  command_line.AddOption(
      "--options", "TEXT", &options,
      "What stands for {options} in the first solver (default: the file's 'c options:' comment)");
  if (request.cases) AddCaseFlags(command_line, *request.cases);
  if (const auto exit_code = command_line.Parse(argc, argv, kExitError)) return *exit_code;
  if (command_line.WasGiven("--options")) request.options = options;
  request.stats_path = command_line.stats_json_path();
  StopOnSignals();
  const absl::StatusOr<int> exit_code = Fulfil(setup_flags, request);
  return exit_code.ok() ? *exit_code : Fail(exit_code.status());
}

}  // namespace

int ReplayCommand(int argc, const char* const* argv) {
  CommandLine command_line("xnf-fuzz replay",
                           "Runs solvers on given formulas and judges the answers as a campaign "
                           "does.\nExit code: 0 nothing fails, 1 a finding, 2 usage or I/O error.",
                           "  xnf-fuzz replay fuzz/failures/*.?nf\n"
                           "  xnf-fuzz replay bug.xnf --solver './my-solver {formula} {proof}'");
  return Run(command_line, {}, argc, argv);
}

int ShrinkCommand(int argc, const char* const* argv) {
  CommandLine command_line("xnf-fuzz shrink",
                           "Shrinks a formula on which a solver fails.\n"
                           "Exit code: 0 nothing fails, 1 a finding, 2 usage or I/O error.",
                           "  xnf-fuzz shrink bug.xnf --options='--engine=parity --seed=4'\n"
                           "  xnf-fuzz shrink bug.cnf --solver './my-solver {cnf}' --out findings");
  ReplayRequest request;
  request.cases.emplace();
  return Run(command_line, request, argc, argv);
}

}  // namespace xnfkit::fuzz
