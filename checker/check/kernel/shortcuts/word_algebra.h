// The algebra (see effect.h) for the variables 1 to 63, with an equation in each machine word.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "formats/clause.h"

namespace xnfkit::check {

// A word stands for the equation "this lineral is false", so 0 always holds and 1 never does.
//
// A step lays out the kept units, the lemma and all hints as the rows of one table. To assume a row
// is to eliminate its highest variable from the rows after it. Each row is therefore reduced by all
// assumptions by the time its turn comes.
class WordAlgebra {
 public:
  using Stored = std::vector<PackedLineral>;
  using Hints = std::span<Stored* const>;

  static bool CanStore(ClauseView clause);
  static Stored Store(ClauseView clause);
  static Clause Restore(const Stored& clause);

  bool Begin(const Stored& lemma, Hints hints);
  Effect Propagate(Hints hints, size_t index);
  void KeepIfUnit(const Stored& clause);
  // Linerals that the kept units make true, and that imply them.
  std::vector<Lineral> KeptUnits() const;

 private:
  // Independent of each other.
  std::vector<PackedLineral> units_;
  std::vector<PackedLineral> storage_;
  // The part of `storage_` that the step uses, aligned and padded to whole vectors.
  std::span<PackedLineral> table_;
  size_t next_row_ = 0;
};

}  // namespace xnfkit::check
