// Writing and judging the pieces of a folder of cubes.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/output.h"
#include "formats/proof_reader.h"
#include "solver/cubes/cube_folder.h"
#include "solver/cubes/models.h"

namespace xnfkit::solver {

enum class PieceState {
  kRefuted,
  kSatisfiable,
  kTimedOut,
  kMissing,
  kDamaged,
  kForeign,
  // These two only where records count: a trace without a record, and a record that is not from
  // xnf-verify.
  kUnchecked,
  kUnverified,
};

// "refuted", "timed out" and so on.
const char* NameOf(PieceState state);

// One solver that refutes several cubes writes one trace, cut into a piece for each. Such a piece
// uses lemmas of the earlier ones in its series, and is good only together with them.
struct SeriesLink {
  // Tells the series from all others. 0 for a piece that stands alone.
  uint64_t series = 0;
  // How many pieces come before this one, and the cube of the last of them.
  uint64_t index = 0;
  CubeNumber previous = 0;

  bool operator==(const SeriesLink&) const = default;
};

struct Piece {
  bool is_final() const {
    return state == PieceState::kRefuted || state == PieceState::kSatisfiable;
  }

  PieceState state = PieceState::kMissing;
  // "file: cause", unless the piece is final.
  std::string problem = {};
  // The true variables, sorted, of a model that was tested against the formula.
  std::vector<Variable> model = {};
  SeriesLink link = {};
  // Of the limit steps in a trace for WCNF, which rules out only the models that cost less.
  std::optional<Weight> least_limit = std::nullopt;
};

// Reads each piece once. Tests a trace's fingerprint and checksum, but leaves its steps to the
// checker. A trace with a limit counts only if a model is known that costs no more.
class PieceInspector {
 public:
  explicit PieceInspector(const CubeFolder& folder) : folder_(folder), best_(folder) {}

  // Fails only when a stop is requested.
  absl::StatusOr<Piece> Inspect(CubeNumber number);
  // Jobs may have replaced those.
  void ForgetOpenPieces();
  // It costs no more than any limit of the pieces that were found good.
  const BestModel& FindBestModel();

 private:
  bool HasModelWithin(Weight cost);

  const CubeFolder& folder_;
  BestModel best_;
  std::map<CubeNumber, Piece> known_;
};

// What comes before the trace in a piece, and the trace.
void WriteLink(Output& output, const SeriesLink& link);
absl::StatusOr<std::unique_ptr<ProofReader>> OpenPiece(Input& input, SeriesLink& link);

// Also leaves the folder's mark that a model is known.
absl::Status SaveModel(const CubeFolder& folder, CubeNumber number,
                       std::span<const Variable> model);
absl::Status SaveTimeOut(const CubeFolder& folder, CubeNumber number);

}  // namespace xnfkit::solver
