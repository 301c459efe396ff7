// Every solver defines its own fresh variables, all from the same number on. In one proof, those of
// each series must be new.
#pragma once

#include "formats/proof.h"

namespace xnfkit::solver {

// Moves a series' fresh variables above those of all earlier series. That keeps their order, so
// linerals stay sorted.
class FreshRenamer {
 public:
  // The variables above `last_shared` are fresh.
  explicit FreshRenamer(Variable last_shared)
      : last_shared_(last_shared), last_used_(last_shared) {}

  void BeginSeries() { shift_ = last_used_ - last_shared_; }
  // Unpacks the step if it has a fresh variable. False if the numbers run out.
  bool Rename(ProofStep& step);

 private:
  Variable last_shared_;
  Variable last_used_;
  Variable shift_ = 0;
  Lineral lineral_;
  Clause renamed_;
};

}  // namespace xnfkit::solver
