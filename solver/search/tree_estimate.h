// What a search by conflicts has still to do, from the share of its tree that it has closed.
//
// A decision gives half of what is open on its level to the next one, and a conflict closes what is
// open on its own. A search that backtracks level by level so reaches 1 with its last conflict, and
// its pace foretells that to within a small factor. One that restarts closes the same ground again:
// a slow pace still shows that it is far from the end, but a quick one promises nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/search/searcher.h"

namespace xnfkit::solver {

class TreeEstimate {
 public:
  // Begins a new tree. All times are by the searcher's own count.
  void Start(Ticks now);

  // Levels count from the top of the tree, which lies below any assumptions.
  void NoteConflict(uint32_t level, Ticks now);
  void Backtrack(uint32_t level);

  // For a search that restarts, and for one that keeps to its tree.
  Outlook LowerBound(Ticks now) const;
  Outlook Range(Ticks now) const;
  // Only while the whole pace and the recent one agree.
  std::optional<Forecast> forecast(Ticks now) const;

 private:
  struct Level {
    double size = 1;
    // Without what deeper levels have yet to hand up.
    double closed = 0;

    double Open() const { return size - closed; }
  };
  struct Sample {
    Ticks ticks = 0;
    double closed = 0;
  };

  double TicksLeftAtPaceSince(Sample sample, Ticks now) const;

  std::vector<Level> levels_ = {Level()};
  double closed_ = 0;
  Sample start_;
  // The recent pace is that since the older, which lies a half to three quarters of the way back.
  Sample older_;
  Sample newer_;
};

}  // namespace xnfkit::solver
