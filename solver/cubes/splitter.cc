#include "solver/cubes/splitter.h"

#include <cstdio>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "common/log.h"
#include "common/stop.h"
#include "common/utf8.h"
#include "solver/cubes/pieces.h"
#include "solver/cubes/stored_system.h"
#include "solver/driver/solver.h"

namespace xnfkit::solver {
namespace {

// An engine that has not come to a decision yet gets this many further, ever longer searches.
constexpr int kMaxProbes = 12;

struct CubeWithModel {
  CubeNumber number = 0;
  std::vector<Variable> model;
};

class Splitter {
 public:
  Splitter(CubeFolder& folder, const Options& options, const Extension& extension)
      : folder_(folder), options_(options), solver_(options, folder.clauses()), best_(folder) {
    solver_.Extend(extension);
    best_.Refresh();
  }

  absl::Status Split(CubeNumber number, size_t parts);
  const std::optional<CubeWithModel>& found() const { return found_; }
  absl::Status StoreBestModel() { return best_.Store(); }

 private:
  absl::Status Probe(CubeNumber number, Ticks ticks);
  absl::StatusOr<Outcome> Search(CubeNumber number, Ticks ticks);

  CubeFolder& folder_;
  const Options& options_;
  Solver solver_;
  // The cubes that can be split, and how; those that look hardest come first.
  std::multimap<double, std::pair<CubeNumber, Lineral>, std::greater<>> open_;
  std::optional<CubeWithModel> found_;
  BestModel best_;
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
    XNF_ASSIGN_OR_RETURN(const Outcome outcome, Search(number, ticks));
    if (outcome != Outcome::kUnknown) break;
    if (StopRequested()) return StoppedError();
    if (std::optional<Lineral> split = solver_.SuggestSplit()) {
      open_.emplace(-static_cast<double>(cube.size()), std::pair(number, *std::move(split)));
      break;
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Outcome> Splitter::Search(CubeNumber number, Ticks ticks) {
  const Cube& cube = folder_.cube(number);
  const Limits limits{.ticks = ticks, .interrupted = StopRequested};
  if (folder_.objective()) {
    if (const std::optional<Weight> cost = best_.cost()) solver_.LimitCost(*cost);
    return solver_.Minimize(cube, limits,
                            [this] { best_.Offer(solver_.CostOfModel(), solver_.costs().model); });
  }
  XNF_ASSIGN_OR_RETURN(const Outcome outcome, solver_.Solve(cube, limits));
  if (outcome == Outcome::kSatisfiable) found_ = {number, solver_.model()};
  return outcome;
}

absl::StatusOr<bool> Holds(const CubeFolder& folder, const LoadedProblem& problem) {
  XNF_ASSIGN_OR_RETURN(const std::optional<PolynomialSystem> stored,
                       ReadStoredSystem(folder.path()));
  if (problem.source == nullptr) {
    return !stored && folder.summary().fingerprint == problem.formula.summary.fingerprint;
  }
  const PolynomialSystem& given = problem.source->system;
  return stored && stored->names == given.names && stored->polynomials == given.polynomials;
}

}  // namespace

absl::StatusOr<LoadedProblem> LoadProblemToSplit(const std::string& path, std::string_view spelling,
                                                 const Options& options) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  return LoadProblem(*input, {.spelling = SpellingNamed(spelling), .takes_weights = true}, options);
}

absl::StatusOr<CubeFolder> SplitFormula(LoadedProblem problem, const std::string& path,
                                        size_t parts, const Options& options, bool is_extended) {
  if (CubeFolder::Exists(path)) {
    XNF_ASSIGN_OR_RETURN(CubeFolder folder, CubeFolder::Open(path));
    XNF_ASSIGN_OR_RETURN(const bool is_same, Holds(folder, problem));
    if (!is_same) {
      return MalformedError(path, "it holds the cubes of another formula");
    }
    LogInfo("{} already has {} cubes", Printable(folder.path()), folder.cube_count());
    if (is_extended) XNF_RETURN_IF_ERROR(folder.MakeExtended());
    return folder;
  }
  XNF_ASSIGN_OR_RETURN(CubeFolder folder,
                       CubeFolder::Create(path, std::move(problem), is_extended));
  XNF_ASSIGN_OR_RETURN(const auto lock, ManifestLock::Take(path));
  if (CubeFolder::Exists(path)) {
    return MalformedError(path, "another process has just split a formula here");
  }
  XNF_RETURN_IF_ERROR(SplitCubes(folder, std::vector<CubeNumber>{1}, parts, options));
  if (is_extended) XNF_RETURN_IF_ERROR(folder.MakeExtended());
  return folder;
}

// The manifest comes first: whatever a crash leaves after that is only out of date.
absl::Status SplitCubes(CubeFolder& folder, std::span<const CubeNumber> numbers, size_t parts,
                        const Options& options) {
  XNF_ASSIGN_OR_RETURN(const Extension extension, folder.NewExtension());
  Splitter splitter(folder, options, extension);
  std::vector<CubeNumber> changed;
  for (CubeNumber number : numbers) {
    const size_t length = folder.cube(number).size();
    XNF_RETURN_IF_ERROR(splitter.Split(number, parts));
    if (folder.cube(number).size() != length) changed.push_back(number);
  }
  XNF_RETURN_IF_ERROR(folder.SaveManifest());
  for (CubeNumber number : changed) {
    std::remove(folder.PiecePath(number).c_str());
    std::remove(folder.RecordPath(number).c_str());
  }
  LogInfo("{} has {} cubes", Printable(folder.path()), folder.cube_count());
  XNF_RETURN_IF_ERROR(splitter.StoreBestModel());
  const std::optional<CubeWithModel>& found = splitter.found();
  if (!found) return absl::OkStatus();
  LogInfo("cube {} is satisfiable", found->number);
  return SaveModel(folder, found->number, found->model);
}

}  // namespace xnfkit::solver
