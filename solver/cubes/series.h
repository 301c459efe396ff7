// One solver that takes cube after cube and keeps what it has learned. Its trace goes into a piece
// for each cube, or to a checker, or both.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "solver/cubes/pieces.h"
#include "solver/cubes/records.h"
#include "solver/driver/solver.h"

namespace xnfkit::solver {

struct JobSettings {
  Options options;
  // For each cube. A time limit of 0 is none.
  double time_limit = 0;
  uint64_t conflict_limit = std::numeric_limits<uint64_t>::max();
  Checking checking = Checking::kMerged;
  // Even though they have been checked.
  bool keep_pieces = false;
};

class Series : private ProofWriter {
 public:
  // `numbers` are the cubes that it may be given, at most kMaxListedCubes.
  static absl::StatusOr<std::unique_ptr<Series>> Start(const CubeFolder& folder,
                                                       const JobSettings& settings,
                                                       std::span<const CubeNumber> numbers);

  // Refuted, satisfiable or timed out. A requested stop leaves no piece. A cube of WCNF is refuted
  // once it has no model that beats the best one, which is stored.
  absl::StatusOr<PieceState> Solve(CubeNumber number);
  bool takes_more() const;
  // Waits for the records.
  absl::Status Finish();

  Statistics statistics() const {
    return solver_ != nullptr ? solver_->statistics() : Statistics();
  }

 private:
  Series(const CubeFolder& folder, const JobSettings& settings);

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override;
  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override;
  void Delete(std::span<const ClauseId> ids) override;
  void AddExtended(ClauseId id, const ExtendedStepView& step) override;

  bool writes_pieces() const {
    return settings_.checking == Checking::kMerged || settings_.keep_pieces;
  }
  bool OutputsAreWell() const;
  absl::StatusOr<Outcome> Descend(const Cube& cube, const Limits& limits);
  absl::Status BeginPiece(CubeNumber number);
  void EndWithNegationOf(const Cube& cube);
  absl::Status SaveRefutation(CubeNumber number);

  const CubeFolder& folder_;
  const JobSettings& settings_;
  std::unique_ptr<RecordingChecker> checker_;
  std::unique_ptr<Output> piece_;
  std::unique_ptr<ProofWriter> piece_writer_;
  // For the next piece.
  SeriesLink link_;
  ClauseId last_id_;
  // The solver's later steps would lack something, or clash with ours.
  bool is_cut_ = false;
  std::vector<CubeNumber> refuted_;
  BestModel best_;
  // Made once there is a place for its first steps.
  std::unique_ptr<Solver> solver_;
};

}  // namespace xnfkit::solver
