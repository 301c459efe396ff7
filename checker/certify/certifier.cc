#include "checker/certify/certifier.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <tuple>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "checker/certify/proof_pipe.h"
#include "checker/certify/sha256.h"
#include "common/descriptor.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::certify {
namespace {

constexpr int kCheckerRefuses = 1;
// How long a solver may overstay its time limit before it is killed.
constexpr double kGraceSeconds = 5;
constexpr std::string_view kSolverOutput = "solver-output";

absl::StatusOr<Tool> Identify(const absl::StatusOr<std::string>& path) {
  XNF_RETURN_IF_ERROR(path.status());
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess({.arguments = {*path, "--version"},
                                                               .inherited_descriptors = {}}));
  return Tool{*path, result.output.substr(0, result.output.find('\n'))};
}

// Whether other processes can read the same bytes at this path, each from the start.
bool IsShareable(const std::string& path) {
  struct stat file {};
  return path != "-" && !path.starts_with("/dev/") && !path.starts_with("/proc/") &&
         stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode);
}

// Changes when the file is written to or replaced.
auto VersionOf(const std::string& path) {
  struct stat file {};
  stat(path.c_str(), &file);
  return std::tuple(file.st_dev, file.st_ino, file.st_size, file.st_mtim.tv_sec,
                    file.st_mtim.tv_nsec);
}

// Returns the SHA-256 of the bytes as stored. Copies them too, unless `copy_path` is empty.
absl::StatusOr<std::string> Digest(const std::string& path, const std::string& copy_path) {
  XNF_ASSIGN_OR_RETURN(const Descriptor opened,
                       path == "-" ? Descriptor() : OpenDescriptor(path, O_RDONLY));
  const int number = opened.is_open() ? opened.number() : STDIN_FILENO;
  std::unique_ptr<Output> copy;
  if (!copy_path.empty()) {
    XNF_ASSIGN_OR_RETURN(copy, Output::Open(copy_path));
  }
  Sha256 hash;
  std::array<char, 1 << 16> block;
  while (!StopRequested()) {
    XNF_ASSIGN_OR_RETURN(const size_t count, ReadSome(number, path, block.data(), block.size()));
    if (count == 0) {
      if (copy) XNF_RETURN_IF_ERROR(copy->Close());
      return std::move(hash).Finish();
    }
    hash.Add({block.data(), count});
    if (copy) {
      copy->Write({block.data(), count});
      XNF_RETURN_IF_ERROR(copy->status());
    }
  }
  return StoppedError();
}

// The exit code and the verdict line must both say so.
bool Agrees(const ProcessResult& checker, Verdict verdict) {
  return checker.exit_code == 0 &&
         checker.output ==
             (verdict == Verdict::kSatisfiable ? "s VERIFIED SAT\n" : "s VERIFIED UNSAT\n");
}

bool FoundWrongStep(const ProcessResult& checker) {
  return checker.exit_code == kCheckerRefuses &&
         (absl::StrContains(checker.errors, ": wrong step ") ||
          absl::StrContains(checker.errors, ": wrong deletion"));
}

}  // namespace

absl::StatusOr<Certifier> Certifier::Create(Settings settings) {
  Certifier certifier;
  XNF_ASSIGN_OR_RETURN(certifier.tools_.solver,
                       Identify(settings.solver.empty() ? FindTool("xnf-solve") : settings.solver));
  XNF_ASSIGN_OR_RETURN(certifier.tools_.checker, Identify(FindTool("xnf-check")));
  XNF_ASSIGN_OR_RETURN(certifier.scratch_, TemporaryFolder::Create());
  certifier.settings_ = std::move(settings);
  return certifier;
}

Record Certifier::Certify(const Job& job) {
  Record record;
  record.job = job;
  const double start = WallSeconds();
  if (const absl::Status status = Run(record); !status.ok()) {
    record.outcome = IsStopped(status) ? Outcome::kUnknown : Outcome::kError;
    record.verdict = Verdict::kUnknown;
    record.message = MessageOf(status);
  }
  if (record.outcome == Outcome::kCertified && job.expected && job.expected != record.verdict) {
    record.outcome = Outcome::kUnexpected;
    record.message = Concat(job.formula, ": expected ", VerdictLine(*job.expected).substr(2),
                            ", but it is certified ", VerdictLine(record.verdict).substr(2));
  }
  record.seconds = WallSeconds() - start;
  return record;
}

absl::Status Certifier::Run(Record& record) {
  const std::string& given = record.job.formula;
  const bool in_place = IsShareable(given);
  formula_ =
      in_place ? Concat(given.starts_with('-') ? "./" : "", given) : scratch_->PathOf("formula");
  const auto version_before = VersionOf(formula_);
  XNF_ASSIGN_OR_RETURN(record.sha256, Digest(given, in_place ? "" : formula_));
  XNF_ASSIGN_OR_RETURN(const Refutation runs, SolveWhileChecking(record));
  XNF_RETURN_IF_ERROR(Judge(runs, record));
  if (in_place && VersionOf(formula_) != version_before) {
    return MalformedError(given, "the file changed while it was being certified");
  }
  return absl::OkStatus();
}

absl::Status Certifier::Judge(const Refutation& runs, Record& record) {
  const ProcessResult& solver = runs.solver;
  ProcessResult checker = runs.checker;
  Verdict claimed = Verdict::kUnknown;
  if (solver.exit_code == ExitCodeOf(Verdict::kSatisfiable)) {
    claimed = Verdict::kSatisfiable;
    XNF_ASSIGN_OR_RETURN(checker,
                         RunProcess(CheckerCommand({"--model", scratch_->PathOf(kSolverOutput)})));
    record.checker_cpu_seconds += checker.cpu_seconds;
  } else if (solver.exit_code == ExitCodeOf(Verdict::kUnsatisfiable)) {
    claimed = Verdict::kUnsatisfiable;
  } else if (solver.exit_code == 0 || solver.timed_out) {
    record.message = Concat(record.job.formula, ": the solver gave up");
    return absl::OkStatus();
  } else if (!FoundWrongStep(checker) && checker.exit_code <= kCheckerRefuses) {
    // Otherwise the solver only lost its reader, and the checker knows the cause.
    return absl::UnknownError(ErrorsOf(solver, tools_.solver, record.job));
  }

  if (claimed != Verdict::kUnknown && Agrees(checker, claimed)) {
    record.outcome = Outcome::kCertified;
    record.verdict = claimed;
    if (!checker.errors.empty()) record.message = ErrorsOf(checker, tools_.checker, record.job);
    return absl::OkStatus();
  }
  if (StopRequested()) return StoppedError();
  record.outcome = checker.exit_code == kCheckerRefuses ? Outcome::kRejected : Outcome::kError;
  record.message = ErrorsOf(checker, tools_.checker, record.job);
  return absl::OkStatus();
}

absl::StatusOr<Certifier::Refutation> Certifier::SolveWhileChecking(Record& record) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<ProofPipe> pipe, ProofPipe::Open(record.job.proof));
  std::unique_ptr<Process> checker;
  {
    const Descriptor proof = pipe->TakeCheckerEnd();
    ProcessOptions command = CheckerCommand({"-"});
    command.input_descriptor = proof.number();
    XNF_ASSIGN_OR_RETURN(checker, Process::Start(command));
  }
  XNF_ASSIGN_OR_RETURN(const auto solver, StartSolver(pipe->TakeSolverEnd().number()));

  Refutation runs;
  runs.solver = solver->Wait();
  const int claim = runs.solver.exit_code;
  if (claim == 0 || claim == ExitCodeOf(Verdict::kSatisfiable)) checker->Signal(SIGKILL);
  runs.checker = checker->Wait();
  record.solver_cpu_seconds = runs.solver.cpu_seconds;
  record.checker_cpu_seconds = runs.checker.cpu_seconds;
  if (StopRequested()) return StoppedError();
  XNF_RETURN_IF_ERROR(pipe->Finish());
  if (claim == ExitCodeOf(Verdict::kUnsatisfiable) && !record.job.proof.empty()) {
    XNF_RETURN_IF_ERROR(pipe->KeepCopy());
    record.proof_kept = true;
  }
  return runs;
}

absl::StatusOr<std::unique_ptr<Process>> Certifier::StartSolver(int proof_descriptor) const {
  XNF_ASSIGN_OR_RETURN(const Descriptor output, OpenDescriptor(scratch_->PathOf(kSolverOutput),
                                                               O_WRONLY | O_CREAT | O_TRUNC));
  ProcessOptions command;
  command.arguments = settings_.solver_arguments;
  command.arguments.insert(command.arguments.begin(), tools_.solver.path);
  if (settings_.time_limit > 0) {
    command.arguments.insert(command.arguments.end(),
                             {"--time-limit", Concat(settings_.time_limit)});
    command.time_limit = settings_.time_limit + kGraceSeconds;
  }
  command.arguments.insert(command.arguments.end(),
                           {formula_, Concat("/dev/fd/", proof_descriptor)});
  command.output_descriptor = output.number();
  command.inherited_descriptors = {proof_descriptor};
  return Process::Start(command);
}

ProcessOptions Certifier::CheckerCommand(std::vector<std::string> evidence) const {
  ProcessOptions command;
  command.arguments = std::move(evidence);
  command.arguments.insert(command.arguments.begin(), {tools_.checker.path, "-q", formula_});
  if (settings_.strict) command.arguments.emplace_back("--strict");
  return command;
}

// What the tool said, in terms of the user's own files.
std::string Certifier::ErrorsOf(const ProcessResult& result, const Tool& tool,
                                const Job& job) const {
  const std::string proof = job.proof.empty() ? Concat("the proof of ", job.formula) : job.proof;
  std::string errors =
      absl::StrReplaceAll(absl::StripTrailingAsciiWhitespace(result.errors),
                          {{formula_, job.formula},
                           {scratch_->PathOf(kSolverOutput), Concat("the model of ", job.formula)},
                           {"<stdin>", proof}});
  if (result.signal == 0 && !errors.empty()) return errors;
  if (!errors.empty()) errors += '\n';
  return Concat(errors, job.formula, ": ", tool.path,
                result.signal != 0 ? " was killed by signal " : " ended with exit code ",
                result.signal != 0 ? result.signal : result.exit_code);
}

absl::Status Certifier::PrintModel() const {
  const std::string path = scratch_->PathOf(kSolverOutput);
  std::ifstream output(path);
  for (std::string line; std::getline(output, line);) {
    if (line.starts_with('v')) PrintResult(line);
  }
  return output.eof() ? absl::OkStatus() : IoError(path, "read", errno);
}

}  // namespace xnfkit::certify
