#include "solver/distance/judge.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/signatures.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/codes/distance_formula.h"
#include "formats/codes/writers.h"
#include "formats/formula_writer.h"
#include "formats/proof.h"
#include "solver/distance/algebra.h"

namespace xnfkit::distance {
namespace {

// Of the checkers and the trimmer.
constexpr int kRejectedExitCode = 1;
constexpr int kUnreadableExitCode = 2;
constexpr int kAwaitMilliseconds = 100;
constexpr char kProofLink[] = "proof";

bool HasLine(const std::string& text, const std::string& line) {
  const std::vector<std::string> lines = absl::StrSplit(text, '\n');
  return std::ranges::count(lines, line) > 0;
}

// xnf-verify reads neither a trace nor anything compressed.
bool NeedsTrimmer(const Descriptor& proof) {
  std::array<char, kSignatureLength> bytes{};
  const ssize_t count = pread(proof.number(), bytes.data(), bytes.size(), 0);
  const std::string_view head(bytes.data(), static_cast<size_t>(std::max<ssize_t>(count, 0)));
  return DetectEncoding(head).has_value() || head.starts_with(kTraceMagic);
}

}  // namespace

absl::StatusOr<Snapshot> FormulaFile(const CodeSide& side, const Claim& claim) {
  return Snapshot::Write("the formula", [&](Output& output) {
    WriteFormula(output, DistanceFormula(side, claim));
    return absl::OkStatus();
  });
}

absl::Status Rejection(std::string_view message) {
  return absl::FailedPreconditionError(ToAbsl(message));
}

bool IsRejection(const absl::Status& status) { return absl::IsFailedPrecondition(status); }

absl::StatusOr<Judge> Judge::Create(const CodeFiles& files, bool verified) {
  Judge judge(files, verified);
  XNF_ASSIGN_OR_RETURN(judge.program_, FindTool(judge.checker()));
  if (!verified) return judge;
  judge.may_convert_ = true;
  if (!files.AreMatrixMarket()) {
    XNF_RETURN_IF_ERROR(judge.Convert());
  } else if (files.AreStoredPlainly()) {
    judge.theorem_subject_ = "the files as they were given";
  } else {
    XNF_ASSIGN_OR_RETURN(judge.rewritten_, files.Decompressed());
    judge.theorem_subject_ = "the files as xnf-distance decompressed them";
  }
  return judge;
}

absl::Status Judge::Convert() {
  XNF_ASSIGN_OR_RETURN(rewritten_, files_.AsMatrixMarket());
  may_convert_ = false;
  theorem_subject_ = "the MatrixMarket files into which xnf-distance converted the code";
  return absl::OkStatus();
}

absl::StatusOr<Check> Judge::Start(const CodeSide& side, Claim claim, int proof_descriptor) const {
  Check check{.folder = {}, .process = {}, .claimed = {claim.lower, WeightOf(side, claim.witness)}};
  XNF_ASSIGN_OR_RETURN(check.folder, TemporaryFolder::Create());
  claim.proof = claim.lower > 1 ? kProofLink : "";
  const std::string link = check.folder->PathOf(kProofLink);
  if (symlink("/dev/stdin", link.c_str()) != 0) return IoError(link, "create", errno);
  XNF_ASSIGN_OR_RETURN(const auto file, Output::Open(check.folder->PathOf(ClaimFileName(side))));
  WriteClaim(*file, claim);
  XNF_RETURN_IF_ERROR(file->Close());

  std::vector<std::string> command = copy().Words();
  command.insert(command.begin(), {program_, "-q", "--distance", check.folder->path()});
  if (files_.code().kind == CodeKind::kCss) command.insert(command.end(), {"--side", side.name});
  XNF_ASSIGN_OR_RETURN(check.process,
                       Process::Start({.arguments = command,
                                       .input_descriptor = proof_descriptor,
                                       .inherited_descriptors = copy().Descriptors()}));
  return check;
}

absl::StatusOr<Bounds> Judge::Finish(Check& check) const {
  const ProcessResult result = check.process->Wait();
  if (result.exit_code == 0 && HasLine(result.output, "s VERIFIED " + check.claimed.Text())) {
    return check.claimed;
  }
  if (StopRequested()) return StoppedError();
  const std::string complaint = files_.WithUsersNames(
      absl::StrReplaceAll(
          ComplaintOf(result),
          {{check.folder->PathOf(kProofLink), check.proof_name}, {check.folder->PathOf(""), ""}}),
      copy());
  if (result.exit_code == kRejectedExitCode) {
    return Rejection(Concat(checker(), " did not agree: ", complaint));
  }
  return MalformedError(checker(), Concat("no verdict: ", complaint));
}

absl::StatusOr<Bounds> Judge::ConfirmWitness(const CodeSide& side, Claim claim) {
  claim.lower = 1;
  while (true) {
    XNF_ASSIGN_OR_RETURN(Check check, Start(side, claim, -1));
    while (!check.process->AwaitExit(kAwaitMilliseconds)) continue;
    absl::StatusOr<Bounds> bounds = Finish(check);
    if (!may_convert_ || check.process->Wait().exit_code != kUnreadableExitCode) {
      may_convert_ = false;
      return bounds;
    }
    LogVerbose(MessageOf(bounds.status()));
    XNF_RETURN_IF_ERROR(Convert());
  }
}

absl::StatusOr<Bounds> Judge::ConfirmStored(const CodeSide& side, const Claim& claim,
                                            const std::string& folder) const {
  const std::string path = Concat(folder, "/", claim.proof);
  const absl::StatusOr<Descriptor> proof = OpenDescriptor(path, O_RDONLY);
  if (IsStopped(proof.status())) return proof.status();
  if (!proof.ok()) return Rejection(MessageOf(proof.status()));
  if (verified_ && NeedsTrimmer(*proof)) return ConfirmThroughTrimmer(side, claim, path);
  XNF_ASSIGN_OR_RETURN(Check check, Start(side, claim, proof->number()));
  check.proof_name = Printable(path);
  return Finish(check);
}

absl::StatusOr<Bounds> Judge::ConfirmThroughTrimmer(const CodeSide& side, const Claim& claim,
                                                    const std::string& proof) const {
  XNF_ASSIGN_OR_RETURN(const std::string program, FindTool("xnf-trim"));
  XNF_ASSIGN_OR_RETURN(const Snapshot formula, FormulaFile(side, claim));
  XNF_ASSIGN_OR_RETURN(PipeEnds pipe, OpenPipe("xnf-trim"));
  XNF_ASSIGN_OR_RETURN(Check check, Start(side, claim, pipe.reading.number()));
  XNF_ASSIGN_OR_RETURN(const auto trimmer,
                       Process::Start({.arguments = {program, "-q", "--to=lrup-binary", "--",
                                                     formula.path(), proof, "-"},
                                       .output_descriptor = pipe.writing.number(),
                                       .inherited_descriptors = {formula.descriptor()}}));
  pipe.reading.Close();
  pipe.writing.Close();
  absl::StatusOr<Bounds> bounds = Finish(check);
  if (!IsRejection(bounds.status()) || !trimmer->AwaitExit(kAwaitMilliseconds)) return bounds;
  // If the trimmer failed first, the checker has only missed the rest of the proof.
  const ProcessResult trimmed = trimmer->Wait();
  if (trimmed.exit_code == 0) return bounds;
  return Rejection(Concat(MessageOf(bounds.status()), "\nxnf-trim: ", ComplaintOf(trimmed)));
}

}  // namespace xnfkit::distance
