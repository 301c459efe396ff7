// An engine as the schedule sees it: how it has been doing, and what it is owed.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "solver/core/engine.h"
#include "solver/schedule/effort.h"

namespace xnfkit::solver {

// What an engine has lately spent for each call that it answered.
class CallPrice {
 public:
  void NoteTurn(double ticks, bool answered) {
    total_ticks_ += ticks;
    ticks_ += ticks;
    if (!answered) return;
    ticks_ *= kKept;
    answers_ = kKept * (answers_ + 1);
  }

  bool is_known() const { return answers_ > 0; }
  double total_ticks() const { return total_ticks_; }
  double TicksPerAnswer() const { return ticks_ / answers_; }

 private:
  // Remembers about fifty answers.
  static constexpr double kKept = 0.98;

  double total_ticks_ = 0;
  double ticks_ = 0;
  double answers_ = 0;
};

struct Contender {
  EngineChoice kind;
  // For the parity engine, which can contend once with each of two orders.
  DecisionOrder order;
  std::unique_ptr<Engine> engine = nullptr;
  RecentWork recent = {};
  // Of the work.
  double share = 0;
  // Its share of all work so far, less what it has done. The largest credit goes next.
  double credit = 0;
  CallPrice price = {};
  // The problem's variables, and its free ones, at the last turn.
  std::pair<size_t, size_t> seen_variables = {};
};

}  // namespace xnfkit::solver
