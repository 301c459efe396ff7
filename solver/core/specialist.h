// A method for one kind of formula, which takes turns beside the engines and sets its own share.
// It serves a fixed formula without assumptions, and gets no more turns once that changes.
#pragma once

#include "solver/core/engine.h"

namespace xnfkit::solver {

class Specialist : public Searcher {
 public:
  // What it is owed when the engines have done this much; 0 if it wants no turn.
  virtual Ticks Claim(Ticks others) const = 0;
  // Whether it expects to answer within seconds, so that splitting the formula would be a loss.
  virtual bool IsNearAnAnswer() const = 0;
};

}  // namespace xnfkit::solver
