// Which engine searches next, and for how long. Only counted work decides, so runs repeat exactly.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/specialist.h"
#include "solver/problem/problem_model.h"
#include "solver/schedule/contender.h"
#include "solver/schedule/pricing.h"

namespace xnfkit::solver {

class Schedule {
 public:
  struct Turn {
    Searcher& searcher;
    // The same, or null for a specialist.
    Engine* engine;
    Ticks budget;
  };

  // `problem` is simplified. Engines are built when their first turn comes.
  Schedule(Context& context, const ProblemModel& problem, bool incremental);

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
  // For the engines that exist; the others will read the problem.
  void AddClause(ClauseId id, ClauseView clause);
  void Forget(std::span<const ClauseId> ids);
  void Reorder();
  void Import(const Findings& findings);

  EngineChoice leading_engine() const { return contenders_[leader_].kind; }
  Engine* leader() const { return contenders_[leader_].engine.get(); }
  // Splitting the formula would take the turns from a specialist that is near an answer.
  bool IsBestLeftWhole() const;
  // The leader's, with the ticks of all engines.
  EngineProgress progress() const;

 private:
  void AddParityEngineIfItFits();
  bool Fits(const MatrixSize& size) const;
  void ReviewParityEngine();
  size_t ChooseByCredit() const;
  void SettleLastTurn(bool answered);
  void SetShares();
  Contender* Find(EngineChoice kind, size_t index = 0);
  void Build(Contender& contender);
  Ticks TotalTicks() const;

  Context& context_;
  const ProblemModel& problem_;
  Pricing pricing_{context_, problem_};
  std::vector<std::unique_ptr<Specialist>> specialists_;
  bool incremental_;
  std::vector<Lineral> assumptions_;

  std::vector<Contender> contenders_;
  // Indices into contenders_.
  size_t current_ = 0;
  size_t leader_ = 0;
  MatrixSize matrix_size_;
  // The free variables when the matrix was last found too large, or 0.
  size_t free_when_too_large_ = 0;
  // The formula's size when the matrix was last measured.
  size_t measured_size_ = 0;
  // The work of the engines that were dropped.
  Ticks dropped_ticks_ = 0;

  // The last turn, if it is yet to be settled.
  enum class Basis { kSettled, kCredit, kPrice };
  Basis last_turn_ = Basis::kSettled;
  // What the last turn is charged beyond the engine's own count.
  double surcharge_ = 0;
  // The work up to the last answer.
  Ticks ticks_at_answer_ = 0;
};

}  // namespace xnfkit::solver
