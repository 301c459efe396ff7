// A search procedure over the root formula. Everything here is in inner variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/context.h"

namespace xnfkit::solver {

enum class Outcome {
  kUnknown,
  kSatisfiable,
  // The empty clause has been logged.
  kUnsatisfiable,
  kAssumptionsFail,
};

// A value for each variable; index 0 is unused.
using Assignment = std::vector<bool>;

struct LoggedClause {
  ClauseId id = 0;
  Clause clause;
};

struct FailedAssumptions {
  // Rising indices of assumptions that cannot all hold.
  std::vector<size_t> indices;
  // The logged disjunction of their negations, never deleted.
  ClauseId lemma = 0;
};

// What an engine has learned that others can use. All of it has been logged.
struct Findings {
  std::vector<Lineral> units;
  // The engine does not delete these from the proof.
  std::vector<LoggedClause> short_clauses;
  // The same, of low glue or rank, for other threads.
  std::vector<LoggedClause> long_clauses = {};
};

struct EngineProgress {
  Ticks ticks = 0;
  uint64_t conflicts = 0;
  // Sums over all conflicts: of the decision level, and of the learned clause's distinct levels.
  uint64_t level_sum = 0;
  uint64_t glue_sum = 0;
  size_t free_variables = 0;
  size_t learned_clauses = 0;
};

// Whatever takes turns at the root formula. It copies what it needs from there, and never deletes
// those clauses from the proof.
class Searcher {
 public:
  virtual ~Searcher() = default;

  // Goes on from where the last call stopped, for about `budget` ticks or until the context says
  // to stop. After any outcome but kUnsatisfiable it stays usable.
  virtual Outcome Search(Ticks budget) = 0;
  // What is new since the last call.
  virtual Findings TakeFindings() = 0;
  // After kSatisfiable: values that satisfy the root formula, units included, and the assumptions.
  virtual Assignment Model() const = 0;
};

// A complete search, which also takes assumptions and further clauses.
class Engine : public Searcher {
 public:
  // Replaces the assumptions. They may hold variables that the root formula has gained since.
  virtual void Assume(std::span<const Lineral> assumptions) = 0;

  // A clause or unit that the root formula has gained. A unit may come with the id 0.
  virtual void AddClause(ClauseId id, ClauseView clause) = 0;
  // The root formula has dropped these added clauses, which all later assumptions satisfy. They
  // must not be named in the proof again. `ids` is sorted. May take a pass over the formula.
  virtual void Forget(std::span<const ClauseId> /*ids*/) {}
  // Right after kSatisfiable, for a clause that the model falsifies: a logged clause of fewer of
  // its linerals, which the caller owns.
  virtual std::optional<LoggedClause> Shorten(ClauseId /*id*/, ClauseView /*clause*/) {
    return std::nullopt;
  }
  // The context's first decisions have changed.
  virtual void Reorder() { Forget({}); }
  // What another engine found. It is implied, so it may be ignored, in whole or in part.
  virtual void Import(const Findings& findings) = 0;

  // After kAssumptionsFail.
  virtual const FailedAssumptions& failed_assumptions() const = 0;
  // A lineral worth splitting the search on under the current assumptions, if it has one.
  virtual std::optional<Lineral> SuggestSplit() = 0;
  virtual EngineProgress progress() const = 0;
};

}  // namespace xnfkit::solver
