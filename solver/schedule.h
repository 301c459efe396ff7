// Which engine searches next, and for how long. Only counted work decides, so runs repeat exactly.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "solver/core/engine.h"
#include "solver/root/root_formula.h"

namespace xnfkit::solver {

class Schedule {
 public:
  struct Turn {
    Engine& engine;
    Ticks budget;
  };

  // `root` is simplified. Engines are built when their first turn comes.
  Schedule(Context& context, const RootFormula& root, bool incremental);

  Turn Next();
  // Hands what the engine of the last turn found to the other one.
  void Share(const Findings& findings);

  // For every engine, including one that is yet to be built.
  void Assume(std::span<const Lineral> assumptions);
  // For the engines that exist; the others will read the root formula.
  void AddClause(ClauseId id, ClauseView clause);
  void Import(const Findings& findings);

  EngineChoice leading_engine() const;
  Engine* leader() const { return SeatOf(leading_engine()).engine.get(); }
  // The leader's, with the ticks of both engines.
  EngineProgress progress() const;

 private:
  struct Seat {
    std::unique_ptr<Engine> engine;
    // Of the work; 0 while the engine is left out.
    double share = 0;
    // The work done so far, each turn divided by the share at its time. The lowest goes next.
    double virtual_time = 0;
    EngineProgress progress;
  };

  const Seat& SeatOf(EngineChoice engine) const {
    return engine == EngineChoice::kParity ? parity_ : boolean_;
  }
  void Settle(Seat& seat);
  void ConsiderParityEngine();
  void SetShares();
  void Build(Seat& seat);

  Context& context_;
  const RootFormula& root_;
  const bool incremental_;
  std::vector<Lineral> assumptions_;

  Seat parity_;
  Seat boolean_;
  Seat* current_ = nullptr;
  bool parity_fits_ = false;
  // The free variables when the matrix was last found too large.
  size_t free_when_too_large_ = 0;
};

}  // namespace xnfkit::solver
