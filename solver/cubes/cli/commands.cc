#include "solver/cubes/cli/commands.h"

#include <unistd.h>

#include <filesystem>
#include <system_error>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "common/log.h"
#include "common/output.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/model.h"
#include "formats/proof_suffix.h"
#include "solver/cubes/bundle.h"
#include "solver/cubes/job.h"
#include "solver/cubes/merge.h"
#include "solver/cubes/splitter.h"
#include "solver/cubes/stored_system.h"
#include "solver/cubes/survey.h"

namespace xnfkit::solver {
namespace {

absl::StatusOr<Survey> SurveyAloud(const CubeFolder& folder, PieceInspector& inspector,
                                   Checking checking, Json& report) {
  XNF_ASSIGN_OR_RETURN(Survey survey, TakeSurvey(folder, inspector, checking));
  LogInfo(survey.Summary());
  std::error_code error;
  if (checking == Checking::kMerged && survey.verdict() == Verdict::kUnknown &&
      std::filesystem::exists(folder.RecordFolder(), error)) {
    LogInfo("the records in this folder count only under --check pieces");
  }
  report.Set("cubes", folder.cube_count()).Set("open", survey.open.size());
  if (survey.best_cost) report.Set("cost", *survey.best_cost);
  return survey;
}

absl::StatusOr<std::vector<CubeNumber>> CubesToRefine(const CubeFolder& folder,
                                                      const CubeArguments& arguments,
                                                      Json& report) {
  PieceInspector inspector(folder);
  XNF_ASSIGN_OR_RETURN(const Survey survey,
                       SurveyAloud(folder, inspector, arguments.job.checking, report));
  if (arguments.cubes.empty()) {
    return survey.model ? std::vector<CubeNumber>() : survey.TimedOutCubes();
  }
  std::vector<CubeNumber> numbers;
  for (CubeNumber number : arguments.cubes) {
    XNF_RETURN_IF_ERROR(folder.CheckNumber(number));
    XNF_ASSIGN_OR_RETURN(const Piece piece, inspector.Inspect(number));
    if (survey.open.contains(number) && !piece.is_final()) {
      numbers.push_back(number);
    } else {
      LogWarning("{}: already {}; not split", Printable(folder.PiecePath(number)),
                 NameOf(piece.is_final() ? piece.state : PieceState::kRefuted));
    }
  }
  return numbers;
}

// Other jobs may share the folder, so the results wait in a place of their own. Those from before a
// failure are sent too.
absl::StatusOr<JobResult> RunJobIntoBundle(CubeFolder& folder, const CubeArguments& arguments) {
  const std::string results = Concat(arguments.bundle, ".parts-", getpid());
  const absl::Cleanup remove_results = [&results] {
    std::error_code ignored;
    std::filesystem::remove_all(results, ignored);
  };
  folder.DivertResults(results);
  XNF_RETURN_IF_ERROR(MakeFolder(results));
  absl::StatusOr<JobResult> result = RunJob(folder, arguments.cubes, arguments.job);
  if (IsStopped(result.status())) return result;
  XNF_RETURN_IF_ERROR(PackResults(folder, arguments.cubes, arguments.bundle));
  return result;
}

absl::Status GuardProof(const CubeFolder& folder, const CubeArguments& arguments) {
  std::vector<std::string> inputs = {folder.FormulaPath(), folder.ManifestPath(),
                                     Concat(folder.path(), "/", kSystemFile),
                                     Concat(folder.path(), "/", kEncodingFile)};
  for (CubeNumber number = 1; number <= folder.cube_count(); ++number) {
    inputs.push_back(folder.PiecePath(number));
  }
  for (const Weight cost : ListModels(folder.ModelFolder())) {
    inputs.push_back(ModelPath(folder.ModelFolder(), cost));
  }
  XNF_RETURN_IF_ERROR(CheckDistinctFiles(inputs, {arguments.proof}));
  return arguments.force ? absl::OkStatus() : CheckNotFormula(arguments.proof);
}

void WarnOfMisleadingName(const std::string& path) {
  if (const auto suggested = OtherFormatSuggestedBy(path, ProofFormat::kTrace)) {
    LogWarning(
        "{}: warning: this is written as a trace, whatever its name; xnf-trim --to {} converts it",
        Printable(path), NameOf(*suggested));
  }
}

}  // namespace

absl::StatusOr<int> RunSplit(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(
      LoadedProblem problem,
      LoadProblemToSplit(arguments.formula, arguments.spelling, arguments.job.options));
  XNF_ASSIGN_OR_RETURN(const CubeFolder folder,
                       SplitFormula(std::move(problem), arguments.folder, arguments.parts,
                                    arguments.job.options, arguments.extended));
  report.Set("cubes", folder.cube_count());
  return 0;
}

absl::StatusOr<int> RunRefine(const CubeArguments& arguments, Json& report) {
  std::unique_ptr<ManifestLock> lock;
  if (CubeFolder::Exists(arguments.folder)) {
    XNF_ASSIGN_OR_RETURN(lock, ManifestLock::Take(arguments.folder));
  }
  XNF_ASSIGN_OR_RETURN(CubeFolder folder, CubeFolder::Open(arguments.folder));
  if (arguments.extended) XNF_RETURN_IF_ERROR(folder.MakeExtended());
  XNF_ASSIGN_OR_RETURN(const std::vector<CubeNumber> numbers,
                       CubesToRefine(folder, arguments, report));
  if (numbers.empty()) return 0;
  XNF_RETURN_IF_ERROR(SplitCubes(folder, numbers, arguments.parts, arguments.job.options));
  report.Set("cubes", folder.cube_count());
  return 0;
}

absl::StatusOr<int> RunSolve(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(CubeFolder folder, CubeFolder::Open(arguments.folder));
  if (arguments.extended) XNF_RETURN_IF_ERROR(folder.MakeExtended());
  for (CubeNumber number : arguments.cubes) XNF_RETURN_IF_ERROR(folder.CheckNumber(number));
  XNF_ASSIGN_OR_RETURN(const JobResult result, arguments.bundle.empty()
                                                   ? RunJob(folder, arguments.cubes, arguments.job)
                                                   : RunJobIntoBundle(folder, arguments));
  report.Set("cube", result.number).Set("result", NameOf(result.state));
  result.statistics.ForEach(
      [&report](std::string_view name, uint64_t value) { report.Set(name, value); });
  return result.state == PieceState::kSatisfiable ? ExitCodeOf(Verdict::kSatisfiable) : 0;
}

absl::StatusOr<int> RunStatus(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(const CubeFolder folder, CubeFolder::Open(arguments.folder));
  PieceInspector inspector(folder);
  XNF_ASSIGN_OR_RETURN(const Survey survey,
                       SurveyAloud(folder, inspector, arguments.job.checking, report));
  survey.LogProblems();
  if (arguments.list_open) {
    XNF_ASSIGN_OR_RETURN(const auto output, Output::Open("-"));
    if (!survey.model) {
      for (CubeNumber number : survey.OpenCubes()) output->Write(Concat(number, "\n"));
    }
    XNF_RETURN_IF_ERROR(output->Close());
  }
  return survey.answer().exit_code();
}

absl::StatusOr<int> RunMerge(const CubeArguments& arguments, Json& report) {
  XNF_ASSIGN_OR_RETURN(const CubeFolder folder, CubeFolder::Open(arguments.folder));
  XNF_RETURN_IF_ERROR(GuardProof(folder, arguments));
  PieceInspector inspector(folder);
  XNF_ASSIGN_OR_RETURN(const Survey survey,
                       SurveyAloud(folder, inspector, Checking::kMerged, report));
  if (survey.verdict() == Verdict::kUnknown) {
    for (const auto& [number, cube] : survey.open) LogError(cube.problem);
    return MalformedError(folder.path(), Concat("cannot merge: ", survey.open.size(), " of ",
                                                folder.cube_count(), " cubes are still open"));
  }
  if (!survey.model || survey.best_cost) {
    WarnOfMisleadingName(arguments.proof);
    XNF_ASSIGN_OR_RETURN(const MergedProof proof,
                         WriteMergedProof(folder, inspector, arguments.proof));
    report.Set("lemmas", proof.lemmas).Set("proof_bytes", proof.bytes);
  }
  std::optional<UserModel> model;
  if (survey.model) {
    XNF_ASSIGN_OR_RETURN(
        model, ModelForUser(folder.path(), folder.summary().variable_count, *survey.model));
  }
  if (survey.best_cost) PrintResult(Concat("o ", *survey.best_cost));
  PrintResult(survey.answer().line());
  if (model && !arguments.no_model) XNF_RETURN_IF_ERROR(model->Print());
  return survey.answer().exit_code();
}

}  // namespace xnfkit::solver
