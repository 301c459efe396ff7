// Numbers linerals, up to their sign, so that clauses can be treated as plain clauses over atoms.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"
#include "solver/core/literal.h"
#include "solver/core/sequences.h"

namespace xnfkit::solver {

class AtomTable {
 public:
  // Each of these variables is the atom of its own number.
  explicit AtomTable(Variable variable_count = 0);

  Atom size() const { return Atom{static_cast<uint32_t>(linerals_.size())}; }
  // Valid until an atom is added.
  LineralView LineralOf(Literal literal) const {
    return {linerals_[AtomOf(literal)], IsNegated(literal)};
  }
  bool IsVariable(Atom atom) const { return linerals_[atom].size() == 1; }

  // A new atom, which Find does not know yet.
  Atom Add(std::span<const Variable> variables);
  // Has Find give `literal` for the sum of these variables. Single variables come in rising order,
  // without gaps.
  void Name(std::span<const Variable> variables, Literal literal);
  Variable named_variables() const { return static_cast<Variable>(by_variable_.size() - 1); }

  Literal Find(Variable named) const {
    return named <= own_numbers_ ? LiteralOf(Atom{named}) : by_variable_[named];
  }
  std::optional<Literal> Find(LineralView lineral) const;
  // Adds and names a sum that is new.
  Literal Intern(LineralView lineral) {
    return lineral.variables.size() == 1 ? NotIf(Find(lineral.variables[0]), lineral.negated)
                                         : InternSum(lineral);
  }

 private:
  // These let a span look up a vector.
  struct SumHash {
    using is_transparent = void;
    size_t operator()(std::span<const Variable> variables) const;
  };
  struct SumEqual {
    using is_transparent = void;
    bool operator()(std::span<const Variable> left, std::span<const Variable> right) const;
  };

  Literal InternSum(LineralView lineral);

  Sequences<Variable> linerals_;
  std::vector<Literal> by_variable_ = {kFalseLiteral};
  // Up to this, each variable is the atom of its own number, which spares a cache miss.
  Variable own_numbers_ = 0;
  FlatHashMap<std::vector<Variable>, Literal, SumHash, SumEqual> by_sum_;
};

}  // namespace xnfkit::solver
