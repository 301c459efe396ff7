// xnf-certify: the command line, the verdict line or table, and the exit code.
#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "checker/certify/certifier.h"
#include "checker/certify/contest.h"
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
#include "formats/name_lookup.h"
#include "formats/proof_suffix.h"

namespace xnfkit::certify {
namespace {

constexpr int kFailure = 1;

constexpr const char* kExamples = R"(Examples:
  xnf-certify formula.xnf                         solve and verify; no proof touches the disk
  xnf-certify formula.xnf --proof formula.trace   ... and keep the proof
  xnf-certify formula.xnf --verified              ... by the checker that is proved sound
  xnf-certify formula.xnf --assume '1 -2+3'       ... under assumptions
  xnf-certify formula.wcnf                        the least cost, or at a time limit bounds on it
  xnf-certify system.anf                          a polynomial system
  xnf-certify formula.cnf --solver kissat --time-limit 60 --memory-limit 4000
  xnf-certify formula.cnf --solver './my-solver --proof={drat} {cnf}'
  xnf-certify suite/ --solver old/kissat --solver new/kissat
  xnf-certify suite/ --expect verdicts.txt --stats-json report.json --junit report.xml

Exit code for one formula: 10 satisfiable, 20 unsatisfiable, 30 optimum (all verified), 0 unknown,
1 otherwise. For several, or a folder: 0 if none failed, 1 otherwise.)";

struct Arguments {
  std::vector<std::string> paths;
  std::vector<std::string> solvers;
  std::string proof;
  std::string expect;
  std::string assumptions;
  std::string json;
  std::string junit;
  bool no_model = false;
  bool force = false;
  Settings settings;

  bool is_batch() const { return paths.size() > 1 || IsFolder(paths[0]); }
  bool has_several_runs() const { return is_batch() || solvers.size() > 1; }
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
  line.AddOption(
      "--proof", "PATH", &arguments.proof,
      "Keep the refutation in this file; with several formulas or solvers, in this folder");
  line.AddOption("--expect", "sat|unsat|FILE", &arguments.expect,
                 "The verdict of all formulas, or a list or CSV file of names with sat or unsat");
  line.AddOption("--junit", "FILE", &arguments.junit, "Write a JUnit XML report");
  line.AddOption("--assume", "LINERALS", &arguments.assumptions,
                 "Only the assignments that make these true count, as in '1 -2+3'");
  line.AddChoice("--spelling", SpellingChoices(), &spelling, kSpellingHelp);
  line.AddFlag("--verified", &settings.question.verified,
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
  line.AddFlag("--extended", &solver.extended,
               "Allow extended steps in a proof that is kept; without --proof they always are");
  line.AddOption("--solver-options", "TEXT", &solver.options,
                 "Further options, as in --solver-options='--plain --no-compact'");
  line.AddOption("--solver", "COMMAND", &arguments.solvers,
                 "In place of xnf-solve: kissat, cadical, a program that takes [OPTIONS] FORMULA "
                 "PROOF, or a command with {xnf} or {cnf}, and {proof} or {drat}. May be repeated");
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kFailure)) return exit_code;

  arguments.json = line.stats_json_path();
  if (SpellingNamed(spelling)) settings.question.spelling = spelling;
  settings.question.assumes = line.WasGiven("--assume");
  if (line.WasGiven("--seed")) solver.seed = seed;
  if (line.WasGiven("--threads")) solver.threads = threads;
  return std::nullopt;
}

std::vector<std::string> InputsOf(const Arguments& arguments, const std::vector<Job>& jobs) {
  std::vector<std::string> inputs;
  if (IsExpectationFile(arguments.expect)) inputs.push_back(arguments.expect);
  for (const Job& job : jobs) inputs.push_back(job.formula);
  return inputs;
}

absl::Status ProtectInputs(const Arguments& arguments, std::span<const Entrant> entrants) {
  std::vector<std::string> outputs = {arguments.json, arguments.junit};
  for (const Entrant& entrant : entrants) {
    for (const Job& job : entrant.jobs) {
      if (!job.proof.empty()) outputs.push_back(job.proof);
    }
  }
  XNF_RETURN_IF_ERROR(CheckDistinctFiles(InputsOf(arguments, entrants[0].jobs), outputs));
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

absl::StatusOr<std::vector<Entrant>> Enter(const Arguments& arguments) {
  Settings settings = arguments.settings;
  if (HasNames(arguments.assumptions)) {
    settings.question.named_assumptions = arguments.assumptions;
  } else {
    XNF_ASSIGN_OR_RETURN(settings.question.assumptions, ParseAssumptions(arguments.assumptions));
  }
  if (std::ranges::count(arguments.solvers, "") > 0) return UsageError("--solver is empty");
  std::vector<Entrant> entrants;
  for (const std::string& command :
       arguments.solvers.empty() ? std::vector<std::string>(1) : arguments.solvers) {
    settings.solver.command = command;
    XNF_ASSIGN_OR_RETURN(Certifier certifier, Certifier::Create(settings));
    entrants.push_back({command, std::move(certifier), {}});
  }
  return entrants;
}

absl::Status PlaceProofs(const Arguments& arguments, size_t index, Entrant& entrant) {
  const Solver& solver = entrant.certifier.solver();
  if (arguments.proof.empty() || !(arguments.has_several_runs() || IsFolder(arguments.proof))) {
    entrant.jobs[0].proof = arguments.proof;
    WarnOfMisleadingName(arguments.proof, solver);
    return absl::OkStatus();
  }
  if (arguments.proof == "-") return UsageError("several proofs need a folder");
  const std::string whose = arguments.solvers.size() > 1 ? Concat(".solver", index + 1) : "";
  return KeepProofsIn(arguments.proof, whose + solver.proof_extension(), entrant.jobs);
}

absl::Status Plan(const Arguments& arguments, std::vector<Job> jobs, std::span<Entrant> entrants) {
  // Before the verdicts are read, which could use up standard input.
  XNF_RETURN_IF_ERROR(CheckDistinctFiles(InputsOf(arguments, jobs), {}));
  XNF_RETURN_IF_ERROR(SetExpectations(arguments.expect, jobs));
  for (size_t index = 0; index < entrants.size(); ++index) {
    entrants[index].jobs = jobs;
    XNF_RETURN_IF_ERROR(PlaceProofs(arguments, index, entrants[index]));
  }
  return ProtectInputs(arguments, entrants);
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

// Among the solvers of one formula: a failure comes before a verdict, and that before giving up.
// An optimum comes before other verdicts.
size_t DecidingSolver(std::span<const Report> reports) {
  const auto weight = [](const Report& report) {
    const Record& record = report.records[0];
    if (record.outcome == Outcome::kRejected) return 4;
    if (record.failed()) return 3;
    return record.is_optimum() ? 2 : record.outcome == Outcome::kCertified ? 1 : 0;
  };
  return std::ranges::max_element(reports, {}, weight) - reports.begin();
}

absl::StatusOr<int> Conclude(const Record& record, bool with_model, const Certifier& certifier) {
  if (record.outcome == Outcome::kError) return kFailure;
  if (!record.sha256.empty()) LogInfo("sha256 {}", record.sha256);
  if (record.is_system())
    LogInfo("read as a polynomial system, with --spelling {}", NameOf(*record.spelling));
  LogInfo("{:.2f} s; CPU: solver {:.2f} s, checker {:.2f} s", record.seconds,
          record.solver_cpu_seconds, record.checker_cpu_seconds);
  if (record.outcome == Outcome::kRejected) {
    PrintResult("s NOT VERIFIED");
    return kFailure;
  }
  LogInfo(record.outcome == Outcome::kUnknown ? record.cause
                                              : VerifiedBy(record, certifier.tools()));
  if (record.cost) PrintResult(Concat("c ", Describe(*record.cost), "\no ", record.cost->upper));
  PrintResult(VerdictLineOf(record));
  if (record.verdict == Verdict::kUnsatisfiable) certifier.PrintFailedAssumptions(record);
  if (record.verdict == Verdict::kSatisfiable && with_model) {
    XNF_RETURN_IF_ERROR(certifier.PrintModel());
  }
  if (record.failed()) return kFailure;
  return record.is_optimum() ? kOptimumExitCode : ExitCodeOf(record.verdict);
}

absl::StatusOr<int> Run(const Arguments& arguments) {
  if (arguments.paths.empty()) return UsageError("give a FORMULA");
  if (arguments.settings.question.strict && arguments.settings.question.verified) {
    return UsageError("--strict is a mode of xnf-check, and does not go with --verified");
  }
  for (const std::string& output : {arguments.proof, arguments.json, arguments.junit}) {
    if (output == "-" || output == "/dev/stdout") ReserveStandardOutput();
  }
  StopOnSignals();
  XNF_ASSIGN_OR_RETURN(std::vector<Entrant> entrants, Enter(arguments));
  XNF_ASSIGN_OR_RETURN(const JobList list, ListJobs(arguments.paths));
  XNF_RETURN_IF_ERROR(Plan(arguments, list.jobs, entrants));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> json, OpenReport(arguments.json));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> junit, OpenReport(arguments.junit));
  const std::vector<Report> reports =
      CertifyAll(entrants, list.passed_over, arguments.has_several_runs());
  XNF_RETURN_IF_ERROR(WriteReport(json.get(), ToJson(reports)));
  XNF_RETURN_IF_ERROR(WriteReport(junit.get(), ToJunit(reports)));
  if (!arguments.is_batch()) {
    const size_t solver = DecidingSolver(reports);
    return Conclude(reports[solver].records[0], !arguments.no_model, entrants[solver].certifier);
  }
  for (const std::string& line : Summary(reports)) LogInfo(line);
  if (StopRequested()) return StoppedError();
  return Totals(reports).failed > 0 ? kFailure : 0;
}

int Main(int argc, char** argv) {
  Arguments arguments;
  if (const std::optional<int> exit_code = Parse(argc, argv, arguments)) return *exit_code;
  const absl::StatusOr<int> exit_code = Run(arguments);
  if (exit_code.ok()) return *exit_code;
  // RunProgram reports an unwritable standard output.
  if (exit_code.status() != FlushResults()) LogError(MessageOf(exit_code.status()));
  return kFailure;
}

}  // namespace
}  // namespace xnfkit::certify

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::certify::kFailure,
                            [&] { return xnfkit::certify::Main(argc, argv); });
}
