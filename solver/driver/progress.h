// How a search is getting on.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "solver/search/searcher.h"

namespace xnfkit::solver {

struct Progress {
  // Of all searchers.
  Ticks ticks = 0;
  uint64_t conflicts = 0;
  // The searcher that gets most of the work, or empty before the search. Its forecast allows for
  // the turns of the others.
  std::string_view leader = {};
  SearchProgress search = {};
};

// Turns the ticks of a forecast into seconds, at the pace since it first saw the search work.
class ProgressClock {
 public:
  std::optional<double> SecondsLeft(const Progress& progress, double now) {
    if (start_ticks_ == 0 || progress.ticks < start_ticks_) {
      start_seconds_ = now;
      start_ticks_ = progress.ticks;
    }
    if (!progress.search.forecast || progress.ticks == start_ticks_) return std::nullopt;
    return progress.search.forecast->ticks_left * (now - start_seconds_) /
           static_cast<double>(progress.ticks - start_ticks_);
  }

 private:
  double start_seconds_ = 0;
  Ticks start_ticks_ = 0;
};

}  // namespace xnfkit::solver
