// A generated formula, and the small operations from which generators are built.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "common/output.h"
#include "formats/clause.h"
#include "formats/formula.h"
#include "formats/model.h"
#include "formats/weights.h"
#include "fuzz/generators/random.h"
#include "fuzz/generators/written_system.h"

namespace xnfkit::fuzz {

// Hard clauses are marked by the least top weight or by the largest, are absent, or start with h.
enum class WcnfDialect { kTop, kLargestTop, kAllSoft, kNoHeader };

struct Instance {
  bool has_weights() const { return !bounds.empty() || objective.has_value(); }

  Variable variable_count = 0;
  ClauseList clauses;
  // Set only where the construction proves it.
  Verdict answer = Verdict::kUnknown;
  // Prefer CryptoMiniSat's x lines to one-lineral clauses when writing.
  bool x_lines = false;
  // The variables of a "c p show" line, rising; there is no such line if this is empty.
  std::vector<Variable> shown = {};
  // If there is one, it is what solvers get, and `clauses` only say what its models are.
  std::optional<WrittenSystem> system = std::nullopt;
  std::vector<Bound> bounds = {};
  std::optional<Objective> objective = std::nullopt;
  WcnfDialect dialect = WcnfDialect::kTop;
  // Some of its clauses were written as a counter.
  bool has_counter = false;
  // They are not in the file, and reach xnf-solve by --assume. `answer` is under them.
  std::vector<Lineral> assumptions = {};
};

// With a clause for each assignment that is no model.
Instance InstanceOf(WrittenSystem system);
Instance InstanceOf(Formula formula);

// Indexed by variable; entry 0 is unused.
using Assignment = std::vector<bool>;

bool Holds(LineralView lineral, const Assignment& assignment);
bool Holds(ClauseView clause, const Assignment& assignment);
bool Holds(const ClauseList& clauses, const Assignment& assignment);
bool Holds(const Bound& bound, const Assignment& assignment);
Weight CostOf(const Objective& objective, const Assignment& assignment);

inline Lineral Constant(bool value) { return {{}, value}; }
inline Lineral Literal(Variable variable, bool negated = false) { return {{variable}, negated}; }
Lineral operator^(const Lineral& left, const Lineral& right);
Lineral operator!(Lineral lineral);
Clause ClauseOf(const std::vector<Lineral>& linerals);
std::vector<Lineral> LineralsOf(ClauseView clause);

// Clauses in a form that is easy to change.
using EditableClauses = std::vector<std::vector<Lineral>>;
EditableClauses Editable(const ClauseList& clauses);
ClauseList Packed(const EditableClauses& clauses);
// Rising.
std::vector<Variable> OccurringVariables(const ClauseList& clauses);
// Its clauses, and as further ones the linerals of each bound, soft clause and assumption.
ClauseList Mentions(const Instance& instance);
// Changes each lineral of the bounds, soft clauses and assumptions.
void EditOutsideClauses(Instance& instance, const std::function<void(Lineral&)>& edit);

Assignment RandomAssignment(Variable variable_count, Random& random);
// `count` different variables from 1 to `variable_count`, or all if there are fewer; rising.
std::vector<Variable> RandomVariables(uint64_t count, Variable variable_count, Random& random);
// Each variable with probability one half, but at least one.
Lineral RandomDenseLineral(Variable variable_count, Random& random);
Lineral RandomSparseLineral(uint64_t terms, Variable variable_count, Random& random);

// The 2^(k-1) plain clauses that say that a lineral of k >= 1 variables is true.
void AddXorAsClauses(LineralView lineral, ClauseList& clauses);
void AddExactlyOne(std::span<const Variable> variables, ClauseList& clauses);
void ShuffleClauses(ClauseList& clauses, Random& random);

// Whether every lineral is a literal, apart from one-lineral clauses if `allow_xors`.
bool IsClausal(const ClauseList& clauses, bool allow_xors);
// As "p cnf", with x lines if the instance asks for them, where that is possible; else as "p xnf".
// With bounds or an objective, as KNF or WCNF.
void WriteInstance(const Instance& instance, Output& output);

}  // namespace xnfkit::fuzz
