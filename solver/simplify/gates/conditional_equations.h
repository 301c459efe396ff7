// Sets of assignments to at most four atoms, and the linear clauses that such a set satisfies.
#pragma once

#include <cstdint>
#include <vector>

namespace xnfkit::solver {

inline constexpr int kMaxEquationAtoms = 4;

// Bit p stands for the assignment in which atom i has the value of bit i of p.
using PointSet = uint16_t;

constexpr PointSet AllPoints(int atom_count) { return (1U << (1 << atom_count)) - 1; }

// The sum of the atoms in the bit set `atoms`, plus 1 if `negated`.
struct AtomSum {
  uint8_t atoms = 0;
  bool negated = false;

  AtomSum Opposite() const { return {atoms, !negated}; }
  // Among the assignments to four atoms.
  PointSet FalsePoints() const;
};

// "Wherever `condition` is false, `equation` is true."
struct ConditionalEquation {
  AtomSum condition;
  AtomSum equation;

  PointSet FalsePoints() const { return condition.FalsePoints() & equation.FalsePoints(); }
};

// The equations over several atoms that hold in `models` once one atom is fixed.
// Fixing the sum of two atoms as well, which makes an adder's carry linear, saved nothing on miters
// and cost conflicts in parity learning.
std::vector<ConditionalEquation> FindConditionalEquations(PointSet models, int atom_count);

}  // namespace xnfkit::solver
