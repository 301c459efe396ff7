// What all the pieces and records of a folder come to.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/model.h"
#include "solver/cubes/pieces.h"
#include "solver/cubes/records.h"

namespace xnfkit::solver {

struct Survey {
  struct OpenCube {
    PieceState state;
    // For a line of its own.
    std::string problem;
  };

  Verdict verdict() const;
  // "64 cubes, 60 refuted, 4 missing".
  std::string Summary() const;
  std::vector<CubeNumber> OpenCubes() const;
  std::vector<CubeNumber> TimedOutCubes() const;
  // Warns of bad files. Cubes that are only unsolved are logged in detail.
  void LogProblems() const;

  std::map<PieceState, size_t> counts;
  std::map<CubeNumber, OpenCube> open;
  std::optional<std::vector<Variable>> model;
};

absl::StatusOr<Survey> TakeSurvey(const CubeFolder& folder, PieceInspector& inspector,
                                  Checking checking);

}  // namespace xnfkit::solver
