// xnf-certify: the command line, the verdict line or table, and the exit code.
#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "checker/certify/certifier.h"
#include "checker/certify/jobs.h"
#include "checker/certify/reports.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/output.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/formula.h"

namespace xnfkit::certify {
namespace {

constexpr int kFailure = 1;

constexpr const char* kExamples = R"(Examples:
  xnf-certify formula.xnf                         solve and verify; no proof touches the disk
  xnf-certify formula.xnf --proof formula.trace   ... and keep the proof
  xnf-certify suite/ --expect verdicts.txt --stats-json report.json --junit report.xml

Exit code for one formula: 10 satisfiable, 20 unsatisfiable (both verified), 0 unknown, 1 otherwise.
For several, or a folder: 0 if none failed, 1 otherwise.)";

struct Arguments {
  std::vector<std::string> paths;
  std::string proof;
  std::string expect;
  std::string json;
  std::string junit;
  bool no_model = false;
  bool force = false;
  Settings settings;

  bool is_batch() const { return paths.size() > 1 || IsFolder(paths[0]); }
};

absl::Status UsageError(std::string_view cause) {
  return absl::InvalidArgumentError(Concat("xnf-certify: ", cause, "; see --help"));
}

// Returns the exit code if the program is done.
std::optional<int> Parse(int argc, char** argv, Arguments& arguments) {
  CommandLine line("xnf-certify", "Solves formulas and has xnf-check verify each answer.",
                   kExamples);
  Settings& settings = arguments.settings;
  std::string solver_options;
  uint64_t seed = 0;
  uint64_t threads = 1;
  line.AddOption("FORMULA", "PATH", &arguments.paths, "Files or folders; - is standard input");
  line.AddOption("--proof", "PATH", &arguments.proof,
                 "Keep the refutation in this file; with several formulas, in this folder");
  line.AddOption("--expect", "sat|unsat|FILE", &arguments.expect,
                 "The verdict of all formulas, or a file with lines 'NAME sat' and 'NAME unsat'");
  line.AddOption("--junit", "FILE", &arguments.junit, "Write a JUnit XML report");
  line.AddFlag("--strict", &settings.strict, "Run the checker with --strict");
  line.AddFlag("-n,--no-model", &arguments.no_model, "Print no v lines");
  line.AddFlag("--force", &arguments.force, "Write over a file that looks like a formula");
  line.BeginGroup("For the solver");
  line.AddOption("--time-limit", "SECONDS", &settings.time_limit, "For each formula");
  line.AddOption("--seed", "N", &seed, "Seed of its random choices");
  line.AddOption("--threads", "N", &threads, "Number of threads");
  line.AddOption("--solver-options", "TEXT", &solver_options,
                 "Further options, as in --solver-options='--plain --no-compact'");
  line.AddOption("--solver", "PROGRAM", &settings.solver,
                 "Run PROGRAM [OPTIONS] FORMULA PROOF in place of xnf-solve");
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kFailure)) return exit_code;

  arguments.json = line.stats_json_path();
  std::vector<std::string>& passed = settings.solver_arguments;
  passed = absl::StrSplit(solver_options, ' ', absl::SkipEmpty());
  if (line.WasGiven("--seed")) passed.insert(passed.end(), {"--seed", Concat(seed)});
  if (line.WasGiven("--threads")) passed.insert(passed.end(), {"--threads", Concat(threads)});
  return std::nullopt;
}

absl::Status ProtectInputs(const Arguments& arguments, const std::vector<Job>& jobs) {
  std::vector<std::string> inputs;
  std::vector<std::string> outputs = {arguments.json, arguments.junit};
  if (IsExpectationFile(arguments.expect)) inputs.push_back(arguments.expect);
  for (const Job& job : jobs) {
    inputs.push_back(job.formula);
    if (!job.proof.empty()) outputs.push_back(job.proof);
  }
  XNF_RETURN_IF_ERROR(CheckDistinctFiles(inputs, outputs));
  for (const std::string& output : outputs) {
    if (output == "-") ReserveStandardOutput();
    if (!output.empty() && !arguments.force) XNF_RETURN_IF_ERROR(CheckNotFormula(output));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Job>> Plan(const Arguments& arguments) {
  if (arguments.paths.empty()) return UsageError("give a FORMULA");
  XNF_ASSIGN_OR_RETURN(std::vector<Job> jobs, ListJobs(arguments.paths));
  if (!arguments.proof.empty() && (arguments.is_batch() || IsFolder(arguments.proof))) {
    if (arguments.proof == "-") return UsageError("several proofs need a folder");
    XNF_RETURN_IF_ERROR(KeepProofsIn(arguments.proof, jobs));
  } else {
    jobs[0].proof = arguments.proof;
  }
  XNF_RETURN_IF_ERROR(ProtectInputs(arguments, jobs));
  XNF_RETURN_IF_ERROR(SetExpectations(arguments.expect, jobs));
  return jobs;
}

// Reports are opened before the work, so that a bad path does not cost a long run.
absl::StatusOr<std::unique_ptr<Output>> OpenReport(const std::string& path) {
  if (path.empty()) return nullptr;
  return Output::Open(path, {.atomic = true});
}

absl::Status WriteReport(Output* output, const std::string& text) {
  if (output == nullptr) return absl::OkStatus();
  output->Write(text);
  return output->Close();
}

std::vector<Record> CertifyAll(const std::vector<Job>& jobs, bool as_table, Certifier& certifier) {
  const Tools& tools = certifier.tools();
  LogVerbose(Concat("solver: ", tools.solver.path, " (", tools.solver.version, ")"));
  LogVerbose(Concat("checker: ", tools.checker.path, " (", tools.checker.version, ")"));
  if (as_table) LogInfo(TableHeader());
  std::vector<Record> records;
  for (const Job& job : jobs) {
    ShowProgress(Concat("c formula ", records.size() + 1, " of ", jobs.size(), ": ", job.formula));
    const Record& record = records.emplace_back(certifier.Certify(job));
    if (as_table) LogInfo(TableRow(record));
    const bool only_gave_up = record.outcome == Outcome::kUnknown && !record.failed();
    if (!record.message.empty() && !only_gave_up) LogError(record.message);
  }
  return records;
}

absl::StatusOr<int> Conclude(const Record& record, bool with_model, const Certifier& certifier) {
  if (record.outcome == Outcome::kError) return kFailure;
  if (!record.sha256.empty()) LogInfo("sha256 " + record.sha256);
  LogInfo(absl::StrFormat("%.2f s; CPU: solver %.2f s, checker %.2f s", record.seconds,
                          record.solver_cpu_seconds, record.checker_cpu_seconds));
  if (record.outcome == Outcome::kRejected) {
    PrintResult("s NOT VERIFIED");
    return kFailure;
  }
  LogInfo(record.outcome == Outcome::kUnknown ? record.message
                                              : "verified by " + certifier.tools().checker.version);
  PrintResult(VerdictLine(record.verdict));
  if (record.verdict == Verdict::kSatisfiable && with_model) {
    XNF_RETURN_IF_ERROR(certifier.PrintModel());
  }
  return record.failed() ? kFailure : ExitCodeOf(record.verdict);
}

absl::StatusOr<int> Run(const Arguments& arguments) {
  XNF_ASSIGN_OR_RETURN(const std::vector<Job> jobs, Plan(arguments));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> json, OpenReport(arguments.json));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> junit, OpenReport(arguments.junit));
  StopOnSignals();
  XNF_ASSIGN_OR_RETURN(Certifier certifier, Certifier::Create(arguments.settings));
  const std::vector<Record> records = CertifyAll(jobs, arguments.is_batch(), certifier);
  XNF_RETURN_IF_ERROR(WriteReport(json.get(), ToJson(records, certifier.tools())));
  XNF_RETURN_IF_ERROR(WriteReport(junit.get(), ToJunit(records, certifier.tools())));
  if (!arguments.is_batch()) return Conclude(records[0], !arguments.no_model, certifier);
  LogInfo(Summary(records));
  if (StopRequested()) return StoppedError();
  return std::ranges::any_of(records, &Record::failed) ? kFailure : 0;
}

int Main(int argc, char** argv) {
  Arguments arguments;
  if (const std::optional<int> exit_code = Parse(argc, argv, arguments)) return *exit_code;
  const absl::StatusOr<int> exit_code = Run(arguments);
  if (exit_code.ok()) return *exit_code;
  LogError(MessageOf(exit_code.status()));
  return kFailure;
}

}  // namespace
}  // namespace xnfkit::certify

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::certify::kFailure,
                            [&] { return xnfkit::certify::Main(argc, argv); });
}
