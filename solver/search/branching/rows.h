// The parities and clauses that speak only of a count's terms, which is all that branch and bound
// sees of the problem. Atoms here are indices into `linerals`, and start at 0.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/atom_table.h"
#include "solver/core/interruption.h"
#include "solver/core/literal.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::branching {

using RowIndex = uint32_t;

struct Row {
  enum class Kind : uint8_t {
    kParity,
    // A parity that shares no atom with another cut, and only serves as a bound.
    kCut,
    // The parity that gives a sum its value. The sum is its last literal.
    kSum,
    kClause,
    // A clause that has a sum.
    kSumClause,
    // Only in a tree's log: the two sides of a definition, which is the row's id.
    kWithin,
    kAbove,
  };

  bool is_clause() const { return kind == Kind::kClause || kind == Kind::kSumClause; }

  Kind kind = Kind::kParity;
  // Of distinct atoms. Those of a parity are positive.
  std::vector<Literal> literals;
  bool is_odd = false;
  // For a clause, the one that it follows from with the units.
  ClauseId source = 0;
  // Its own lemma, once a tree has needed one.
  ClauseId id = 0;
};

// A clause of sums, such as "some observable is flipped", in which each literal has its own cuts.
struct CutCases {
  RowIndex clause = 0;
  // By literal. These end in its sum, and without that are odd if the literal is true.
  std::vector<std::vector<Row>> cuts;
};

class Rows {
 public:
  explicit Rows(Variable variable_count) : table_(variable_count) {}

  size_t searched_atoms() const { return weights.size(); }
  LineralView LineralOf(Literal literal) const {
    const Lineral& atom = linerals[AtomOf(literal)];
    return {atom.variables, atom.negated != IsNegated(literal)};
  }
  Literal AddAtom(LineralView lineral);
  // A sum is found under the number that it had when it was added.
  std::optional<Literal> Find(LineralView lineral) const;
  std::optional<Literal> FindSearched(LineralView lineral) const {
    const std::optional<Literal> literal = Find(lineral);
    return literal && AtomOf(*literal) < searched_atoms() ? literal : std::nullopt;
  }

  // No two have the same variables. First the terms; then the assumptions that are no terms, with
  // the weight 0; and last the *sums*, which clauses hold and the other atoms determine.
  std::vector<Lineral> linerals;
  std::vector<Weight> weights;
  // The first ones are those of the sums, in order.
  std::vector<Row> list;
  std::optional<CutCases> cut_cases;
  // No clause is left out but those of the solver's own counters.
  bool are_complete = true;

 private:
  AtomTable table_;
  // By the table's atom: the literal that it equals.
  FlatHashMap<Atom, Literal> literals_;
};

// Eliminates the other variables from the stated parities, as far as a budget allows. That turns
// chains of short parities back into the long ones that they spell. Nothing if it is interrupted.
std::optional<Rows> FindRows(const ProblemModel& problem, const VariableMap& variables,
                             const Count& count, std::span<const Lineral> assumed,
                             Interruption& interruption);

// Adds cuts, or else cases of cuts, if there are more than the parities give away by themselves.
// Returns how many.
size_t AddDisjointCuts(Rows& rows, Interruption& interruption);

}  // namespace xnfkit::solver::branching
