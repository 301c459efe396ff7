// What all the pieces and records of a folder come to.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/model.h"
#include "solver/cubes/pieces.h"
#include "solver/cubes/records.h"

namespace xnfkit::solver {

struct Answer {
  std::string_view line() const { return is_optimum ? kOptimumLine : VerdictLine(verdict); }
  int exit_code() const { return is_optimum ? kOptimumExitCode : ExitCodeOf(verdict); }

  Verdict verdict = Verdict::kUnknown;
  bool is_optimum = false;
};

struct Survey {
  struct OpenCube {
    PieceState state;
    // For a line of its own.
    std::string problem;
  };

  Verdict verdict() const;
  Answer answer() const { return {verdict(), model && best_cost}; }
  // "64 cubes, 60 refuted, 4 missing".
  std::string Summary() const;
  std::vector<CubeNumber> OpenCubes() const;
  std::vector<CubeNumber> TimedOutCubes() const;
  // Warns of bad files. Cubes that are only unsolved are logged in detail.
  void LogProblems() const;

  std::map<PieceState, size_t> counts;
  std::map<CubeNumber, OpenCube> open;
  // The answer: any model, or for WCNF the best one once no cube is open.
  std::optional<std::vector<Variable>> model;
  // Of the best model of WCNF so far.
  std::optional<Weight> best_cost;
};

absl::StatusOr<Survey> TakeSurvey(const CubeFolder& folder, PieceInspector& inspector,
                                  Checking checking);

}  // namespace xnfkit::solver
