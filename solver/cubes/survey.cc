#include "solver/cubes/survey.h"

#include <utility>

#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::solver {
namespace {

// For a cube that needs a record, and has no good one.
Piece WithRecord(Piece piece, PieceState record, const std::string& path) {
  if (piece.state == PieceState::kSatisfiable || piece.state == PieceState::kTimedOut) return piece;
  if (record == PieceState::kMissing) {
    return {.state = piece.is_final() ? PieceState::kUnchecked : record,
            .problem = path + ": no such file"};
  }
  return {.state = record, .problem = path + ": the checker does not accept it"};
}

}  // namespace

Verdict Survey::verdict() const {
  if (model) return Verdict::kSatisfiable;
  return open.empty() ? Verdict::kUnsatisfiable : Verdict::kUnknown;
}

std::string Survey::Summary() const {
  size_t total = 0;
  std::string parts;
  for (const auto& [state, count] : counts) {
    total += count;
    parts += Concat(", ", count, " ", NameOf(state));
  }
  if (best_cost) parts += Concat("; the best model costs ", *best_cost);
  return Concat(total, " cubes", parts);
}

std::vector<CubeNumber> Survey::OpenCubes() const {
  std::vector<CubeNumber> numbers;
  numbers.reserve(open.size());
  for (const auto& [number, cube] : open) numbers.push_back(number);
  return numbers;
}

std::vector<CubeNumber> Survey::TimedOutCubes() const {
  std::vector<CubeNumber> numbers;
  for (const auto& [number, cube] : open) {
    if (cube.state == PieceState::kTimedOut) numbers.push_back(number);
  }
  return numbers;
}

void Survey::LogProblems() const {
  for (const auto& [number, cube] : open) {
    if (cube.state == PieceState::kDamaged || cube.state == PieceState::kForeign) {
      LogWarning(cube.problem);
    } else {
      LogVerbose(cube.problem);
    }
  }
}

absl::StatusOr<Survey> TakeSurvey(const CubeFolder& folder, PieceInspector& inspector,
                                  Checking checking) {
  if (folder.objective()) XNF_RETURN_IF_ERROR(CheckSuitsObjective(checking, folder.path()));
  std::map<CubeNumber, PieceState> unrecorded;
  if (checking != Checking::kMerged) {
    XNF_ASSIGN_OR_RETURN(unrecorded, FindUnrecordedCubes(folder, checking));
  }
  inspector.ForgetOpenPieces();
  Survey survey;
  for (CubeNumber number = 1; number <= folder.cube_count(); ++number) {
    const auto record = unrecorded.find(number);
    Piece piece{.state = PieceState::kRefuted};
    if (checking == Checking::kMerged || record != unrecorded.end()) {
      XNF_ASSIGN_OR_RETURN(piece, inspector.Inspect(number));
    }
    if (record != unrecorded.end()) {
      piece = WithRecord(std::move(piece), record->second, folder.RecordPath(number));
    }
    ++survey.counts[piece.state];
    if (piece.state == PieceState::kSatisfiable) survey.model = std::move(piece.model);
    if (piece.is_final()) continue;
    survey.open[number] = {piece.state, Concat(Printable(piece.problem), " (cube ", number, ": ",
                                               NameOf(piece.state), ")")};
  }
  const BestModel& best = inspector.FindBestModel();
  survey.best_cost = best.cost();
  if (best.cost() && survey.open.empty()) survey.model = best.model();
  return survey;
}

}  // namespace xnfkit::solver
