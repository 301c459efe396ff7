// Lowers the upper bound of one side: a shortest cycle first, and then information-set decoding.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/codes/code.h"
#include "solver/core/random.h"
#include "solver/search/decoder/hunt.h"

namespace xnfkit::distance {

class WitnessSearch {
 public:
  // `side` must outlive this. Exactly its logical operators must flip one of `observables`.
  WitnessSearch(const CodeSide& side, SparseMatrix observables, uint64_t seed);
  WitnessSearch(const WitnessSearch&) = delete;
  WitnessSearch& operator=(const WitnessSearch&) = delete;

  // Empty only if the side has no logical operator.
  const SparseRow& best() const { return best_; }
  uint32_t weight() const { return weight_; }
  // Whether all that passes the checks has even weight. False until that is known.
  bool are_weights_even() const { return are_weights_even_; }

  // Keeps the vector if it is lighter. False if it is no logical operator.
  bool Offer(const SparseRow& vector);
  // For about so long, or less if the best weight keeps turning up. It ends at the first gain that
  // reaches `enough`, and when a stop is requested.
  void Run(double seconds, uint32_t enough);

 private:
  void OfferKernelBasis();
  uint64_t TagOf(const SparseRow& vector) const;
  void Step();

  const CodeSide& side_;
  const SparseMatrix observables_;
  solver::Random random_;
  // A vector whose columns' tags do not cancel flips an observable, and nearly always conversely.
  std::vector<uint64_t> column_tags_;
  SparseRow best_;
  uint32_t weight_ = UINT32_MAX;
  // The rounds that have met this weight.
  uint64_t repeats_ = 0;

  solver::Ticks granted_ = 0;
  solver::Ticks spent_ = 0;
  bool has_kernel_ = false;
  bool are_weights_even_ = false;
  // Absent if it is too large.
  std::optional<solver::decoder::SystematicCode> code_;
  solver::decoder::Hunt::Experience experience_;
  std::optional<solver::decoder::Hunt> hunt_;
};

}  // namespace xnfkit::distance
