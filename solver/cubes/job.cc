#include "solver/cubes/job.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "common/log.h"
#include "common/text.h"
#include "solver/cubes/merge.h"

namespace xnfkit::solver {
namespace {

std::span<const CubeNumber> FirstList(std::span<const CubeNumber> numbers) {
  return numbers.first(std::min(numbers.size(), kMaxListedCubes));
}

class Job {
 public:
  Job(const CubeFolder& folder, const JobSettings& settings)
      : folder_(folder), settings_(settings), inspector_(folder) {}

  absl::StatusOr<JobResult> Run(std::span<const CubeNumber> numbers) {
    XNF_RETURN_IF_ERROR(Sort(numbers));
    for (std::span<const CubeNumber> rest = stored_; !rest.empty() && !has_model();) {
      XNF_RETURN_IF_ERROR(CheckStored(FirstList(rest)));
      rest = rest.subspan(FirstList(rest).size());
    }
    for (std::span<const CubeNumber> rest = unsolved_; !rest.empty() && !has_model();) {
      XNF_ASSIGN_OR_RETURN(const size_t count, SolveSome(FirstList(rest)));
      rest = rest.subspan(count);
    }
    return result_;
  }

 private:
  bool has_model() const { return result_.state == PieceState::kSatisfiable; }

  void Note(CubeNumber number, PieceState state, std::string_view how) {
    LogInfo("cube {}: {} {}", number, NameOf(state), how);
    result_.number = number;
    result_.state = state;
  }

  absl::Status Sort(std::span<const CubeNumber> numbers) {
    const bool needs_records = settings_.checking != Checking::kMerged;
    const bool has_records =
        needs_records && std::ranges::any_of(numbers, [this](CubeNumber number) {
          return HasRecordFile(folder_, number);
        });
    std::map<CubeNumber, PieceState> unrecorded;
    if (has_records) {
      XNF_ASSIGN_OR_RETURN(unrecorded, FindUnrecordedCubes(folder_, settings_.checking));
    }
    for (CubeNumber number : numbers) {
      if (has_records && !unrecorded.contains(number)) {
        Note(number, PieceState::kRefuted, "before");
        continue;
      }
      XNF_ASSIGN_OR_RETURN(const Piece piece, inspector_.Inspect(number));
      if (!piece.is_final()) {
        unsolved_.push_back(number);
      } else if (needs_records && piece.state == PieceState::kRefuted) {
        stored_.push_back(number);
      } else {
        Note(number, piece.state, "before");
        if (has_model()) break;
      }
    }
    return absl::OkStatus();
  }

  // A piece that the checker turns down is solved again.
  absl::Status CheckStored(std::span<const CubeNumber> numbers) {
    XNF_ASSIGN_OR_RETURN(const auto checker,
                         RecordingChecker::Start(folder_, numbers, settings_.checking));
    const absl::Status copied =
        MergePieces(folder_, inspector_, numbers, checker->proof(), checker->pipe()).status();
    const absl::Status checked = checker->Finish(numbers);
    if (IsStopped(checked)) return checked;
    if (!copied.ok() && !IsIo(copied)) LogWarning(MessageOf(copied));
    if (!checked.ok()) LogWarning(MessageOf(checked));
    for (CubeNumber number : numbers) {
      if (HasRecordFile(folder_, number)) {
        Note(number, PieceState::kRefuted, "before, and checked now");
      } else {
        unsolved_.push_back(number);
      }
    }
    return absl::OkStatus();
  }

  // Returns how many of them one series took.
  absl::StatusOr<size_t> SolveSome(std::span<const CubeNumber> numbers) {
    XNF_ASSIGN_OR_RETURN(const auto series, Series::Start(folder_, settings_, numbers));
    size_t count = 0;
    do {
      const CubeNumber number = numbers[count++];
      const uint64_t conflicts = series->statistics().conflicts;
      XNF_ASSIGN_OR_RETURN(const PieceState state, series->Solve(number));
      Note(number, state,
           Concat("after ", series->statistics().conflicts - conflicts, " conflicts"));
    } while (count < numbers.size() && series->takes_more() && !has_model());
    result_.statistics += series->statistics();
    if (!has_model()) XNF_RETURN_IF_ERROR(series->Finish());
    return count;
  }

  const CubeFolder& folder_;
  const JobSettings& settings_;
  PieceInspector inspector_;
  // Cubes with a piece but no record.
  std::vector<CubeNumber> stored_;
  std::vector<CubeNumber> unsolved_;
  JobResult result_;
};

}  // namespace

absl::StatusOr<JobResult> RunJob(const CubeFolder& folder, std::span<const CubeNumber> numbers,
                                 const JobSettings& settings) {
  if (folder.objective()) {
    XNF_RETURN_IF_ERROR(CheckSuitsObjective(settings.checking, folder.path()));
  }
  return Job(folder, settings).Run(numbers);
}

}  // namespace xnfkit::solver
