#include "solver/distance/side_search.h"

#include <set>
#include <string_view>

#include "common/log.h"
#include "solver/distance/observables.h"

namespace xnfkit::distance {
namespace {

constexpr solver::Ticks kQuickEffort = 3'000'000;
constexpr solver::Ticks kCarefulEffort = 60'000'000;

// Branching on a violated check pays while a check has few qubits, outright or for its code.
QubitEncoding EncodingFor(const CodeSide& side) {
  constexpr size_t kSparseWeight = 16;
  constexpr size_t kSparseFraction = 3;
  size_t weights = 0;
  for (const SparseRow& row : side.checks.rows) weights += WeightOf(side, row);
  const size_t most = std::min<size_t>(kSparseWeight, side.columns() / 2 / kSparseFraction);
  return weights <= most * side.checks.rows.size() ? QubitEncoding::kLetters : QubitEncoding::kSums;
}

absl::Status NoDistance(const Code& code) {
  std::string_view cause = "the code has no logical qubit, and so no distance";
  if (code.kind == CodeKind::kClassical) {
    cause = "only the zero word passes these checks, so the code has no distance";
  } else if (code.kind == CodeKind::kObservables) {
    cause = "no undetected error flips an observable, so there is no distance";
  }
  return MalformedError(code.files.front().name, cause);
}

}  // namespace

absl::StatusOr<std::unique_ptr<SideSearch>> SideSearch::Create(const Code& code,
                                                               const CodeSide& side,
                                                               uint64_t seed) {
  std::unique_ptr<SideSearch> search(new SideSearch(side));
  if (side.stabilizers) {
    search->logicals_ = LogicalBasis(side);
    if (search->logicals_.empty()) return NoDistance(code);
    search->SetObservables(kQuickEffort);
  }
  search->witnesses_.emplace(side, search->observables(), seed);
  if (search->witnesses_->best().empty()) return NoDistance(code);
  return search;
}

const SparseMatrix& SideSearch::observables() const {
  return evidence_ ? evidence_->observables : *side_.observables;
}

void SideSearch::SetObservables(solver::Ticks effort) {
  evidence_ = EvidenceFor(side_, ChooseObservables(*side_.stabilizers, logicals_, effort));
  std::set<uint32_t> columns;
  for (const SparseRow& row : observables().rows) columns.insert(row.begin(), row.end());
  LogVerbose("{}: {} observables on {} columns", side_.name, logicals_.size(), columns.size());
}

void SideSearch::RefineObservables() {
  if (evidence_ && !std::exchange(is_refined_, true)) SetObservables(kCarefulEffort);
}

Claim SideSearch::ClaimOf(uint32_t lower) const {
  Claim claim{.lower = lower, .evidence = evidence_};
  if (side_.pairs_columns) claim.encoding = EncodingFor(side_);
  PutWitness(claim);
  return claim;
}

void SideSearch::PutWitness(Claim& claim) const {
  claim.witness = witnesses_->best();
  if (claim.evidence) claim.evidence->separator = *FirstOddRow(observables(), claim.witness);
}

}  // namespace xnfkit::distance
