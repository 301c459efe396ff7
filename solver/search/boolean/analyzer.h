// Conflict analysis: walks the implication graph back to a clause, and lists the hints for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/search/boolean/database.h"
#include "solver/search/boolean/propagator.h"

namespace xnfkit::solver::boolean {

struct Lemma {
  std::vector<Literal> literals;
  // Empty when no proof is written.
  std::vector<ClauseId> hints;
  // The number of levels among the literals, less one.
  uint32_t glue = 0;
};

class Analyzer {
 public:
  Analyzer(Database& database, Propagator& propagator)
      : database_(database), trail_(database.trail), propagator_(propagator) {}

  // The minimised first-UIP clause: the asserted literal, then one of the next highest level.
  const Lemma& Analyze(Reason conflict);
  // The atoms that the last Analyze resolved on, or had in its clause or in their reasons.
  const std::vector<Atom>& involved() const { return involved_; }

  // The literals of a falsified clause that level 0 and the other literals do not make false.
  const Lemma& Shorten(Literals clause, ClauseId id);

  // The negations of the decisions that falsify `conflict`.
  const Lemma& BlameConflict(Reason conflict);
  // `implied`, then the negations of the decisions that make it true.
  const Lemma& BlameLiteral(Literal implied);

 private:
  enum class Mark : uint8_t { kNone, kInClause, kImplied, kNotImplied };
  struct Frame {
    Reason reason;
    const Literal* next;
    const Literal* end;
  };

  void Begin();
  void SetMark(Atom atom, Mark mark);
  void ClearMarks();
  void AddHint(Reason reason);
  void NoteUse(Reason reason);
  uint32_t CountLevels(Literals literals);
  void FindFirstUip(Reason conflict);
  bool IsImplied(Atom atom, uint32_t depth);
  bool IsKnownOrImplied(Atom atom, uint32_t depth);
  void Minimize();
  void InvolveReasons();
  template <typename Expand>
  void HintInOrder(Reason start, Expand expand);
  void HintImplied(Atom removed);
  void CollectDecisions(Reason start);

  Database& database_;
  const Trail& trail_;
  Propagator& propagator_;
  Lemma lemma_;
  bool wants_hints_ = false;
  std::vector<Mark> marks_;
  std::vector<Atom> marked_;
  std::vector<Atom> involved_;
  std::vector<Reason> resolved_;
  // Literals that minimisation took out of the clause.
  std::vector<Literal> removed_;
  std::vector<Frame> stack_;
  // By level: equals `stamp_` if the last CountLevels met the level.
  std::vector<uint64_t> level_stamps_;
  uint64_t stamp_ = 0;
};

}  // namespace xnfkit::solver::boolean
