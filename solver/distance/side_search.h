// The untrusted work on one side: its observables, its lightest logical operator so far, and the
// claims that they make.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "formats/codes/claim.h"
#include "solver/distance/algebra.h"
#include "solver/distance/witness_search.h"

namespace xnfkit::distance {

class SideSearch {
 public:
  // An error, which says why, if the side has no logical operator. `side` must outlive it.
  static absl::StatusOr<std::unique_ptr<SideSearch>> Create(const Code& code, const CodeSide& side,
                                                            uint64_t seed);

  // For a side with stabilisers, how many logical operators are independent.
  size_t logical_count() const { return logicals_.size(); }
  WitnessSearch& witnesses() { return *witnesses_; }
  const WitnessSearch& witnesses() const { return *witnesses_; }

  // With the best witness, and no name for its proof.
  Claim ClaimOf(uint32_t lower) const;
  // Gives any claim about the side that witness.
  void PutWitness(Claim& claim) const;
  // Takes more care over the observables, for long rungs. They are then the same in every run.
  void RefineObservables();

 private:
  explicit SideSearch(const CodeSide& side) : side_(side) {}

  void SetObservables(solver::Ticks effort);
  const SparseMatrix& observables() const;

  const CodeSide& side_;
  std::vector<BitRow> logicals_;
  std::optional<ClaimEvidence> evidence_;
  bool is_refined_ = false;
  std::optional<WitnessSearch> witnesses_;
};

}  // namespace xnfkit::distance
