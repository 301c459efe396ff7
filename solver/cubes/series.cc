#include "solver/cubes/series.h"

#include <algorithm>
#include <cstdio>
#include <optional>
#include <random>

#include "common/resources.h"
#include "common/stop.h"
#include "solver/core/linerals.h"
#include "solver/cubes/stored_system.h"

namespace xnfkit::solver {
namespace {

// About half a minute. This bounds the work that a damaged piece takes with it, and the trace that
// has to be held for xnf-verify; starting again costs nothing beside it.
constexpr Ticks kMaxSeriesTicks = 30'000'000'000;
// How often a job that minimises stores its best model and looks for a better one.
constexpr double kModelExchangeSeconds = 2;

uint64_t NewSeriesNumber() {
  std::random_device device;
  return std::uniform_int_distribution<uint64_t>(1)(device);
}

}  // namespace

Series::Series(const CubeFolder& folder, const JobSettings& settings)
    : folder_(folder), settings_(settings), last_id_(folder.clauses()->size()), best_(folder) {}

absl::StatusOr<std::unique_ptr<Series>> Series::Start(const CubeFolder& folder,
                                                      const JobSettings& settings,
                                                      std::span<const CubeNumber> numbers) {
  std::unique_ptr<Series> series(new Series(folder, settings));
  if (numbers.size() > 1) series->link_.series = NewSeriesNumber();
  if (settings.checking != Checking::kMerged) {
    XNF_ASSIGN_OR_RETURN(series->checker_,
                         RecordingChecker::Start(folder, numbers, settings.checking));
  }
  return series;
}

absl::StatusOr<PieceState> Series::Solve(CubeNumber number) {
  XNF_RETURN_IF_ERROR(BeginPiece(number));
  const double deadline = WallSeconds() + settings_.time_limit;
  if (solver_ == nullptr) {
    solver_ = std::make_unique<Solver>(settings_.options, folder_.clauses(),
                                       static_cast<ProofWriter*>(this));
    XNF_ASSIGN_OR_RETURN(const Extension extension, folder_.NewExtension());
    solver_->Extend(extension);
  }
  const ClauseId id_before = last_id_;
  const Limits limits{.conflicts = settings_.conflict_limit, .interrupted = [&] {
                        return StopRequested() || !OutputsAreWell() ||
                               (settings_.time_limit > 0 && WallSeconds() >= deadline);
                      }};
  XNF_ASSIGN_OR_RETURN(const Outcome outcome, folder_.objective()
                                                  ? Descend(folder_.cube(number), limits)
                                                  : solver_->Solve(folder_.cube(number), limits));
  if (outcome == Outcome::kSatisfiable) {
    XNF_RETURN_IF_ERROR(SaveModel(folder_, number, solver_->model()));
    return PieceState::kSatisfiable;
  }
  if (outcome == Outcome::kAssumptionsFail) {
    const bool ends_piece = last_id_ > id_before && solver_->failed_assumptions().lemma == last_id_;
    if (link_.series == 0 || !ends_piece) EndWithNegationOf(folder_.cube(number));
  }
  if (outcome != Outcome::kUnknown) {
    XNF_RETURN_IF_ERROR(SaveRefutation(number));
    return PieceState::kRefuted;
  }
  if (StopRequested()) return StoppedError();
  if (piece_ != nullptr) XNF_RETURN_IF_ERROR(piece_->status());
  if (!OutputsAreWell()) XNF_RETURN_IF_ERROR(Finish());
  is_cut_ = writes_pieces();
  XNF_RETURN_IF_ERROR(SaveTimeOut(folder_, number));
  return PieceState::kTimedOut;
}

// As Solver::Solve, but every model only lowers the limit. What the limits rest on is stored by the
// time it returns.
absl::StatusOr<Outcome> Series::Descend(const Cube& cube, const Limits& limits) {
  const uint64_t first_conflict = solver_->statistics().conflicts;
  const auto conflicts_left = [&] {
    const uint64_t used = solver_->statistics().conflicts - first_conflict;
    return limits.conflicts - std::min(used, limits.conflicts);
  };
  double next_exchange = 0;
  const auto exchange_models = [&] {
    if (WallSeconds() < next_exchange) return;
    best_.Refresh();
    // It is tried again at the end.
    best_.Store().IgnoreError();
    next_exchange = WallSeconds() + kModelExchangeSeconds;
  };
  exchange_models();
  while (true) {
    const std::optional<Weight> limit = best_.cost();
    if (limit) solver_->LimitCost(*limit);
    const Limits rest{.conflicts = conflicts_left(), .interrupted = [&] {
                        exchange_models();
                        return best_.cost() != limit || limits.interrupted();
                      }};
    XNF_ASSIGN_OR_RETURN(Outcome outcome, solver_->Solve(cube, rest));
    if (outcome == Outcome::kSatisfiable) {
      best_.Offer(solver_->CostOfModel(), solver_->model());
      outcome = Outcome::kUnknown;
    }
    if (outcome == Outcome::kUnknown && best_.cost() != limit && !limits.interrupted()) continue;
    XNF_RETURN_IF_ERROR(best_.Store());
    return outcome;
  }
}

bool Series::takes_more() const {
  return !is_cut_ && OutputsAreWell() && solver_->progress().ticks < kMaxSeriesTicks;
}

absl::Status Series::Finish() {
  return checker_ != nullptr ? checker_->Finish(refuted_) : absl::OkStatus();
}

bool Series::OutputsAreWell() const {
  return (piece_ == nullptr || piece_->status().ok()) &&
         (checker_ == nullptr || checker_->pipe().status().ok());
}

absl::Status Series::BeginPiece(CubeNumber number) {
  if (!writes_pieces()) return absl::OkStatus();
  XNF_RETURN_IF_ERROR(folder_.MakePieceFolder());
  XNF_ASSIGN_OR_RETURN(piece_,
                       Output::Open(folder_.PiecePath(number), {.compress = true, .atomic = true}));
  WriteLink(*piece_, link_);
  piece_writer_ = MakeProofWriter(*piece_, ProofFormat::kTrace, folder_.FingerprintOf(number),
                                  nullptr, folder_.is_extended());
  return absl::OkStatus();
}

// The solver's lemma may name only part of the cube. The step takes the solver's next id.
void Series::EndWithNegationOf(const Cube& cube) {
  const FailedAssumptions& failed = solver_->failed_assumptions();
  const bool is_assumed = IsUnit(NegationOf(cube, failed.indices));
  Add(last_id_ + 1, NegationOf(cube), std::span(&failed.lemma, is_assumed ? 0 : 1));
  is_cut_ = true;
}

absl::Status Series::SaveRefutation(CubeNumber number) {
  refuted_.push_back(number);
  if (checker_ != nullptr) checker_->pipe().Flush();
  if (piece_ == nullptr) {
    // What an earlier job left, such as a time-out.
    std::remove(folder_.PiecePath(number).c_str());
    return absl::OkStatus();
  }
  ++link_.index;
  link_.previous = number;
  return piece_->Close();
}

void Series::Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) {
  last_id_ = id;
  if (piece_writer_ != nullptr) piece_writer_->Add(id, clause, hints);
  if (checker_ != nullptr) checker_->proof().Add(id, clause, hints);
}

void Series::AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                       std::span<const ClauseId> hints) {
  last_id_ = id;
  if (piece_writer_ != nullptr) piece_writer_->AddPacked(id, clause, hints);
  if (checker_ != nullptr) checker_->proof().AddPacked(id, clause, hints);
}

void Series::AddExtended(ClauseId id, const ExtendedStepView& step) {
  last_id_ = id;
  if (piece_writer_ != nullptr) piece_writer_->AddExtended(id, step);
  if (checker_ != nullptr) checker_->proof().AddExtended(id, step);
}

void Series::Delete(std::span<const ClauseId> ids) {
  if (piece_writer_ != nullptr) piece_writer_->Delete(ids);
  if (checker_ != nullptr) checker_->proof().Delete(ids);
}

}  // namespace xnfkit::solver
