// Runs one rung: the solver on the formula of a claim, and the checker on its proof.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "common/output.h"
#include "solver/distance/arguments.h"
#include "solver/distance/judge.h"
#include "solver/distance/ladder.h"

namespace xnfkit::distance {

struct RungTask {
  const CodeSide& side;
  // With the lower bound that is to be shown.
  const Claim& claim;
  const Judge& judge;
  const Arguments& arguments;
  // Called several times a second, with the share of the search that the solver believes done.
  std::function<void(std::optional<double> share_done)> report;
};

// At most one of the first two is present, and neither if the rung was left open.
struct RungResult {
  // By the checker.
  std::optional<Bounds> confirmed = std::nullopt;
  // The solver's word for a lighter logical operator.
  std::optional<SparseRow> vector = std::nullopt;
  double cpu_seconds = 0;
};

// The proof goes to the checker while it is written, and to `copy` unless that is null. It is a
// trace, or binary LRUP(⊕) for xnf-verify. The rung is left open after `patience` seconds of CPU.
absl::StatusOr<RungResult> RunOnThisMachine(const RungTask& task, double patience, Output* copy);

// The merged trace in a folder of xnf-cluster.
inline constexpr char kMergedTrace[] = "proof.trace";
// The rung is left open if cubes are.
absl::StatusOr<RungResult> RunOnCluster(const RungTask& task, const std::string& job_folder);

}  // namespace xnfkit::distance
