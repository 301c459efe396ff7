// Lets a long loop ask about interruptions by the work it has done rather than on every round.
#pragma once

#include <cstddef>

#include "solver/core/context.h"

namespace xnfkit::solver {

class WorkMeter {
 public:
  explicit WorkMeter(const Context& context) : context_(context) {}

  // `work` is about the number of words touched. Some work always comes before the first true, so
  // a loop that is interrupted at every chance still ends.
  bool InterruptedAfter(size_t work) {
    work_ += work + 1;
    if (work_ < static_cast<size_t>(context_.options.root_poll_interval)) return false;
    work_ = 0;
    return context_.Interrupted();
  }

 private:
  const Context& context_;
  size_t work_ = 0;
};

}  // namespace xnfkit::solver
