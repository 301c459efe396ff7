// How a long loop learns that it is to stop: it reports its work, and the context is asked whenever
// enough has added up. A pass with a budget also stops when that is spent.
#pragma once

#include <limits>

#include "solver/core/context.h"

namespace xnfkit::solver {

class Interruption {
 public:
  static constexpr Ticks kNoBudget = std::numeric_limits<Ticks>::max();
  // For the loops that copy clauses, and have no finer measure.
  static constexpr Ticks kClause = 1000;

  explicit Interruption(const Context& context, Ticks budget = kNoBudget)
      : Interruption(context, budget, kTicksBetweenPolls) {}
  // For a loop that later goes on where it stopped, so that tests can stop it at every step. Such
  // loops count the words that they touch.
  static Interruption OfResumable(const Context& context) {
    return {context, kNoBudget, static_cast<Ticks>(context.options.root_poll_interval)};
  }

  // Whether to stop, given the work since the last call. A yes is remembered. Some work always
  // comes before it, so a loop that is interrupted at every chance still ends.
  bool After(Ticks work) {
    spent_ += work + 1;
    if (!happened_ && spent_ - last_poll_ >= interval_) {
      last_poll_ = spent_;
      happened_ = context_.Interrupted();
    }
    return happened_ || spent_ > budget_;
  }
  Ticks spent() const { return spent_; }
  // False if the budget alone has ended the loop.
  bool happened() const { return happened_; }

 private:
  static constexpr Ticks kTicksBetweenPolls = 300'000;

  Interruption(const Context& context, Ticks budget, Ticks interval)
      : context_(context), budget_(budget), interval_(interval) {}

  const Context& context_;
  const Ticks budget_;
  const Ticks interval_;
  Ticks spent_ = 0;
  Ticks last_poll_ = 0;
  bool happened_ = false;
};

}  // namespace xnfkit::solver
