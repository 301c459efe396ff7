// Which engine searches next, and for how long. Only counted work decides, so runs repeat exactly.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/engine.h"
#include "solver/effort.h"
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

  // Nothing if the context interrupted the building of an engine.
  std::optional<Turn> Next();
  // Hands what the engine of the last turn found to the others.
  void Share(const Findings& findings);

  // For every engine, including one that is yet to be built.
  void Assume(std::span<const Lineral> assumptions);
  // For the engines that exist; the others will read the root formula.
  void AddClause(ClauseId id, ClauseView clause);
  void Import(const Findings& findings);

  EngineChoice leading_engine() const { return entries_[leader_].kind; }
  Engine* leader() const { return entries_[leader_].engine.get(); }
  // The leader's, with the ticks of all engines.
  EngineProgress progress() const;

 private:
  struct Entry {
    EngineChoice kind;
    // For the parity engine, which can have a entry for each of two orders.
    DecisionOrder order;
    std::unique_ptr<Engine> engine = nullptr;
    RecentWork recent = {};
    // Of the work.
    double share = 0;
    // Its share of all work so far, less what it has done. The largest credit goes next.
    double credit = 0;
  };

  void AddParityEngineIfItFits();
  void SettleLastTurn();
  void SetShares();
  Entry* Find(EngineChoice kind, size_t index = 0);
  void Build(Entry& entry);
  Ticks TotalTicks() const;

  Context& context_;
  const RootFormula& root_;
  const bool incremental_;
  std::vector<Lineral> assumptions_;

  std::vector<Entry> entries_;
  // Indices into entries_.
  size_t current_ = 0;
  size_t leader_ = 0;
  MatrixSize matrix_size_;
  // The free variables when the matrix was last found too large, or 0.
  size_t free_when_too_large_ = 0;
};

}  // namespace xnfkit::solver
