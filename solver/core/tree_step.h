// Builds the definitions and trees of docs/extended-proofs.md. Everything here is in the user's
// variables, since most defined variables exist only in the proof.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "formats/weights.h"
#include "solver/core/context.h"

namespace xnfkit::solver {

// A variable that is true exactly if a bound holds.
struct Definition {
  Variable variable = 0;
  ClauseId id = 0;

  LineralView holds() const { return {{&variable, 1}, false}; }
  LineralView fails() const { return {{&variable, 1}, true}; }
};

Definition Define(Context& context, const Bound& bound);

// A bound that holds: a step that states it, or its definition and the unit that asserts that.
struct ProvedBound {
  ClauseId id = 0;
  ClauseId unit = 0;
  Weight at_least = 0;
};

class TreeStep {
 public:
  using Premise = uint64_t;
  using TableLiteral = uint64_t;

  explicit TreeStep(Clause lemma);

  // The literal's negation is the number that differs in the last bit.
  TableLiteral List(LineralView lineral);

  // A clause, a bound, or what a defined variable says if it is true.
  Premise Cite(ClauseId id) { return CiteAs(id, 0); }
  // What a defined variable says if it is false.
  Premise CiteConverse(ClauseId definition) { return CiteAs(definition, 1); }
  Premise CiteParity(ClauseId unit, std::span<const TableLiteral> literals);

  void Case(TableLiteral literal) { nodes_.push_back(2 * literal + 1); }
  void Case(LineralView lineral) { Case(List(lineral)); }
  // A sum is its terms, and then Close.
  void Add(Premise premise, uint64_t multiplier = 1);
  void AddProved(const ProvedBound& bound, uint64_t multiplier = 1);
  void Close();

  ClauseId Log(ProofLog& proof);

 private:
  Premise CiteAs(ClauseId id, uint64_t reading);

  Clause table_;
  uint64_t table_size_;
  std::vector<ClauseId> ids_;
  // The lemma's length, and the readings.
  std::vector<uint64_t> numbers_;
  std::vector<uint64_t> nodes_;
  // In the sum that is being written.
  size_t terms_ = 0;
};

}  // namespace xnfkit::solver
