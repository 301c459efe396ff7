#include "solver/cubes/cli/commands.h"

#include <algorithm>
#include <cstdio>
#include <map>
#include <span>
#include <utility>

#include "common/log.h"
#include "common/output.h"
#include "common/resources.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/model.h"
#include "formats/proof_suffix.h"
#include "solver/cubes/pieces.h"
#include "solver/cubes/splitter.h"

namespace xnfkit::solver {
namespace {

// What all the pieces come to.
struct Survey {
  std::map<PieceState, std::vector<CubeNumber>> cubes;
  std::vector<CubeNumber> open;
  // One line for each open cube.
  std::vector<std::pair<PieceState, std::string>> problems;
  std::optional<std::vector<Variable>> model;

  Verdict verdict() const {
    if (model) return Verdict::kSatisfiable;
    return open.empty() ? Verdict::kUnsatisfiable : Verdict::kUnknown;
  }
};

absl::StatusOr<Survey> TakeSurvey(const CubeFolder& folder, Json& report) {
  Survey survey;
  for (CubeNumber number = 1; number <= folder.cube_count(); ++number) {
    XNF_ASSIGN_OR_RETURN(Piece piece, InspectPiece(folder, number));
    survey.cubes[piece.state].push_back(number);
    if (piece.state == PieceState::kSatisfiable) survey.model = std::move(piece.model);
    if (piece.is_final()) continue;
    survey.open.push_back(number);
    survey.problems.emplace_back(piece.state, Concat(Printable(piece.problem), " (cube ", number,
                                                     ": ", NameOf(piece.state), ")"));
  }
  std::string summary = Concat(folder.cube_count(), " cubes");
  for (const auto& [state, numbers] : survey.cubes) {
    summary += Concat(", ", numbers.size(), " ", NameOf(state));
  }
  LogInfo(summary);
  report.Set("cubes", folder.cube_count()).Set("open", survey.open.size());
  return survey;
}

// The manifest comes first: whatever a crash leaves after that is only out of date.
absl::StatusOr<int> SplitAndSave(CubeFolder& folder, std::span<const CubeNumber> numbers,
                                 const CubeArguments& arguments, Json& report) {
  std::vector<size_t> lengths;
  for (CubeNumber number : numbers) lengths.push_back(folder.cube(number).size());
  XNF_ASSIGN_OR_RETURN(const std::optional<CubeWithModel> found,
                       SplitCubes(folder, numbers, arguments.parts, arguments.options));
  XNF_RETURN_IF_ERROR(folder.SaveManifest());
  for (size_t index = 0; index < numbers.size(); ++index) {
    if (folder.cube(numbers[index]).size() == lengths[index]) continue;
    std::remove(folder.PiecePath(numbers[index]).c_str());
  }
  LogInfo("{} has {} cubes", Printable(folder.path()), folder.cube_count());
  report.Set("cubes", folder.cube_count());
  if (found) {
    LogInfo("cube {} is satisfiable", found->number);
    XNF_RETURN_IF_ERROR(SaveModel(folder, found->number, found->model));
  }
  return 0;
}

absl::StatusOr<std::vector<CubeNumber>> CubesToRefine(const CubeFolder& folder,
                                                      const CubeArguments& arguments,
                                                      Json& report) {
  if (arguments.cubes.empty()) {
    XNF_ASSIGN_OR_RETURN(Survey survey, TakeSurvey(folder, report));
    return survey.model ? std::vector<CubeNumber>() : survey.cubes[PieceState::kTimedOut];
  }
  std::vector<CubeNumber> numbers;
  for (CubeNumber number : arguments.cubes) {
    XNF_RETURN_IF_ERROR(folder.CheckNumber(number));
    XNF_ASSIGN_OR_RETURN(const Piece piece, InspectPiece(folder, number));
    if (piece.is_final()) {
      LogWarning("{}: already {}; not split", Printable(folder.PiecePath(number)),
                 NameOf(piece.state));
    } else if (std::ranges::find(numbers, number) == numbers.end()) {
      numbers.push_back(number);
    }
  }
  return numbers;
}

absl::Status GuardProof(const CubeFolder& folder, const CubeArguments& arguments) {
  std::vector<std::string> inputs = {folder.FormulaPath(), folder.ManifestPath()};
  for (CubeNumber number = 1; number <= folder.cube_count(); ++number) {
    inputs.push_back(folder.PiecePath(number));
  }
  XNF_RETURN_IF_ERROR(CheckDistinctFiles(inputs, {arguments.proof}));
  return arguments.force ? absl::OkStatus() : CheckNotFormula(arguments.proof);
}

absl::Status WriteMergedProof(const CubeFolder& folder, const std::string& path, Json& report) {
  if (const auto suggested = OtherFormatSuggestedBy(path, ProofFormat::kTrace)) {
    LogWarning(
        "{}: warning: this is written as a trace, whatever its name; xnf-trim --to {} converts it",
        Printable(path), NameOf(*suggested));
  }
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.compress = true, .atomic = true}));
  const auto proof = MakeProofWriter(*output, ProofFormat::kTrace, folder.summary().fingerprint);
  XNF_ASSIGN_OR_RETURN(const uint64_t lemmas, MergePieces(folder, *proof, *output));
  XNF_RETURN_IF_ERROR(output->Close());
  LogInfo("merged {} lemmas into {} bytes", lemmas, output->stored_bytes());
  report.Set("lemmas", lemmas).Set("proof_bytes", output->stored_bytes());
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<int> RunSplit(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(Formula formula, ReadFormulaFile(arguments.formula));
  if (CubeFolder::Exists(arguments.folder)) {
    XNF_ASSIGN_OR_RETURN(const CubeFolder folder, CubeFolder::Open(arguments.folder));
    if (folder.summary().fingerprint != formula.summary.fingerprint) {
      return MalformedError(arguments.folder, "it holds the cubes of another formula");
    }
    LogInfo("{} already has {} cubes", Printable(folder.path()), folder.cube_count());
    report.Set("cubes", folder.cube_count());
    return 0;
  }
  XNF_ASSIGN_OR_RETURN(CubeFolder folder, CubeFolder::Create(arguments.folder, std::move(formula)));
  XNF_ASSIGN_OR_RETURN(const auto lock, ManifestLock::Take(arguments.folder));
  if (CubeFolder::Exists(arguments.folder)) {
    return MalformedError(arguments.folder, "another process has just split a formula here");
  }
  return SplitAndSave(folder, std::vector<CubeNumber>{1}, arguments, report);
}

absl::StatusOr<int> RunRefine(const CubeArguments& arguments, Json& report) {
  std::unique_ptr<ManifestLock> lock;
  if (CubeFolder::Exists(arguments.folder)) {
    XNF_ASSIGN_OR_RETURN(lock, ManifestLock::Take(arguments.folder));
  }
  XNF_ASSIGN_OR_RETURN(CubeFolder folder, CubeFolder::Open(arguments.folder));
  XNF_ASSIGN_OR_RETURN(const std::vector<CubeNumber> numbers,
                       CubesToRefine(folder, arguments, report));
  return numbers.empty() ? 0 : SplitAndSave(folder, numbers, arguments, report);
}

absl::StatusOr<int> RunSolve(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(const CubeFolder folder, CubeFolder::Open(arguments.folder));
  const CubeNumber number = arguments.cubes.front();
  XNF_RETURN_IF_ERROR(folder.CheckNumber(number));
  XNF_ASSIGN_OR_RETURN(Piece piece, InspectPiece(folder, number));
  const bool was_final = piece.is_final();
  Statistics statistics;
  if (!was_final) {
    const Limits limits{.conflicts = arguments.conflict_limit, .interrupted = [&arguments] {
                          return arguments.time_limit > 0 && WallSeconds() >= arguments.time_limit;
                        }};
    XNF_RETURN_IF_ERROR(SolveCube(folder, number, arguments.options, limits, statistics));
    XNF_ASSIGN_OR_RETURN(piece, InspectPiece(folder, number));
    if (!piece.is_final() && piece.state != PieceState::kTimedOut) {
      return absl::DataLossError(Printable(piece.problem));
    }
  }
  LogInfo("cube {}: {} {}", number, NameOf(piece.state),
          was_final ? "before" : Concat("after ", statistics.conflicts, " conflicts"));
  report.Set("cube", number).Set("result", NameOf(piece.state));
  statistics.ForEach([&report](std::string_view name, uint64_t value) { report.Set(name, value); });
  return piece.state == PieceState::kSatisfiable ? ExitCodeOf(Verdict::kSatisfiable) : 0;
}

absl::StatusOr<int> RunStatus(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(const CubeFolder folder, CubeFolder::Open(arguments.folder));
  XNF_ASSIGN_OR_RETURN(const Survey survey, TakeSurvey(folder, report));
  for (const auto& [state, problem] : survey.problems) {
    const bool is_normal = state == PieceState::kMissing || state == PieceState::kTimedOut;
    if (is_normal) {
      LogVerbose(problem);
    } else {
      LogWarning(problem);
    }
  }
  if (arguments.list_open) {
    XNF_ASSIGN_OR_RETURN(const auto output, Output::Open("-"));
    if (!survey.model) {
      for (CubeNumber number : survey.open) output->Write(Concat(number, "\n"));
    }
    XNF_RETURN_IF_ERROR(output->Close());
  }
  return ExitCodeOf(survey.verdict());
}

absl::StatusOr<int> RunMerge(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(const CubeFolder folder, CubeFolder::Open(arguments.folder));
  XNF_RETURN_IF_ERROR(GuardProof(folder, arguments));
  XNF_ASSIGN_OR_RETURN(const Survey survey, TakeSurvey(folder, report));
  if (survey.verdict() == Verdict::kUnknown) {
    for (const auto& [state, problem] : survey.problems) LogError(problem);
    return MalformedError(folder.path(), Concat("cannot merge: ", survey.open.size(), " of ",
                                                folder.cube_count(), " cubes are still open"));
  }
  if (!survey.model) XNF_RETURN_IF_ERROR(WriteMergedProof(folder, arguments.proof, report));
  PrintResult(VerdictLine(survey.verdict()));
  if (survey.model && !arguments.no_model) {
    WriteModel(folder.summary().variable_count, *survey.model, PrintResult);
  }
  return ExitCodeOf(survey.verdict());
}

}  // namespace xnfkit::solver
