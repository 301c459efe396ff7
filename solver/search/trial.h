// For a searcher that has to look at the problem before it knows whether its method applies, and
// again after each change.
#pragma once

#include <algorithm>

#include "solver/search/searcher.h"

namespace xnfkit::solver {

class Trial {
 public:
  // Each look in vain doubles what it saves up for the next, so all of them cost ever less.
  Outlook Before(Ticks price) const {
    return {.prior = has_applied_ ? 1 : Outlook::kLongShot, .setup = (price + 1) << failures_};
  }
  void NoteResult(bool applies) {
    constexpr int kMaxDoublings = 16;
    has_applied_ = applies;
    failures_ = applies ? 0 : std::min(failures_ + 1, kMaxDoublings);
  }

 private:
  bool has_applied_ = false;
  int failures_ = 0;
};

}  // namespace xnfkit::solver
