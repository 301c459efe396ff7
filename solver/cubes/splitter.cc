#include "solver/cubes/splitter.h"

#include <map>
#include <utility>

#include "common/stop.h"
#include "solver/solver.h"

namespace xnfkit::solver {
namespace {

// An engine that has not come to a decision yet gets this many further, ever longer searches.
constexpr int kMaxProbes = 12;

class Splitter {
 public:
  Splitter(CubeFolder& folder, const Options& options)
      : folder_(folder), options_(options), solver_(options, folder.clauses()) {}

  absl::Status Split(CubeNumber number, size_t parts);
  std::optional<CubeWithModel>& found() { return found_; }

 private:
  absl::Status Probe(CubeNumber number, Ticks ticks);

  CubeFolder& folder_;
  const Options& options_;
  Solver solver_;
  // The cubes that can be split, and how; those that look hardest come first.
  std::multimap<double, std::pair<CubeNumber, Lineral>, std::greater<>> open_;
  std::optional<CubeWithModel> found_;
};

absl::Status Splitter::Split(CubeNumber number, size_t parts) {
  open_.clear();
  XNF_RETURN_IF_ERROR(Probe(number, options_.solo_ticks));
  for (; parts > 1 && !open_.empty() && !found_; --parts) {
    const auto [hardest, lineral] = std::move(open_.extract(open_.begin()).mapped());
    const CubeNumber other = folder_.Split(hardest, lineral);
    XNF_RETURN_IF_ERROR(Probe(hardest, options_.probe_ticks));
    XNF_RETURN_IF_ERROR(Probe(other, options_.probe_ticks));
  }
  return absl::OkStatus();
}

absl::Status Splitter::Probe(CubeNumber number, Ticks ticks) {
  const Cube& cube = folder_.cube(number);
  for (int probe = 0; probe < kMaxProbes && !found_; ++probe, ticks *= 2) {
    XNF_ASSIGN_OR_RETURN(const Outcome outcome,
                         solver_.Solve(cube, {.ticks = ticks, .interrupted = StopRequested}));
    if (outcome == Outcome::kSatisfiable) found_ = {number, solver_.model()};
    if (outcome != Outcome::kUnknown) break;
    if (StopRequested()) return StoppedError();
    if (std::optional<Lineral> split = solver_.SuggestSplit()) {
      open_.emplace(-static_cast<double>(cube.size()), std::pair(number, *std::move(split)));
      break;
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::optional<CubeWithModel>> SplitCubes(CubeFolder& folder,
                                                        std::span<const CubeNumber> numbers,
                                                        size_t parts, const Options& options) {
  Splitter splitter(folder, options);
  for (CubeNumber number : numbers) XNF_RETURN_IF_ERROR(splitter.Split(number, parts));
  return std::move(splitter.found());
}

}  // namespace xnfkit::solver
