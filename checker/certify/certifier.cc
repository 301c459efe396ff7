#include "checker/certify/certifier.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cassert>
#include <csignal>

#include "checker/certify/model.h"
#include "checker/certify/proof_pipe.h"
#include "common/descriptor.h"
#include "common/input.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"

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

// A verdict still counts if it comes while the solver winds down.
bool GaveUp(const LimitedResult& solver) {
  return VerdictOfExitCode(solver.exit_code) == Verdict::kUnknown &&
         (solver.exit_code == 0 || solver.reached != Limit::kNone);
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
  if (!settings.verified) return certifier;
  if (!FindTool("xnf-verify").ok()) {
    return UsageError("--verified needs xnf-verify, which 'scripts/build --verified' builds");
  }
  XNF_ASSIGN_OR_RETURN(tools.verifier, Identify("xnf-verify"));
  XNF_ASSIGN_OR_RETURN(tools.trimmer, Identify("xnf-trim"));
  return certifier;
}

Record Certifier::Certify(const Job& job) {
  Record record;
  record.job = job;
  record.warnings = job.warnings;
  variable_count_.reset();
  names_.reset();
  const double start = WallSeconds();
  if (const absl::Status status = Run(record); !status.ok()) {
    record.outcome = IsStopped(status) ? Outcome::kUnknown : Outcome::kError;
    record.verdict = Verdict::kUnknown;
    record.cause = MessageOf(status);
  }
  if (record.outcome == Outcome::kCertified && job.expected && job.expected != record.verdict) {
    record.outcome = Outcome::kUnexpected;
    record.cause = Concat(Printable(job.formula), ": expected ", NameOf(*job.expected),
                          ", but it is certified ", NameOf(record.verdict));
  }
  record.seconds = WallSeconds() - start;
  return record;
}

absl::Status Certifier::Run(Record& record) {
  const Job& job = record.job;
  const bool is_file = IsShareable(job.formula);
  XNF_ASSIGN_OR_RETURN(const Snapshot snapshot, Snapshot::Take(job.formula));
  record.sha256 = snapshot.sha256();
  XNF_ASSIGN_OR_RETURN(scratch_, TemporaryFolder::Create());
  Checkers checkers(tools_, question_, snapshot, *scratch_, record);
  if (tools_.verifier) XNF_RETURN_IF_ERROR(checkers.LookForSystem());
  XNF_ASSIGN_OR_RETURN(const std::string formula, FormulaForSolver(job, snapshot, checkers));
  XNF_ASSIGN_OR_RETURN(Runs runs, SolveWhileChecking(formula, snapshot, checkers, record));
  if (solver_.RefusedTimeLimit(runs.solver)) {
    record.warnings.push_back(Concat(Printable(tools_.solver.path),
                                     ": warning: it failed with --time-limit, so it runs without "
                                     "that option and is stopped in time"));
    XNF_ASSIGN_OR_RETURN(runs, SolveWhileChecking(formula, snapshot, checkers, record));
  }
  XNF_RETURN_IF_ERROR(Judge(runs, checkers, record));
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
  XNF_ASSIGN_OR_RETURN(std::string path, checkers.TidyFormula());
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  if (input->Peek(kCnfHeader.size()).starts_with(kCnfHeader)) return path;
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
  XNF_ASSIGN_OR_RETURN(const auto reader,
                       checkers.StartProofReader(pipe->TakeCheckerEnd().number()));
  XNF_ASSIGN_OR_RETURN(const auto solver,
                       StartSolver(formula, snapshot, pipe->TakeSolverEnd().number()));
  Runs runs;
  runs.solver = WaitWithinLimits(*solver, solver_.limits());
  const Verdict claimed = VerdictOfExitCode(runs.solver.exit_code);
  runs.proof_reader =
      WaitOrTerminate(*reader, claimed == Verdict::kSatisfiable || GaveUp(runs.solver));
  record.solver_cpu_seconds += runs.solver.cpu_seconds;
  record.checker_cpu_seconds += runs.proof_reader.cpu_seconds;
  if (StopRequested()) return StoppedError();
  XNF_RETURN_IF_ERROR(pipe->Finish());
  if (claimed == Verdict::kUnsatisfiable) {
    XNF_RETURN_IF_ERROR(pipe->KeepCopies());
    record.proof_kept = !record.job.proof.empty();
  }
  return runs;
}

absl::StatusOr<std::unique_ptr<Process>> Certifier::StartSolver(const std::string& formula,
                                                                const Snapshot& snapshot,
                                                                int proof_descriptor) const {
  XNF_ASSIGN_OR_RETURN(const Descriptor output, OpenDescriptor(scratch_->PathOf(kSolverOutput),
                                                               O_WRONLY | O_CREAT | O_TRUNC));
  ProcessOptions command;
  command.arguments =
      solver_.Arguments({formula, Concat("/dev/fd/", proof_descriptor), ModelPath()});
  command.output_descriptor = output.number();
  command.inherited_descriptors = {snapshot.descriptor(), proof_descriptor};
  return Process::Start(command);
}

absl::Status Certifier::Judge(const Runs& runs, Checkers& checkers, Record& record) {
  if (GaveUp(runs.solver)) {
    record.cause = Concat(Printable(record.job.formula), ": the solver gave up",
                          ReasonFor(runs.solver.reached));
    return absl::OkStatus();
  }
  const Verdict claimed = VerdictOfExitCode(runs.solver.exit_code);
  if (claimed == Verdict::kSatisfiable) {
    XNF_ASSIGN_OR_RETURN(const Variable variable_count, checkers.JudgeModel(ModelPath()));
    if (record.outcome == Outcome::kCertified) variable_count_ = variable_count;
    if (checkers.system()) names_ = checkers.system()->names;
    return absl::OkStatus();
  }
  if (claimed == Verdict::kUnknown && !checkers.ReaderLeftFirst(runs.proof_reader, runs.solver)) {
    return absl::UnknownError(checkers.DescribeFailure(runs.solver, tools_.solver));
  }
  return checkers.JudgeProof(runs.proof_reader, claimed);
}

std::string Certifier::ModelPath() const {
  return scratch_->PathOf(solver_.command().writes_model_file() ? "model" : kSolverOutput);
}

absl::Status Certifier::PrintModel() const {
  assert(variable_count_.has_value());
  XNF_ASSIGN_OR_RETURN(const std::vector<int32_t> literals, ReadLiterals(ModelPath()));
  if (!solver_.omits_unused_variables() && !names_) {
    PrintLiterals(literals);
    return absl::OkStatus();
  }
  XNF_RETURN_IF_ERROR(PrintCompleted(literals, *variable_count_));
  return names_ ? PrintModelByName(*names_, TrueVariables(literals)) : absl::OkStatus();
}

}  // namespace xnfkit::certify
