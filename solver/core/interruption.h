// Lets a long loop ask about interruptions by the work it has done rather than on every round.
#pragma once

#include <cstddef>

#include "solver/core/context.h"

namespace xnfkit::solver {

class Interruption {
 public:
  explicit Interruption(const Context& context) : context_(context) {}

  // `work` is about the number of words touched since the last call. A yes is remembered. Some work
  // always comes before it, so a loop that is interrupted at every chance still ends.
  bool After(size_t work) {
    work_ += work + 1;
    if (!happened_ && work_ >= static_cast<size_t>(context_.options.root_poll_interval)) {
      work_ = 0;
      happened_ = context_.Interrupted();
    }
    return happened_;
  }
  // For loops that copy clauses, and start afresh when interrupted. They ask every 256 clauses,
  // whatever the options say, so that a small formula is always copied whole.
  bool AfterClause() {
    constexpr size_t kClausesBetweenPolls = 256;
    if (!happened_ && ++clauses_ % kClausesBetweenPolls == 0) happened_ = context_.Interrupted();
    return happened_;
  }
  bool happened() const { return happened_; }

 private:
  const Context& context_;
  size_t work_ = 0;
  size_t clauses_ = 0;
  bool happened_ = false;
};

}  // namespace xnfkit::solver
