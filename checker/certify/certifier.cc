#include "checker/certify/certifier.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cassert>
#include <csignal>

#include "checker/certify/model.h"
#include "checker/certify/proof_pipe.h"
#include "common/descriptor.h"
#include "common/input.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/assumptions.h"

namespace xnfkit::certify {
namespace {

constexpr std::string_view kSolverOutput = "solver-output";
constexpr std::string_view kCnfHeader = "p cnf";

absl::StatusOr<Tool> Identify(const std::string& program) {
  XNF_ASSIGN_OR_RETURN(const std::string path, FindTool(program));
  ProcessOptions ask;
  ask.arguments = {path, "--version"};
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(ask));
  return Tool{path, result.output.substr(0, result.output.find('\n'))};
}

// Whether another process can read the same bytes at this path, from the start.
bool IsShareable(const std::string& path) {
  struct stat file {};
  return path != "-" && !path.starts_with("/dev/") && !path.starts_with("/proc/") &&
         stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode);
}

// By content, since a file can change and keep its size and times.
absl::Status CheckUnchanged(const std::string& path, const Snapshot& snapshot) {
  const absl::StatusOr<std::string> sha256 = Sha256OfFile(path);
  if (sha256.ok() && *sha256 == snapshot.sha256()) return absl::OkStatus();
  if (IsStopped(sha256.status())) return sha256.status();
  return MalformedError(path, "the file changed while it was being certified");
}

bool EndedAsSolversDo(const LimitedResult& solver, const Claim& claim) {
  return solver.exit_code == 0 || VerdictOfExitCode(solver.exit_code) != Verdict::kUnknown ||
         (claim.optimum && solver.exit_code == kOptimumExitCode);
}

// A verdict still counts if it comes while the solver winds down.
bool GaveUp(const LimitedResult& solver, const Claim& claim) {
  return claim.is_empty() && (solver.exit_code == 0 || solver.reached != Limit::kNone);
}

void Overrule(Record& record, Outcome outcome, std::string cause) {
  record.outcome = outcome;
  record.verdict = Verdict::kUnknown;
  record.cost.reset();
  record.cause = std::move(cause);
}

absl::StatusOr<ProcessResult> ReadKeptProof(Checkers& checkers) {
  XNF_ASSIGN_OR_RETURN(const Descriptor proof, OpenDescriptor(checkers.KeptProofPath(), O_RDONLY));
  XNF_ASSIGN_OR_RETURN(const auto reader, checkers.StartProofReader(proof.number()));
  ProcessResult result = WaitOrTerminate(*reader, /*unwanted=*/false);
  checkers.NoteReaderEnded();
  return result;
}

const char* ReasonFor(Limit reached) {
  if (reached == Limit::kNone) return "";
  return reached == Limit::kTime ? " at the time limit" : " at the memory limit";
}

}  // namespace

absl::StatusOr<Certifier> Certifier::Create(const Settings& settings) {
  XNF_ASSIGN_OR_RETURN(Solver solver, Solver::Create(settings.solver, settings.question));
  Certifier certifier(std::move(solver), settings.question);
  Tools& tools = certifier.tools_;
  tools.solver = certifier.solver_.tool();
  XNF_ASSIGN_OR_RETURN(tools.checker, Identify("xnf-check"));
  if (!settings.question.verified) return certifier;
  if (!FindTool("xnf-verify").ok()) {
    return UsageError("--verified needs xnf-verify, which 'scripts/build --verified' builds");
  }
  XNF_ASSIGN_OR_RETURN(tools.verifier, Identify("xnf-verify"));
  XNF_ASSIGN_OR_RETURN(tools.trimmer, Identify("xnf-trim"));
  return certifier;
}

Record Certifier::Certify(const Job& job, const absl::StatusOr<Snapshot>& formula) {
  Record record;
  record.job = job;
  record.warnings = job.warnings;
  model_.reset();
  names_.reset();
  const double start = WallSeconds();
  if (const absl::Status status = formula.ok() ? Run(*formula, record) : formula.status();
      !status.ok()) {
    Overrule(record, IsStopped(status) ? Outcome::kUnknown : Outcome::kError,
             std::string(MessageOf(status)));
  }
  if (record.outcome == Outcome::kCertified && job.expected && job.expected != record.verdict) {
    record.outcome = Outcome::kUnexpected;
    record.cause = Concat(Printable(job.formula), ": expected ", NameOf(*job.expected),
                          ", but it is certified ", NameOf(record.verdict));
  }
  record.seconds = WallSeconds() - start;
  return record;
}

absl::Status Certifier::Run(const Snapshot& snapshot, Record& record) {
  const Job& job = record.job;
  const bool is_file = IsShareable(job.formula);
  record.sha256 = snapshot.sha256();
  if (StopRequested()) return StoppedError();
  XNF_ASSIGN_OR_RETURN(scratch_, TemporaryFolder::Create());
  Checkers checkers(tools_, question_, snapshot, *scratch_, record);
  checkers.LookForObjective();
  if (tools_.verifier) XNF_RETURN_IF_ERROR(checkers.LookForSystem());
  XNF_RETURN_IF_ERROR(checkers.ResolveNames());
  has_objective_ = checkers.has_objective();
  XNF_ASSIGN_OR_RETURN(const std::string formula, FormulaForSolver(job, snapshot, checkers));
  XNF_ASSIGN_OR_RETURN(Runs runs, SolveWhileChecking(formula, snapshot, checkers, record));
  if (solver_.RefusedTimeLimit(runs.solver, runs.claim)) {
    record.warnings.push_back(Concat(Printable(tools_.solver.path),
                                     ": warning: it failed with --time-limit, so it runs without "
                                     "that option and is stopped in time"));
    XNF_ASSIGN_OR_RETURN(runs, SolveWhileChecking(formula, snapshot, checkers, record));
  }
  XNF_RETURN_IF_ERROR(Judge(runs, checkers, record));
  if (checkers.system()) names_ = checkers.system()->names;
  // The solver may have read other bytes than the checker, and the user will find others.
  return is_file ? CheckUnchanged(job.formula, snapshot) : absl::OkStatus();
}

// The solver is not trusted, so it may read any form: its answer is checked against the snapshot.
absl::StatusOr<std::string> Certifier::FormulaForSolver(const Job& job, const Snapshot& snapshot,
                                                        Checkers& checkers) const {
  if (solver_.command().encoding() == Encoding::kXnf) {
    if (!IsShareable(job.formula)) return snapshot.path();
    return Concat(job.formula.starts_with('-') ? "./" : "", job.formula);
  }
  // Some solvers go by the extension.
  std::string path = scratch_->PathOf("tidied.cnf");
  XNF_RETURN_IF_ERROR(checkers.WriteTidyFormula(path));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  const std::string_view header = input->Peek(kCnfHeader.size());
  if (header.starts_with(kCnfHeader)) return path;
  if (header.starts_with("p knf") || has_objective_) {
    return MalformedError(job.formula, Concat("it has bounds or weights, and ",
                                              Printable(tools_.solver.path), " reads only CNF"));
  }
  XNF_RETURN_IF_ERROR(checkers.LookForSystem());
  return MalformedError(job.formula,
                        Concat(checkers.system() ? "it is a polynomial system" : "it has parities",
                               ", and ", Printable(tools_.solver.path),
                               " reads only CNF; 'xnf-trim --encode cnf' writes one to certify"));
}

absl::StatusOr<Certifier::Runs> Certifier::SolveWhileChecking(const std::string& formula,
                                                              const Snapshot& snapshot,
                                                              Checkers& checkers,
                                                              Record& record) const {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<ProofPipe> pipe,
                       ProofPipe::Open({record.job.proof, checkers.KeptProofPath()}));
  // The proof of WCNF can be checked only once the solver has ended with or without a model.
  std::unique_ptr<Process> reader;
  if (const Descriptor end = pipe->TakeCheckerEnd(); !has_objective_) {
    XNF_ASSIGN_OR_RETURN(reader, checkers.StartProofReader(end.number()));
  }
  XNF_ASSIGN_OR_RETURN(const auto solver,
                       StartSolver(record.job, formula, snapshot, checkers.question(),
                                   pipe->TakeSolverEnd().number()));
  Runs runs;
  runs.solver = WaitWithinLimits(*solver, solver_.limits());
  std::vector outputs = {scratch_->PathOf(kSolverOutput)};
  if (solver_.command().writes_model_file()) outputs.push_back(ModelPath());
  runs.claim = ReadClaim(runs.solver.exit_code, outputs, has_objective_);
  if (reader != nullptr) {
    runs.proof_reader =
        WaitOrTerminate(*reader, runs.claim.satisfiable || GaveUp(runs.solver, runs.claim));
    checkers.NoteReaderEnded();
  }
  record.solver_cpu_seconds += runs.solver.cpu_seconds;
  record.checker_cpu_seconds += runs.proof_reader.cpu_seconds;
  if (StopRequested()) return StoppedError();
  XNF_RETURN_IF_ERROR(pipe->Finish());
  if (runs.claim.unsatisfiable || (has_objective_ && runs.claim.satisfiable)) {
    XNF_RETURN_IF_ERROR(pipe->KeepCopies());
    record.proof_kept = !record.job.proof.empty();
  }
  if (has_objective_ && runs.claim.verdict() == Verdict::kUnsatisfiable) {
    XNF_ASSIGN_OR_RETURN(runs.proof_reader, ReadKeptProof(checkers));
    record.checker_cpu_seconds += runs.proof_reader.cpu_seconds;
    if (StopRequested()) return StoppedError();
  }
  return runs;
}

absl::StatusOr<std::unique_ptr<Process>> Certifier::StartSolver(const Job& job,
                                                                const std::string& formula,
                                                                const Snapshot& snapshot,
                                                                const Question& question,
                                                                int proof_descriptor) const {
  XNF_ASSIGN_OR_RETURN(const Descriptor output, OpenDescriptor(scratch_->PathOf(kSolverOutput),
                                                               O_WRONLY | O_CREAT | O_TRUNC));
  ProcessOptions command;
  command.arguments =
      solver_.Arguments({formula, Concat("/dev/fd/", proof_descriptor), ModelPath()},
                        question.assumptions, /*keeps_proof=*/!job.proof.empty());
  command.output_descriptor = output.number();
  command.inherited_descriptors = {snapshot.descriptor(), proof_descriptor};
  return Process::Start(command);
}

absl::Status Certifier::Judge(const Runs& runs, Checkers& checkers, Record& record) {
  const std::string where = Printable(record.job.formula) + ": ";
  const std::string gave_up = Concat(where, "the solver gave up", ReasonFor(runs.solver.reached));
  const Verdict claimed = runs.claim.verdict();
  if (GaveUp(runs.solver, runs.claim)) {
    record.cause = gave_up;
    return absl::OkStatus();
  }
  if (runs.claim.is_contradictory()) {
    Overrule(record, Outcome::kRejected,
             where + "by its output and exit code, the solver claims both verdicts");
    return absl::OkStatus();
  }
  const std::string failure = checkers.DescribeFailure(runs.solver, tools_.solver);
  if (claimed == Verdict::kUnknown) {
    if (has_objective_ || !checkers.ReaderLeftFirst(runs.proof_reader, runs.solver))
      return absl::UnknownError(failure);
    return checkers.JudgeProof(runs.proof_reader, claimed);
  }

  XNF_RETURN_IF_ERROR(JudgeClaim(runs, checkers));
  const bool is_certified = record.outcome == Outcome::kCertified;
  if (EndedAsSolversDo(runs.solver, runs.claim)) return absl::OkStatus();
  if (runs.solver.reached == Limit::kNone) {
    // A crash is a failure even after a right answer.
    if (is_certified) return absl::UnknownError(failure);
    record.cause += '\n' + failure;
  } else if (record.outcome == Outcome::kRejected && LacksOnlyTheEnd(claimed, checkers)) {
    Overrule(record, Outcome::kUnknown, gave_up + ", before its answer was complete");
  }
  return absl::OkStatus();
}

absl::Status Certifier::JudgeClaim(const Runs& runs, Checkers& checkers) {
  if (runs.claim.unsatisfiable)
    return checkers.JudgeProof(runs.proof_reader, Verdict::kUnsatisfiable);
  if (access(ModelPath().c_str(), F_OK) != 0)
    return MalformedError(tools_.solver.path, "it claims a model, but wrote no {model}");
  XNF_ASSIGN_OR_RETURN(model_, Snapshot::Take(ModelPath()));
  XNF_ASSIGN_OR_RETURN(variable_count_, has_objective_
                                            ? checkers.JudgeCost(*model_, runs.claim.optimum)
                                            : checkers.JudgeModel(*model_));
  return absl::OkStatus();
}

bool Certifier::LacksOnlyTheEnd(Verdict claimed, const Checkers& checkers) const {
  if (claimed == Verdict::kUnsatisfiable) return !checkers.ReaderFoundFault();
  return !HasClosingZero(model_->path()) || (has_objective_ && checkers.ProofLacksEnd());
}

std::string Certifier::ModelPath() const {
  return scratch_->PathOf(solver_.command().writes_model_file() ? "model" : kSolverOutput);
}

void Certifier::PrintFailedAssumptions(const Record& record) const {
  if (question_.assumes) PrintResult(FailedLine(record.failed_assumptions));
  if (names_ && !question_.named_assumptions.empty())
    PrintResult(FailedLineByName(record.failed_assumptions, *names_));
}

absl::Status Certifier::PrintModel() const {
  assert(model_.has_value());
  XNF_ASSIGN_OR_RETURN(const std::vector<int32_t> literals,
                       ReadLiterals(model_->path(), has_objective_));
  if (!solver_.omits_unused_variables() && !names_) {
    PrintLiterals(literals);
    return absl::OkStatus();
  }
  XNF_RETURN_IF_ERROR(PrintCompleted(literals, variable_count_));
  return names_ ? PrintModelByName(*names_, TrueVariables(literals)) : absl::OkStatus();
}

}  // namespace xnfkit::certify
