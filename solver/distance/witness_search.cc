#include "solver/distance/witness_search.h"

#include <algorithm>
#include <utility>

#include "common/stop.h"
#include "solver/core/linerals.h"
#include "solver/distance/algebra.h"
#include "solver/distance/shortest_cycle.h"

namespace xnfkit::distance {
namespace {

constexpr double kTicksPerSecond = 1e9;
constexpr double kLongestRunSeconds = 1e6;
// After so many repeats the search takes half of its time, and so on down to the least share.
constexpr double kRepeatsToHalve = 20;
constexpr double kLeastShare = 0.05;

// Roughly, of its Gaussian elimination.
double EliminationTicks(const SparseMatrix& matrix) {
  const auto rows = static_cast<double>(matrix.rows.size());
  return rows * rows * matrix.columns / BitRow::kWordBits;
}

}  // namespace

WitnessSearch::WitnessSearch(const CodeSide& side, SparseMatrix observables, uint64_t seed)
    : side_(side),
      observables_(std::move(observables)),
      random_(seed),
      column_tags_(side.columns()) {
  for (const SparseRow& row : observables_.rows) {
    const uint64_t tag = random_.Next();
    for (const uint32_t column : row) column_tags_[column] ^= tag;
  }
  if (!Offer(ShortestTaggedCycle(side.checks, column_tags_))) OfferKernelBasis();
}

bool WitnessSearch::Offer(const SparseRow& vector) {
  if (FirstOddRow(side_.checks, vector) || !FirstOddRow(observables_, vector)) return false;
  if (const uint32_t weight = WeightOf(side_, vector); weight < weight_) {
    best_ = vector;
    weight_ = weight;
    repeats_ = 0;
    hunt_.reset();
  }
  return true;
}

uint64_t WitnessSearch::TagOf(const SparseRow& vector) const {
  uint64_t tag = 0;
  for (const uint32_t column : vector) tag ^= column_tags_[column];
  return tag;
}

// It also makes the decoder's code, with a variable for each vector of the basis. A qubit has three
// positions there, for x, z and x + z, of which two are 1 unless it is idle.
void WitnessSearch::OfferKernelBasis() {
  has_kernel_ = true;
  are_weights_even_ = !side_.pairs_columns;
  std::vector<Lineral> positions(side_.columns());
  solver::decoder::Screen screen{.constant = 0, .tags = {}, .masks = {UINT64_MAX}};
  Variable variable = 0;
  for (SparseRow& stored : KernelBasis(side_.checks)) {
    // The positions grow as large as the basis, so they get its memory.
    const SparseRow vector = std::move(stored);
    ++variable;
    are_weights_even_ = are_weights_even_ && vector.size() % 2 == 0;
    for (const uint32_t column : vector) positions[column].variables.push_back(variable);
    screen.tags[variable] = TagOf(vector);
    if (best_.empty() || (screen.tags[variable] != 0 && vector.size() < weight_)) Offer(vector);
  }
  const uint32_t qubits = side_.pairs_columns ? side_.columns() / 2 : 0;
  for (uint32_t qubit = 0; qubit < qubits; ++qubit) {
    positions.push_back(solver::SumOf(positions[qubit], positions[qubits + qubit]));
  }
  const solver::Context context({});
  solver::Interruption never(context);
  code_ = solver::decoder::SystematicCode::Of(positions, screen, never);
}

void WitnessSearch::Run(double seconds, uint32_t enough) {
  const double ticks = std::min(seconds, kLongestRunSeconds) * kTicksPerSecond;
  if (weight_ <= enough) return;
  if (!has_kernel_) {
    granted_ += static_cast<solver::Ticks>(ticks);
    if (static_cast<double>(granted_) < EliminationTicks(side_.checks)) return;
    OfferKernelBasis();
  }
  const solver::Ticks start = spent_;
  while (code_ && weight_ > enough && !StopRequested()) {
    const double share = 1 / (1 + static_cast<double>(repeats_) / kRepeatsToHalve);
    if (static_cast<double>(spent_ - start) >= ticks * std::max(share, kLeastShare)) return;
    Step();
  }
}

void WitnessSearch::Step() {
  if (!hunt_)
    hunt_.emplace(*code_, side_.pairs_columns ? 2 * weight_ : weight_, experience_, spent_);
  if (!hunt_->Step(random_, spent_)) return;
  const std::optional<solver::decoder::Word> word = hunt_->TakeWord();
  if (!word) return;
  const SparseRow vector = ToSparse(*word, 0, side_.columns());
  if (WeightOf(side_, vector) < weight_) Offer(vector);
  ++repeats_;
}

}  // namespace xnfkit::distance
