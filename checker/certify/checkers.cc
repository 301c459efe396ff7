#include "checker/certify/checkers.h"

#include <fcntl.h>
#include <jansson.h>

#include <algorithm>
#include <cassert>
#include <csignal>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "checker/certify/model.h"
#include "common/input.h"
#include "common/output.h"
#include "common/stop.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

// The exit codes of xnf-check, xnf-trim and xnf-verify.
constexpr int kAccepted = 0;
constexpr int kRefused = 1;
constexpr int kNoVerdict = 2;

// Names in the scratch folder.
constexpr const char* kStatistics = "statistics.json";
constexpr const char* kTrimmedProof = "trimmed-proof";

// Of xnf-check's --stats-json; empty if it wrote none.
struct CheckStatistics {
  std::string outcome;
  Variable variables = 0;
};

CheckStatistics ReadStatistics(const std::string& path) {
  json_t* root = json_load_file(path.c_str(), JSON_ALLOW_NUL, nullptr);
  const char* outcome = json_string_value(json_object_get(root, "outcome"));
  CheckStatistics statistics = {
      outcome != nullptr ? outcome : "",
      static_cast<Variable>(json_integer_value(json_object_get(root, "variables")))};
  json_decref(root);
  return statistics;
}

// The exit code and the verdict line must both say so.
bool Agrees(const ProcessResult& checker, Verdict claimed) {
  return claimed != Verdict::kUnknown && checker.exit_code == kAccepted &&
         checker.output ==
             (claimed == Verdict::kSatisfiable ? "s VERIFIED SAT\n" : "s VERIFIED UNSAT\n");
}

bool StartsWithByteOrderMark(std::string_view bytes) {
  return bytes.starts_with("\xef\xbb\xbf") || bytes.starts_with("\xff\xfe") ||
         bytes.starts_with("\xfe\xff");
}

}  // namespace

Checkers::Checkers(const Tools& tools, bool strict, const Snapshot& formula,
                   const TemporaryFolder& scratch, Record& record)
    : tools_(tools), strict_(strict), formula_(formula), scratch_(scratch), record_(record) {
  assert(tools.trimmer.has_value() == tools.verifier.has_value());
  const Job& job = record.job;
  Rename(formula.path(), job.formula);
  Rename("<stdin>", job.proof.empty() ? Concat("the proof of ", job.formula) : job.proof);
  Rename(scratch.PathOf(kTrimmedProof), Concat("the trimmed proof of ", job.formula));
}

void Checkers::Rename(const std::string& path, const std::string& name) {
  names_.emplace_back(Printable(path), Printable(name));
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
  return command;
}

ProcessOptions Checkers::CheckCommand(std::vector<std::string> evidence) const {
  evidence.insert(evidence.begin(),
                  {formula_.path(), "--stats-json", scratch_.PathOf(kStatistics)});
  if (strict_) evidence.emplace_back("--strict");
  return Command(tools_.checker, evidence);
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

absl::StatusOr<std::string> Checkers::TidyFormula() {
  // Some solvers go by the extension.
  std::string path = scratch_.PathOf("tidied.cnf");
  Rename(path, Concat("the tidied copy of ", record_.job.formula));
  XNF_ASSIGN_OR_RETURN(const Descriptor file, OpenDescriptor(path, O_WRONLY | O_CREAT | O_TRUNC));
  ProcessOptions command = Command(tools_.checker, {formula_.path(), "--print-formula"});
  command.output_descriptor = file.number();
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, Run(command));
  if (result.exit_code != 0) return absl::UnknownError(DescribeFailure(result, tools_.checker));
  return path;
}

absl::StatusOr<std::string> Checkers::DecompressFormula() {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(formula_.path()));
  const std::string stored_head = formula_.Head();
  // Input also drops a byte-order mark; anything else that it changes was compressed.
  if (StartsWithByteOrderMark(stored_head) ||
      input->Peek(stored_head.size()).starts_with(stored_head))
    return "";
  record_.decompressed = true;
  std::string path = scratch_.PathOf("decompressed");
  Rename(path, record_.job.formula);
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open(path));
  for (std::string_view bytes = input->Peek(); !bytes.empty(); bytes = input->Peek()) {
    if (StopRequested()) return StoppedError();
    output->Write(bytes);
    input->Skip(bytes.size());
  }
  XNF_RETURN_IF_ERROR(input->status());
  XNF_RETURN_IF_ERROR(output->Close());
  return path;
}

// xnf-verify gets the formula as little changed as it will take it, since each change is trusted.
absl::Status Checkers::Verify(const std::vector<std::string>& evidence, Verdict claimed) {
  const auto run = [&](const std::string& formula) {
    std::vector<std::string> arguments = evidence;
    arguments.insert(arguments.begin(), formula);
    return Run(Command(*tools_.verifier, arguments));
  };
  XNF_ASSIGN_OR_RETURN(const std::string decompressed, DecompressFormula());
  XNF_ASSIGN_OR_RETURN(ProcessResult result,
                       run(decompressed.empty() ? formula_.path() : decompressed));
  if (result.exit_code == kNoVerdict) {
    XNF_ASSIGN_OR_RETURN(const std::string tidied, TidyFormula());
    record_.tidied = true;
    XNF_ASSIGN_OR_RETURN(result, run(tidied));
  }
  if (Passes(result, *tools_.verifier, Agrees(result, claimed))) Certify(claimed);
  return absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<Process>> Checkers::StartProofReader(int proof_descriptor) const {
  ProcessOptions command =
      tools_.trimmer
          ? Command(*tools_.trimmer,
                    {formula_.path(), "-", scratch_.PathOf(kTrimmedProof), "--to", "lrup-binary"})
          : CheckCommand({"-"});
  command.input_descriptor = proof_descriptor;
  return Process::Start(command);
}

bool Checkers::ReaderLeftFirst(const ProcessResult& reader, const ProcessResult& solver) const {
  if (reader.exit_code == kNoVerdict) return true;
  // A proof that is cut off or unfinished is the effect of the failure rather than its cause.
  return reader.exit_code != kAccepted &&
         (solver.signal == SIGPIPE ||
          ReadStatistics(scratch_.PathOf(kStatistics)).outcome == "wrong-step");
}

absl::Status Checkers::JudgeProof(const ProcessResult& reader, Verdict claimed) {
  assert(claimed == Verdict::kUnsatisfiable || reader.exit_code != kAccepted);
  if (!tools_.trimmer) {
    if (Passes(reader, tools_.checker, Agrees(reader, claimed))) Certify(claimed);
    return absl::OkStatus();
  }
  if (!Passes(reader, *tools_.trimmer, reader.exit_code == kAccepted)) return absl::OkStatus();
  return Verify({scratch_.PathOf(kTrimmedProof)}, claimed);
}

absl::StatusOr<Variable> Checkers::JudgeModel(const std::string& solver_output) {
  const std::string name = Concat("the model of ", record_.job.formula);
  Rename(solver_output, name);
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, Run(CheckCommand({"--model", solver_output})));
  if (!Passes(result, tools_.checker, Agrees(result, Verdict::kSatisfiable))) return 0;
  const CheckStatistics statistics = ReadStatistics(scratch_.PathOf(kStatistics));
  if (statistics.outcome != "verified") {
    return MalformedError(tools_.checker.path, "its statistics do not bear out its verdict");
  }
  if (tools_.verifier) {
    const std::string path = scratch_.PathOf("literals");
    Rename(path, name);
    XNF_ASSIGN_OR_RETURN(const std::vector<int32_t> literals, ReadLiterals(solver_output));
    XNF_RETURN_IF_ERROR(WriteLiterals(literals, path));
    XNF_RETURN_IF_ERROR(Verify({"--model", path}, Verdict::kSatisfiable));
  } else {
    Certify(Verdict::kSatisfiable);
  }
  return statistics.variables;
}

}  // namespace xnfkit::certify
