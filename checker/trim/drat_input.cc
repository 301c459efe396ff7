#include "checker/trim/drat_input.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "checker/trim/input_proof.h"
#include "common/descriptor.h"
#include "common/log.h"
#include "common/output.h"
#include "common/process.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"
#include "formats/assumptions.h"
#include "formats/formula_writer.h"

namespace xnfkit::trim {
namespace {

constexpr int kCheckerRefused = 1;

// The user's file may have been a pipe, or may have changed since.
absl::Status CopyFormula(const Formula& formula, const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const auto copy, Output::Open(path));
  WriteFormula(*copy, formula.summary.variable_count, formula.clauses);
  return copy->Close();
}

// The first bytes have been read to detect the format, so even a regular file goes through a pipe.
absl::StatusOr<ProcessResult> RunWithInput(ProcessOptions options, Input& input) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return IoError("xnf-trim", "make a pipe", errno);
  Descriptor read_end(ends[0]);
  XNF_ASSIGN_OR_RETURN(Descriptor write_end, AvoidStandardStreams(Descriptor(ends[1]), "pipe"));
  XNF_ASSIGN_OR_RETURN(read_end, AvoidStandardStreams(std::move(read_end), "pipe"));
  options.input_descriptor = read_end.number();
  XNF_ASSIGN_OR_RETURN(const auto process, Process::Start(options));
  read_end.Close();
  for (std::string_view bytes; !(bytes = input.Peek()).empty(); input.Skip(bytes.size())) {
    // If the checker has stopped reading, its own message says why.
    if (!WriteAll(write_end.number(), "pipe", bytes).ok()) break;
  }
  XNF_RETURN_IF_ERROR(BlameProof(input.status()));
  write_end.Close();
  ProcessResult result = process->Wait();
  if (StopRequested()) return StoppedError();
  return result;
}

}  // namespace

absl::StatusOr<ConvertedDrat> ConvertDratToLrat(const Formula& formula,
                                                std::span<const Lineral> assumptions, Input& drat,
                                                ProofFormat format) {
  if (!formula.summary.plain_cnf) {
    return WrongProofError(
        Concat(drat.name(), ": this is DRAT, which can refute only a plain CNF"));
  }
  XNF_ASSIGN_OR_RETURN(const std::string checker, FindTool("xnf-check"));
  XNF_ASSIGN_OR_RETURN(const auto folder, TemporaryFolder::Create());
  const std::string cnf = folder->PathOf("formula.cnf");
  const std::string lrat = folder->PathOf("hints-from-xnf-check");
  XNF_RETURN_IF_ERROR(CopyFormula(formula, cnf));
  ProcessOptions options;
  options.arguments = {checker,        "-q", cnf, "-", "--format", std::string(NameOf(format)),
                       "--write-lrat", lrat};
  if (!assumptions.empty()) {
    Clause linerals;
    for (const Lineral& lineral : assumptions) linerals.Add(lineral);
    options.arguments.push_back("--assume=" + ToText(linerals));
  }
  ShowProgress("xnf-check is finding the hints");
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunWithInput(options, drat));
  ClearProgress();

  const std::string messages = absl::StrReplaceAll(
      absl::StripTrailingAsciiWhitespace(result.errors), {{"<stdin>", drat.name()}});
  if (result.exit_code == kCheckerRefused) return WrongProofError(messages);
  if (result.exit_code != 0) {
    return absl::UnavailableError(
        Concat("xnf-trim: xnf-check, which finds the hints for DRAT, ended with ",
               result.signal != 0 ? Concat("signal ", result.signal)
                                  : Concat("exit code ", result.exit_code),
               messages.empty() ? "" : ":\n", messages));
  }
  if (!messages.empty()) LogWarning(messages);
  LogInfo("xnf-check found the hints for {} bytes of DRAT in {:.2f} s", drat.stored_bytes_read(),
          result.cpu_seconds);
  XNF_ASSIGN_OR_RETURN(std::unique_ptr<Input> hinted, Input::Open(lrat));
  return ConvertedDrat{std::move(hinted), result.output.starts_with(FailedLine({}) + '\n')};
}

}  // namespace xnfkit::trim
