// Joins pieces into one trace.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "common/output.h"
#include "formats/proof_writer.h"
#include "solver/cubes/pieces.h"

namespace xnfkit::solver {

// Streams the pieces of `numbers`, which must be refuted, with the pieces that they need and the
// steps that join them. `output` is that of `proof`. Returns the number of lemmas written.
absl::StatusOr<uint64_t> MergePieces(const CubeFolder& folder, PieceInspector& inspector,
                                     std::span<const CubeNumber> numbers, ProofWriter& proof,
                                     const Output& output);

struct MergedProof {
  uint64_t lemmas = 0;
  uint64_t bytes = 0;
};

// All of them, into a file that appears only when it is whole.
absl::StatusOr<MergedProof> WriteMergedProof(const CubeFolder& folder, PieceInspector& inspector,
                                             const std::string& path);

}  // namespace xnfkit::solver
