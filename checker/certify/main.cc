// xnf-certify: the command line, the verdict line or table, and the exit code.
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "checker/certify/certifier.h"
#include "checker/certify/expectations.h"
#include "checker/certify/jobs.h"
#include "checker/certify/junit.h"
#include "checker/certify/reports.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/output.h"
#include "common/stop.h"
#include "common/utf8.h"
#include "formats/assumptions.h"
#include "formats/formula.h"
#include "formats/proof_suffix.h"

namespace xnfkit::certify {
namespace {

constexpr int kFailure = 1;

constexpr const char* kExamples = R"(Examples:
  xnf-certify formula.xnf                         solve and verify; no proof touches the disk
  xnf-certify formula.xnf --proof formula.trace   ... and keep the proof
  xnf-certify formula.xnf --verified              ... by the checker that is proved sound
  xnf-certify formula.xnf --assume '1 -2+3'       ... under assumptions
  xnf-certify system.anf                          a polynomial system
  xnf-certify formula.cnf --solver kissat --time-limit 60 --memory-limit 4000
  xnf-certify formula.cnf --solver './my-solver --proof={drat} {cnf}'
  xnf-certify suite/ --expect verdicts.txt --stats-json report.json --junit report.xml

Exit code for one formula: 10 satisfiable, 20 unsatisfiable (both verified), 0 unknown, 1 otherwise.
For several, or a folder: 0 if none failed, 1 otherwise.)";

struct Arguments {
  std::vector<std::string> paths;
  std::string proof;
  std::string expect;
  std::string assumptions;
  std::string json;
  std::string junit;
  bool no_model = false;
  bool force = false;
  Settings settings;

  bool is_batch() const { return paths.size() > 1 || IsFolder(paths[0]); }
};

// Returns the exit code if the program is done.
std::optional<int> Parse(int argc, char** argv, Arguments& arguments) {
  CommandLine line("xnf-certify", "Solves formulas and has a checker verify each answer.",
                   kExamples);
  Settings& settings = arguments.settings;
  SolverSettings& solver = settings.solver;
  uint64_t seed = 0;
  uint64_t threads = 1;
  std::string spelling = "auto";
  line.AddOption("FORMULA", "PATH", &arguments.paths, "Files or folders; - is standard input");
  line.AddOption("--proof", "PATH", &arguments.proof,
                 "Keep the refutation in this file; with several formulas, in this folder");
  line.AddOption("--expect", "sat|unsat|FILE", &arguments.expect,
                 "The verdict of all formulas, or a list or CSV file of names with sat or unsat");
  line.AddOption("--junit", "FILE", &arguments.junit, "Write a JUnit XML report");
  line.AddOption("--assume", "LINERALS", &arguments.assumptions,
                 "Only the assignments that make these true count, as in '1 -2+3'");
  line.AddChoice("--spelling", SpellingChoices(), &spelling, kSpellingHelp);
  line.AddFlag("--verified", &settings.verified,
               "Take the verdict from xnf-verify, the checker that is proved sound");
  line.AddFlag("--strict", &settings.question.strict, "Run the checker with --strict");
  line.AddFlag("-n,--no-model", &arguments.no_model, "Print no v lines");
  line.AddFlag("--force", &arguments.force, "Write over a file that looks like a formula");
  line.BeginGroup("For the solver");
  line.AddOption("--time-limit", "SECONDS", &solver.limits.seconds, "For each formula");
  line.AddOption("--memory-limit", "MB", &solver.limits.megabytes,
                 "Resident memory, with that of the processes that it starts");
  line.AddOption("--seed", "N", &seed, "Seed of its random choices");
  line.AddOption("--threads", "N", &threads, "Number of threads");
  line.AddOption("--solver-options", "TEXT", &solver.options,
                 "Further options, as in --solver-options='--plain --no-compact'");
  line.AddOption("--solver", "COMMAND", &solver.command,
                 "In place of xnf-solve: kissat, cadical, a program that takes [OPTIONS] FORMULA "
                 "PROOF, or a command with {xnf} or {cnf}, and {proof} or {drat}");
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kFailure)) return exit_code;

  arguments.json = line.stats_json_path();
  if (SpellingNamed(spelling)) settings.question.spelling = spelling;
  settings.question.assumes = line.WasGiven("--assume");
  if (line.WasGiven("--seed")) solver.seed = seed;
  if (line.WasGiven("--threads")) solver.threads = threads;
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
    if (!output.empty() && !arguments.force) XNF_RETURN_IF_ERROR(CheckNotFormula(output));
  }
  return absl::OkStatus();
}

void WarnOfMisleadingName(const std::string& proof, const Solver& solver) {
  const std::string written = Concat("NAME", solver.proof_extension());
  const std::optional<ProofFormat> suggested = ProofFormatSuggestedBy(proof);
  if (!solver.has_known_proof_format() || !suggested ||
      suggested == ProofFormatSuggestedBy(written))
    return;
  LogWarning(
      "{}: warning: the solver's proof is kept as it is, so {} would fit; 'xnf-trim --to {}' "
      "converts it",
      Printable(proof), written, NameOf(*suggested));
}

absl::StatusOr<JobList> Plan(const Arguments& arguments, const Solver& solver) {
  XNF_ASSIGN_OR_RETURN(JobList list, ListJobs(arguments.paths));
  if (!arguments.proof.empty() && (arguments.is_batch() || IsFolder(arguments.proof))) {
    if (arguments.proof == "-") return UsageError("several proofs need a folder");
    XNF_RETURN_IF_ERROR(KeepProofsIn(arguments.proof, solver.proof_extension(), list.jobs));
  } else {
    list.jobs[0].proof = arguments.proof;
    WarnOfMisleadingName(arguments.proof, solver);
  }
  XNF_RETURN_IF_ERROR(ProtectInputs(arguments, list.jobs));
  XNF_RETURN_IF_ERROR(SetExpectations(arguments.expect, list.jobs));
  return list;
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

void LogRecord(const Record& record, bool as_table) {
  if (as_table) LogInfo(TableRow(record));
  // The table may be read without standard error, but a terminal should not show a warning twice.
  const bool repeats_warnings = as_table && isatty(STDOUT_FILENO) == 0;
  for (const std::string& warning : record.warnings) {
    if (repeats_warnings) LogInfo("  {}", warning);
    LogWarning(warning);
  }
  if (record.failed()) LogError(record.cause);
}

Report CertifyAll(const JobList& list, bool as_table, Certifier& certifier) {
  Report report = {certifier.tools(), {}, list.passed_over, certifier.question().assumptions};
  const Tool& solver = report.tools.solver;
  const Tool& checker = report.tools.final_checker();
  LogVerbose("solver: {} ({})", Printable(solver.path), Printable(solver.version));
  LogVerbose("checker: {} ({})", Printable(checker.path), checker.version);
  if (as_table) LogInfo(TableHeader());
  for (const Job& job : list.jobs) {
    ShowProgress(Concat("c formula ", report.records.size() + 1, " of ", list.jobs.size(), ": ",
                        Printable(job.formula)));
    LogRecord(report.records.emplace_back(certifier.Certify(job)), as_table);
  }
  return report;
}

absl::StatusOr<int> Conclude(const Record& record, bool with_model, const Certifier& certifier) {
  if (record.outcome == Outcome::kError) return kFailure;
  if (!record.sha256.empty()) LogInfo("sha256 {}", record.sha256);
  LogInfo("{:.2f} s; CPU: solver {:.2f} s, checker {:.2f} s", record.seconds,
          record.solver_cpu_seconds, record.checker_cpu_seconds);
  if (record.outcome == Outcome::kRejected) {
    PrintResult("s NOT VERIFIED");
    return kFailure;
  }
  LogInfo(record.outcome == Outcome::kUnknown ? record.cause
                                              : VerifiedBy(record, certifier.tools()));
  PrintResult(VerdictLine(record.verdict));
  if (record.verdict == Verdict::kUnsatisfiable && certifier.question().assumes) {
    PrintResult(FailedLine(record.failed_assumptions));
  }
  if (record.verdict == Verdict::kSatisfiable && with_model) {
    XNF_RETURN_IF_ERROR(certifier.PrintModel());
  }
  return record.failed() ? kFailure : ExitCodeOf(record.verdict);
}

absl::StatusOr<int> Run(const Arguments& arguments) {
  if (arguments.paths.empty()) return UsageError("give a FORMULA");
  if (arguments.settings.question.strict && arguments.settings.verified) {
    return UsageError("--strict is a mode of xnf-check, and does not go with --verified");
  }
  for (const std::string& output : {arguments.proof, arguments.json, arguments.junit}) {
    if (output == "-" || output == "/dev/stdout") ReserveStandardOutput();
  }
  StopOnSignals();
  Settings settings = arguments.settings;
  XNF_ASSIGN_OR_RETURN(settings.question.assumptions, ParseAssumptions(arguments.assumptions));
  XNF_ASSIGN_OR_RETURN(Certifier certifier, Certifier::Create(settings));
  XNF_ASSIGN_OR_RETURN(const JobList list, Plan(arguments, certifier.solver()));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> json, OpenReport(arguments.json));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> junit, OpenReport(arguments.junit));
  const Report report = CertifyAll(list, arguments.is_batch(), certifier);
  XNF_RETURN_IF_ERROR(WriteReport(json.get(), ToJson(report)));
  XNF_RETURN_IF_ERROR(WriteReport(junit.get(), ToJunit(report)));
  if (!arguments.is_batch()) return Conclude(report.records[0], !arguments.no_model, certifier);
  for (const std::string& line : Summary(report)) LogInfo(line);
  if (StopRequested()) return StoppedError();
  return std::ranges::any_of(report.records, &Record::failed) ? kFailure : 0;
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
