// How to divide the work between engines, judged by the lemmas that each has been learning.
#pragma once

#include <optional>

#include "solver/core/engine.h"
#include "solver/search/parity/parity_engine.h"

namespace xnfkit::solver {

// An engine's recent averages. What is remembered is about the later half of its work.
class RecentWork {
 public:
  // Returns the ticks since the last call.
  Ticks Update(const EngineProgress& now);

  // Whether there have been enough conflicts for the averages to mean something.
  bool IsTelling() const;
  double Glue() const { return glue_ / conflicts_; }
  double Level() const { return level_ / conflicts_; }
  double TicksPerConflict() const { return ticks_ / conflicts_; }

 private:
  EngineProgress last_;
  double ticks_ = 0;
  double conflicts_ = 0;
  double glue_ = 0;
  double level_ = 0;
};

// Enough for the parity engine's share to have no bound.
bool HasManySums(const MatrixSize& size);

// Of the parity engine's work, the share that goes to CSIDS rather than to scored decisions.
double CsidsShare(const RecentWork& scored, const RecentWork& csids);

// Of all work. `parity` is the parity engine's leading search, which goes by `order`. `size` sets
// the share until the averages can, and bounds it afterwards.
double BooleanShare(const RecentWork& parity, DecisionOrder order, const RecentWork& boolean,
                    const MatrixSize& size);

}  // namespace xnfkit::solver
