// What the parts of the solver hand each other: verdicts, values, and clauses that the proof knows.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "formats/clause.h"
#include "formats/weights.h"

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

inline bool Holds(LineralView lineral, const Assignment& values) {
  bool value = lineral.negated;
  for (const Variable variable : lineral.variables) value ^= values[variable];
  return value;
}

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

// The count that is minimised is at least `least`, under the assumptions of the call.
struct CountFloor {
  Weight least = 0;
  // These are in the user's variables, and 0 while `least` is. The variable is defined as "the
  // count is less", and the lemma says that it or an assumption is false.
  Variable variable = 0;
  ClauseId definition = 0;
  ClauseId lemma = 0;
};

// What a searcher has learned that others can use. All of it has been logged.
struct Findings {
  std::vector<Lineral> units;
  // The searcher does not delete these from the proof.
  std::vector<LoggedClause> short_clauses;
  // The same, of low glue or rank, for other threads.
  std::vector<LoggedClause> long_clauses = {};
  std::optional<CountFloor> floor = std::nullopt;
};

}  // namespace xnfkit::solver
