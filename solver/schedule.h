// Which engine searches next, and for how long. Only counted work decides, so runs repeat exactly.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solver/call_price.h"
#include "solver/core/engine.h"
#include "solver/decoder/decoder.h"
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
  // The engine of the last turn has answered the call.
  void NoteAnswer();
  // Hands what the engine of the last turn found to the others.
  void Share(const Findings& findings);

  // Under Context::many_calls this need not be known at the start.
  void BecomeIncremental() { incremental_ = true; }
  // For every engine, including one that is yet to be built.
  void Assume(std::span<const Lineral> assumptions);
  // For the engines that exist; the others will read the root formula.
  void AddClause(ClauseId id, ClauseView clause);
  void Forget(std::span<const ClauseId> ids);
  void Reorder();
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
    CallPrice price = {};
    // The root formula's variables, and its free ones, at the last turn.
    std::pair<size_t, size_t> seen_variables = {};
  };

  void AddParityEngineIfItFits();
  bool Fits(const MatrixSize& size) const;
  void ReviewParityEngine();
  size_t FormulaSize() const;
  double RebuildCost(const Entry& entry) const;
  void NoteShape(ClauseView clause);
  bool IsHashedCircuit() const;
  const Entry* Cheapest() const;
  bool GoesByPrice() const;
  size_t ChooseByPrice();
  size_t ChooseByCredit() const;
  void SettleLastTurn(bool answered);
  void SetShares();
  Entry* Find(EngineChoice kind, size_t index = 0);
  void Build(Entry& entry);
  Ticks TotalTicks() const;

  Context& context_;
  const RootFormula& root_;
  Decoder decoder_{context_, root_};
  bool incremental_;
  std::vector<Lineral> assumptions_;

  std::vector<Entry> entries_;
  // Indices into entries_.
  size_t current_ = 0;
  size_t leader_ = 0;
  MatrixSize matrix_size_;
  // The free variables when the matrix was last found too large, or 0.
  size_t free_when_too_large_ = 0;
  // FormulaSize() when the matrix was last measured.
  size_t measured_size_ = 0;
  // Under Context::many_calls: the clauses so far, units aside, and those with a sum; and whether
  // there is a sum that the Boolean engine leaves whole.
  size_t clause_count_ = 0;
  size_t clauses_with_sums_ = 0;
  bool has_long_sum_ = false;
  // The work of the engines that were dropped.
  Ticks dropped_ticks_ = 0;

  // The last turn, if it is yet to be settled.
  enum class Basis { kSettled, kCredit, kPrice };
  Basis last_turn_ = Basis::kSettled;
  // What the last turn is charged beyond the engine's own count.
  double surcharge_ = 0;
  // The work up to the last answer, and how much more goes by price.
  Ticks ticks_at_answer_ = 0;
  double patience_ = 0;
};

}  // namespace xnfkit::solver
