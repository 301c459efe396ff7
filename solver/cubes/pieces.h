// Making and judging the pieces of a folder of cubes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/proof_writer.h"
#include "solver/cubes/cube_folder.h"
#include "solver/solver.h"

namespace xnfkit::solver {

enum class PieceState { kRefuted, kSatisfiable, kTimedOut, kMissing, kDamaged, kForeign };

struct Piece {
  bool is_final() const {
    return state == PieceState::kRefuted || state == PieceState::kSatisfiable;
  }

  PieceState state = PieceState::kMissing;
  // "file: cause", unless the piece is final.
  std::string problem;
  // The true variables, sorted, of a model that was tested against the formula.
  std::vector<Variable> model;
};

// "refuted", "timed out" and so on.
const char* NameOf(PieceState state);

// Tests a trace's fingerprint and checksum, but leaves its steps to the checker. Fails only when a
// stop is requested.
absl::StatusOr<Piece> InspectPiece(const CubeFolder& folder, CubeNumber number);

// Leaves a piece that is refuted, satisfiable or, when `limits` end the search, timed out. A
// requested stop leaves none.
absl::Status SolveCube(const CubeFolder& folder, CubeNumber number, const Options& options,
                       const Limits& limits, Statistics& statistics);
absl::Status SaveModel(const CubeFolder& folder, CubeNumber number,
                       std::span<const Variable> model);

// Streams the pieces, which must all be refuted, and the steps that join them. Returns the number
// of lemmas written.
absl::StatusOr<uint64_t> MergePieces(const CubeFolder& folder, ProofWriter& proof,
                                     const Output& output);

}  // namespace xnfkit::solver
