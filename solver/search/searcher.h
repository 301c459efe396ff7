// Whatever takes turns at the problem. Everything here is in inner variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "formats/clause.h"
#include "solver/core/results.h"
#include "solver/core/ticks.h"

namespace xnfkit::solver {

// What a searcher tells the schedule about the current call.
struct Outlook {
  static constexpr double kCannotKnow = std::numeric_limits<double>::infinity();
  // The prior of a method that helps on few problems, or has yet to see whether it applies.
  static constexpr double kLongShot = 1.0 / 16;

  // How likely its method is to be the best, before any estimate: 1 for a general one, and 0 if it
  // wants no turn.
  double prior = 1;
  // What its next turn takes at least, since it has something to build first.
  Ticks setup = 0;
  // The ticks that an answer will still take: no fewer than the first, and likely about the second.
  // They are equal if it is sure.
  double least = 0;
  double likely = kCannotKnow;
  // It reads the problem's limits, and so does not wait for their counters.
  bool knows_limits = false;
  // It sees the whole problem, and of a kind on which those that need counters seldom win.
  bool outdoes_counters = false;

  bool is_open_ended() const { return likely == kCannotKnow; }
  bool is_sure() const { return least == likely && !is_open_ended(); }
};

// An estimate that is good enough to show to people.
struct Forecast {
  double share_done = 0;
  double ticks_left = 0;
};

struct SearchProgress {
  Ticks ticks = 0;
  uint64_t conflicts = 0;
  // Sums over all conflicts: of the decision level, and of the learned clause's distinct levels.
  uint64_t level_sum = 0;
  uint64_t glue_sum = 0;
  size_t free_variables = 0;
  size_t learned_clauses = 0;
  std::optional<Forecast> forecast = std::nullopt;
};

// It copies what it needs from the problem, and never deletes those clauses from the proof.
class Searcher {
 public:
  virtual ~Searcher() = default;

  // For people.
  virtual std::string_view name() const = 0;
  // Before each turn of any searcher, with the problem simplified. It must be cheap.
  virtual Outlook Assess() = 0;
  // Also while it searches.
  virtual SearchProgress progress() const = 0;

  // Goes on from where the last call stopped, for about `budget` ticks or until the context says
  // to stop. After any outcome but kUnsatisfiable it stays usable.
  virtual Outcome Search(Ticks budget) = 0;
  // After kSatisfiable: values that satisfy the problem, units included, and the assumptions.
  virtual Assignment Model() const = 0;
  // After kAssumptionsFail.
  virtual const FailedAssumptions& failed_assumptions() const = 0;

  // Replaces the assumptions. They may hold variables that the problem has gained since.
  virtual void Assume(std::span<const Lineral> assumptions) = 0;
  // A clause or unit from the problem's log. A unit may come with the id 0.
  virtual void AddClause(ClauseId id, ClauseView clause) = 0;
  // The problem has dropped these added clauses, which all later assumptions satisfy. They must not
  // be named in the proof again. `ids` is sorted. May take a pass over the formula.
  virtual void Forget(std::span<const ClauseId> ids) = 0;
  // The context's first decisions or preferences have changed.
  virtual void Reorder() { Forget({}); }

  // What is new since the last call.
  virtual Findings TakeFindings() { return {}; }
  // What another searcher found. It is implied, so it may be ignored, in whole or in part.
  virtual void Import(const Findings& /*findings*/) {}
  // Right after kSatisfiable, for a clause that the model falsifies: a logged clause of fewer of
  // its linerals, which the caller owns.
  virtual std::optional<LoggedClause> Shorten(ClauseId /*id*/, ClauseView /*clause*/) {
    return std::nullopt;
  }
  // A lineral worth splitting the search on under the current assumptions, if it has one.
  virtual std::optional<Lineral> SuggestSplit() { return std::nullopt; }
  // Whether two halves of its search take about as long as the whole, so that threads should split
  // it. One that lives on what it has learned loses much by that.
  virtual bool SplitsWell() const { return false; }
};

}  // namespace xnfkit::solver
