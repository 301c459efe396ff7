#include "solver/cubes/records.h"

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::solver {
namespace {

// A name that starts with a dash would read as an option.
std::string AsOperand(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

PieceState RecordStateNamed(std::string_view name) {
  for (PieceState state : {PieceState::kMissing, PieceState::kForeign, PieceState::kUnverified}) {
    if (name == NameOf(state)) return state;
  }
  return PieceState::kDamaged;
}

}  // namespace

CheckingFlags::CheckingFlags(CommandLine& line) {
  line.AddChoice("--check", {"merged", "pieces"}, &check_,
                 "Check one merged trace (default), or each piece where it is solved");
  line.AddFlag("--verified", &verified_,
               "Have xnf-verify check too; the default of --check is then pieces");
}

absl::StatusOr<Checking> CheckingFlags::ToChecking(const std::string& program) const {
  if (!verified_) return check_ == "pieces" ? Checking::kPieces : Checking::kMerged;
  if (!verifies_merged_trace()) return Checking::kVerified;
  return MalformedError(program, "--verified goes with --check merged only in xnf-cluster");
}

absl::Status CheckSuitsObjective(Checking checking, const std::string& name) {
  if (checking == Checking::kMerged) return absl::OkStatus();
  return MalformedError(name,
                        "WCNF needs --check merged, since the records of cubes know no costs");
}

absl::StatusOr<std::vector<std::string>> RecordCheckCommand(const CubeFolder& folder,
                                                            const std::string& formula,
                                                            Checking checking) {
  XNF_ASSIGN_OR_RETURN(const std::string checker, FindTool("xnf-check"));
  std::vector<std::string> command = {checker, "-q", AsOperand(formula)};
  command.insert(command.end(), {"--cubes", AsOperand(folder.ManifestPath())});
  command.insert(command.end(), {"--records", AsOperand(folder.RecordFolder())});
  if (checking == Checking::kVerified) command.emplace_back("--verified");
  return command;
}

absl::StatusOr<std::map<CubeNumber, PieceState>> FindUnrecordedCubes(const CubeFolder& folder,
                                                                     Checking checking) {
  std::map<CubeNumber, PieceState> open;
  std::error_code error;
  if (!std::filesystem::exists(folder.RecordFolder(), error) && !error) {
    for (CubeNumber number = 1; number <= folder.cube_count(); ++number) {
      open[number] = PieceState::kMissing;
    }
    return open;
  }
  XNF_ASSIGN_OR_RETURN(const auto command,
                       RecordCheckCommand(folder, folder.FormulaPath(), checking));
  XNF_ASSIGN_OR_RETURN(const ProcessResult result,
                       RunProcess({.arguments = command, .inherited_descriptors = {}}));
  if (StopRequested()) return StoppedError();
  for (const absl::string_view line : absl::StrSplit(result.output, '\n')) {
    const std::vector<std::string> words = absl::StrSplit(line, ' ');
    CubeNumber number = 0;
    if (words.size() >= 3 && words[0] == "o" && absl::SimpleAtoi(words[1], &number)) {
      open[number] = RecordStateNamed(words[2]);
    }
  }
  if (result.exit_code == (open.empty() ? 0 : 1)) return open;
  return MalformedError(folder.RecordFolder(), "xnf-check failed: " + ComplaintOf(result));
}

absl::StatusOr<std::unique_ptr<RecordingChecker>> RecordingChecker::Start(
    const CubeFolder& folder, std::span<const CubeNumber> numbers, Checking checking) {
  for (CubeNumber number : numbers) std::remove(folder.RecordPath(number).c_str());
  XNF_ASSIGN_OR_RETURN(auto command, RecordCheckCommand(folder, folder.FormulaPath(), checking));
  command.insert(command.end(), {"--only", FormatCubeList(numbers), "-"});
  XNF_ASSIGN_OR_RETURN(PipeEnds ends, OpenPipe("xnf-check"));
  std::unique_ptr<RecordingChecker> checker(new RecordingChecker(folder));
  XNF_ASSIGN_OR_RETURN(checker->process_, Process::Start({.arguments = command,
                                                          .input_descriptor = ends.reading.number(),
                                                          .inherited_descriptors = {}}));
  checker->pipe_ = Output::ToDescriptor(std::move(ends.writing), "the pipe to xnf-check");
  checker->proof_ = MakeProofWriter(*checker->pipe_, ProofFormat::kTrace,
                                    folder.summary().fingerprint, nullptr, folder.is_extended());
  return checker;
}

absl::Status RecordingChecker::Finish(std::span<const CubeNumber> refuted) {
  const bool read_all = pipe_->Close().ok();
  const ProcessResult result = process_->Wait();
  if (StopRequested()) return StoppedError();
  for (CubeNumber number : refuted) {
    if (HasRecordFile(folder_, number)) continue;
    return MalformedError(folder_.path(), Concat("the checker did not confirm cube ", number, ": ",
                                                 ComplaintOf(result)));
  }
  if (read_all || result.exit_code == 0) return absl::OkStatus();
  return MalformedError(folder_.path(), "the checker gave up: " + ComplaintOf(result));
}

bool HasRecordFile(const CubeFolder& folder, CubeNumber number) {
  std::error_code error;
  return std::filesystem::exists(folder.RecordPath(number), error);
}

}  // namespace xnfkit::solver
