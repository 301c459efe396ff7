#include "solver/cli/clausal_proof.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cassert>
#include <cerrno>

#include "absl/strings/ascii.h"
#include "common/descriptor.h"
#include "common/process.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/formula_writer.h"

namespace xnfkit::solver {
namespace {

constexpr std::string_view kTraceName = "search.trace";
constexpr std::string_view kPipeName = "the pipe from xnf-trim";

absl::Status CopyStream(const Descriptor& source, Output& output) {
  constexpr size_t kPipeBytes = size_t{1} << 16;
  while (output.status().ok()) {
    char* const bytes = output.Reserve(kPipeBytes);
    XNF_ASSIGN_OR_RETURN(const size_t count,
                         ReadSome(source.number(), kPipeName, bytes, kPipeBytes));
    if (count == 0) break;
    if (StopRequested()) return StoppedError();
    output.Commit(bytes + count);
  }
  return output.status();
}

}  // namespace

bool IsClausal(ProofFormat format) {
  return format == ProofFormat::kLrat || format == ProofFormat::kLratBinary ||
         format == ProofFormat::kDrat || format == ProofFormat::kDratBinary;
}

absl::StatusOr<std::unique_ptr<ClausalProof>> ClausalProof::Begin(ProofFormat format,
                                                                  const FormulaSummary& summary,
                                                                  const ClauseList& clauses) {
  assert(IsClausal(format) && summary.plain_cnf);
  std::unique_ptr<ClausalProof> proof(new ClausalProof(format, summary.variable_count, clauses));
  XNF_ASSIGN_OR_RETURN(proof->trimmer_, FindTool("xnf-trim"));
  XNF_ASSIGN_OR_RETURN(proof->folder_, TemporaryFolder::Create());
  XNF_ASSIGN_OR_RETURN(proof->trace_,
                       Output::Open(proof->folder_->PathOf(kTraceName), {.compress = true}));
  return proof;
}

// The user's file may have been a pipe, or have changed since. The copy has the same clauses in the
// same order, so the proof holds for both.
absl::Status ClausalProof::CopyFormula(const std::string& path) const {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> copy, Output::Open(path));
  WriteFormula(*copy, variable_count_, clauses_);
  return copy->Close();
}

absl::Status ClausalProof::TranslateInto(Output& output) const {
  const std::string formula = folder_->PathOf("formula.cnf");
  XNF_RETURN_IF_ERROR(CopyFormula(formula));

  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return IoError(kPipeName, "create", errno);
  const Descriptor reading_end(ends[0]);
  Descriptor writing_end(ends[1]);
  // Waiting then happens in poll, which notices a stop.
  fcntl(reading_end.number(), F_SETFL, O_NONBLOCK);
  ProcessOptions options;
  options.arguments = {trimmer_,
                       "-q",
                       formula,
                       folder_->PathOf(kTraceName),
                       "-",
                       "--to",
                       std::string(NameOf(format_))};
  options.output_descriptor = writing_end.number();
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Process> trimmer, Process::Start(options));
  writing_end.Close();
  XNF_RETURN_IF_ERROR(CopyStream(reading_end, output));

  const ProcessResult result = trimmer->Wait();
  if (result.exit_code == 0) return absl::OkStatus();
  if (StopRequested()) return StoppedError();
  const std::string cause = result.signal != 0
                                ? Concat("it was ended by signal ", result.signal)
                                : std::string(absl::StripAsciiWhitespace(result.errors));
  return absl::InternalError(Concat("xnf-trim could not translate the proof: ", cause));
}

}  // namespace xnfkit::solver
