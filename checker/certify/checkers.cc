#include "checker/certify/checkers.h"

#include <fcntl.h>

#include <algorithm>
#include <cassert>
#include <csignal>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/input.h"
#include "common/stop.h"
#include "common/utf8.h"
#include "formats/assumptions.h"
#include "formats/problem.h"

namespace xnfkit::certify {
namespace {

// In the scratch folder.
constexpr const char* kKeptProof = "proof";

}  // namespace

bool Checkers::Agrees(const ProcessResult& checker, Verdict claimed) {
  return claimed != Verdict::kUnknown && checker.exit_code == kAccepted &&
         checker.output ==
             (claimed == Verdict::kSatisfiable ? "s VERIFIED SAT\n" : "s VERIFIED UNSAT\n");
}

Checkers::Checkers(const Tools& tools, Question question, const Snapshot& formula,
                   const TemporaryFolder& scratch, Record& record)
    : tools_(tools),
      question_(std::move(question)),
      formula_(formula),
      scratch_(scratch),
      record_(record) {
  assert(tools.trimmer.has_value() == tools.verifier.has_value());
  const Job& job = record.job;
  Rename(formula.path(), job.formula);
  for (const std::string& path : {std::string("<stdin>"), scratch.PathOf(kKeptProof)}) {
    Rename(path, job.proof.empty() ? Concat("the proof of ", job.formula) : job.proof);
  }
  Rename(scratch.PathOf(kTrimmedProof), Concat("the trimmed proof of ", job.formula));
}

void Checkers::Rename(const std::string& path, const std::string& name) {
  names_[Printable(path)] = Printable(name);
}

std::string Checkers::Share(Snapshot snapshot, const std::string& name) {
  Rename(snapshot.path(), name);
  return shared_.emplace_back(std::move(snapshot)).path();
}

std::string Checkers::DescribeFailure(const ProcessResult& result, const Tool& tool) const {
  std::string errors =
      absl::StrReplaceAll(absl::StripTrailingAsciiWhitespace(result.errors), names_);
  if (result.signal == 0 && !errors.empty()) return errors;
  if (!errors.empty()) errors += '\n';
  return Concat(errors, Printable(record_.job.formula), ": ", Printable(tool.path),
                result.signal != 0 ? " was killed by signal " : " ended with exit code ",
                result.signal != 0 ? result.signal : result.exit_code);
}

ProcessOptions Checkers::Command(const Tool& tool,
                                 const std::vector<std::string>& arguments) const {
  ProcessOptions command;
  command.arguments = {tool.path, "-q"};
  command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
  command.inherited_descriptors = {formula_.descriptor()};
  for (const Snapshot& file : shared_) command.inherited_descriptors.push_back(file.descriptor());
  return command;
}

ProcessOptions Checkers::FormulaCommand(const Tool& tool,
                                        std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), formula_.path());
  if (!question_.spelling.empty()) arguments.push_back("--spelling=" + question_.spelling);
  return Command(tool, arguments);
}

absl::StatusOr<ProcessOptions> Checkers::CheckCommand(std::vector<std::string> evidence) {
  XNF_ASSIGN_OR_RETURN(statistics_pipe_, StatisticsPipe::Open());
  evidence.insert(evidence.begin(), {"--stats-json", statistics_pipe_->path()});
  if (question_.strict) evidence.emplace_back("--strict");
  if (question_.assumes) evidence.push_back(AssumeOption(question_.assumptions));
  ProcessOptions command = FormulaCommand(tools_.checker, evidence);
  command.inherited_descriptors.push_back(statistics_pipe_->descriptor());
  return command;
}

void Checkers::TakeStatistics() {
  statistics_ = std::exchange(statistics_pipe_, nullptr)->Read();
  if (statistics_.spelling) record_.spelling = statistics_.spelling;
}

ProcessOptions Checkers::TrimCommand(const std::string& proof,
                                     std::vector<std::string> options) const {
  options.insert(options.begin(), {proof, scratch_.PathOf(kTrimmedProof), "--to", "lrup-binary"});
  return FormulaCommand(*tools_.trimmer, options);
}

absl::StatusOr<ProcessResult> Checkers::Run(const ProcessOptions& command) {
  XNF_ASSIGN_OR_RETURN(ProcessResult result, RunProcess(command));
  record_.checker_cpu_seconds += result.cpu_seconds;
  if (StopRequested()) return StoppedError();
  return result;
}

bool Checkers::Passes(const ProcessResult& result, const Tool& tool, bool succeeded) {
  if (!succeeded) {
    record_.outcome = result.exit_code == kRefused ? Outcome::kRejected : Outcome::kError;
    record_.cause = DescribeFailure(result, tool);
    return false;
  }
  for (const absl::string_view line : absl::StrSplit(result.errors, '\n', absl::SkipWhitespace())) {
    std::string warning = absl::StrReplaceAll(line, names_);
    // Every tool that reads the formula warns of its header.
    if (std::ranges::count(record_.warnings, warning) == 0)
      record_.warnings.push_back(std::move(warning));
  }
  return true;
}

void Checkers::Certify(Verdict verdict) {
  assert(verdict != Verdict::kUnknown);
  record_.outcome = Outcome::kCertified;
  record_.verdict = verdict;
}

absl::Status Checkers::PrintTo(int descriptor, std::vector<std::string> options) {
  options.emplace_back("--print-formula");
  ProcessOptions command = FormulaCommand(tools_.checker, options);
  command.output_descriptor = descriptor;
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, Run(command));
  if (result.exit_code == 0) return absl::OkStatus();
  return absl::UnknownError(DescribeFailure(result, tools_.checker));
}

absl::StatusOr<Snapshot> Checkers::Print(const std::vector<std::string>& options) {
  return Snapshot::Fill(record_.job.formula, [&](int file) { return PrintTo(file, options); });
}

absl::Status Checkers::WriteTidyFormula(const std::string& path) {
  Rename(path, Concat("the tidied copy of ", record_.job.formula));
  XNF_ASSIGN_OR_RETURN(const Descriptor file, OpenDescriptor(path, O_WRONLY | O_CREAT | O_TRUNC));
  return PrintTo(file.number(), {});
}

// From the tidied copy, which draws no warnings.
absl::Status Checkers::LookForSystem() {
  if (system_ || record_.spelling == Spelling::kDimacs) return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(const Snapshot tidied, Print({}));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(tidied.path()));
  const std::string_view start = input->Peek(std::string_view("p cnf ").size());
  if (start.starts_with("p cnf ") || start.starts_with("p xnf ") || start.starts_with("p knf ") ||
      start.starts_with("p wcnf")) {
    has_objective_ = start.starts_with("p wcnf");
    record_.spelling = Spelling::kDimacs;
    return absl::OkStatus();
  }
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblem(*input));
  if (auto* system = std::get_if<PolynomialSystem>(&problem)) system_ = std::move(*system);
  return absl::OkStatus();
}

absl::Status Checkers::ResolveNames() {
  if (question_.named_assumptions.empty()) return absl::OkStatus();
  XNF_RETURN_IF_ERROR(LookForSystem());
  absl::StatusOr<std::vector<Lineral>> assumptions =
      ParseAssumptions(question_.named_assumptions, system_ ? &system_->names : nullptr);
  if (!assumptions.ok())
    return MalformedError(record_.job.formula, MessageOf(assumptions.status()));
  question_.assumptions = *std::move(assumptions);
  return absl::OkStatus();
}

std::string Checkers::KeptProofPath() const {
  const bool is_kept = has_objective_ || (tools_.trimmer && (system_ || question_.assumes));
  return is_kept ? scratch_.PathOf(kKeptProof) : "";
}

absl::StatusOr<std::unique_ptr<Process>> Checkers::StartProofReader(int proof_descriptor) {
  const bool trims_at_once = tools_.trimmer && KeptProofPath().empty();
  XNF_ASSIGN_OR_RETURN(ProcessOptions command,
                       trims_at_once ? TrimCommand("-", {}) : CheckCommand({"-"}));
  command.input_descriptor = proof_descriptor;
  return Process::Start(command);
}

void Checkers::NoteReaderEnded() {
  if (statistics_pipe_ != nullptr) TakeStatistics();
}

bool Checkers::ReaderLeftFirst(const ProcessResult& reader, const ProcessResult& solver) const {
  if (reader.exit_code == kNoVerdict) return true;
  // A proof that is cut off or unfinished is the effect of the failure rather than its cause.
  return reader.exit_code != kAccepted && (solver.signal == SIGPIPE || ReaderFoundFault());
}

absl::Status Checkers::TakeFailedAssumptions(ProcessResult& checker) {
  const size_t end = checker.output.find('\n');
  if (!checker.output.starts_with("f ") || end == std::string::npos) {
    return MalformedError(tools_.checker.path, "it names no failed assumptions");
  }
  XNF_ASSIGN_OR_RETURN(record_.failed_assumptions,
                       ParseAssumptions(checker.output.substr(2, end - 2)));
  checker.output.erase(0, end + 1);
  return absl::OkStatus();
}

absl::Status Checkers::JudgeProof(ProcessResult reader, Verdict claimed) {
  assert(claimed == Verdict::kUnsatisfiable || reader.exit_code != kAccepted);
  if (tools_.trimmer && KeptProofPath().empty()) {
    if (!Passes(reader, *tools_.trimmer, reader.exit_code == kAccepted)) return absl::OkStatus();
    return Verify({scratch_.PathOf(kTrimmedProof)}, {}, claimed);
  }
  if (question_.assumes && reader.exit_code == kAccepted) {
    XNF_RETURN_IF_ERROR(TakeFailedAssumptions(reader));
  }
  if (!Passes(reader, tools_.checker, Agrees(reader, claimed))) return absl::OkStatus();
  if (tools_.verifier) return VerifyKeptProof();
  Certify(claimed);
  return absl::OkStatus();
}

absl::StatusOr<ProcessResult> Checkers::CheckModel(const Snapshot& solver_output,
                                                   std::vector<std::string> proof) {
  Rename(solver_output.path(), Concat("the model of ", record_.job.formula));
  proof.insert(proof.end(), {"--model", solver_output.path()});
  XNF_ASSIGN_OR_RETURN(ProcessOptions command, CheckCommand(std::move(proof)));
  command.inherited_descriptors.push_back(solver_output.descriptor());
  XNF_ASSIGN_OR_RETURN(ProcessResult result, Run(command));
  TakeStatistics();
  return result;
}

absl::StatusOr<Variable> Checkers::JudgeModel(const Snapshot& solver_output) {
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, CheckModel(solver_output, {}));
  if (!Passes(result, tools_.checker, Agrees(result, Verdict::kSatisfiable))) return 0;
  if (statistics_.outcome != "verified") {
    return MalformedError(tools_.checker.path, "its statistics do not bear out its verdict");
  }
  if (tools_.verifier) {
    XNF_RETURN_IF_ERROR(VerifyModel(solver_output));
  } else {
    if (record_.is_system()) XNF_RETURN_IF_ERROR(LookForSystem());
    Certify(Verdict::kSatisfiable);
  }
  return statistics_.variables;
}

}  // namespace xnfkit::certify
