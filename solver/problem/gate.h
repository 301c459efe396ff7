// The one notion of a gate: clauses that give outputs as a function of inputs. A sum needs no entry
// here. It is a unit of the problem, and any of its variables can be its output.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "solver/core/atom_table.h"
#include "solver/core/bit_row.h"
#include "solver/problem/clause_store.h"

namespace xnfkit::solver {

// The inputs and outputs of a table together.
inline constexpr uint32_t kMaxTableAtoms = 10;

// Bit p is the value where input i has the value of bit i of p.
using TruthTable = BitRow;

// A product y = a·b is written in one of two ways, of which the first takes any number of factors.
// An OR is a product with negations.
//
//            bounds             closing
//     CNF    a ∨ ¬y, b ∨ ¬y     ¬a ∨ ¬b ∨ y
//     XNF    a ∨ ¬y             ¬a ∨ ¬(y + b)
//
// A table is any other set of clauses that leaves one value of the outputs for each of the inputs.
// The same clauses can be several gates, in different directions.
struct Gate {
  enum class Kind : uint8_t { kProduct, kTable };
  // In place of the bound that XNF leaves out.
  static constexpr ClauseIndex kNoBound = std::numeric_limits<ClauseIndex>::max();

  Kind kind = Kind::kProduct;
  // Those of a table are positive.
  absl::InlinedVector<Literal, 4> inputs = {};
  absl::InlinedVector<Literal, 1> outputs = {};
  // Of a table, by output.
  std::vector<TruthTable> tables = {};
  // Of a product, the bound of each factor and then the closing clause. Besides the gate's atoms, a
  // clause can have linerals that level 0 has made false.
  absl::InlinedVector<ClauseIndex, 4> clauses = {};

  bool is_xnf() const { return kind == Kind::kProduct && clauses[clauses.size() - 2] == kNoBound; }

  template <typename Visit>
  void ForEachClause(Visit visit) const {
    for (const ClauseIndex index : clauses) {
      if (index != kNoBound) visit(index);
    }
  }
};

// All gates that one look at the problem has found. They stay true as the problem changes.
struct Gates {
  AtomTable atoms;
  std::vector<Gate> list = {};
};

}  // namespace xnfkit::solver
