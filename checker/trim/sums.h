// Defines gates, and proves the clauses of gate(a) ⊕ gate(b) ⊕ gate(a + b) = 0 one at a time, as
// they are needed.
//
// Three sets that sum to zero are a triple. Its clauses each deny one way to give the three gates
// values that sum to one. There are three shapes, by how many sets span the triple's highest split:
//
//   One:   {1}, {2}, {1,2}. The other sets are its two parts, so a defining clause will do.
//   Two:   {2,3}, {1,2}, {1,3}. Those two share the part {1}. Whatever its value, the triple
//          {2,3}, {2}, {3} is left. That takes two lines.
//   Three: {2,4}, {3,5}, {2,3,4,5}. Given values of the low parts {2} and {3}, the triple
//          {2}, {3}, {2,3} settles the third low part, the definitions settle the high parts, and
//          the triple {4}, {5}, {4,5} fails. That takes four lines.
//
// Each shape uses triples of a lower level only. The state is the set of clauses that are live
// in the output: four for each gate with a variable, and those listed in `triples_`. Lines that
// serve one case alone are deleted at once.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "checker/trim/clausal_log.h"
#include "checker/trim/gates.h"
#include "common/hash_map.h"

namespace xnfkit::trim {

// A gate has this value.
struct Fact {
  Node node = kNoNode;
  bool value = false;

  Fact Negation() const { return {node, !value}; }
};

class Sums {
 public:
  // Gates already defined are the input's, and stay. New ones are numbered after `last_variable`.
  Sums(Gates& gates, Variable last_variable, ClausalLog& log);

  // Defines the gate if need be.
  int32_t Literal(Fact fact);
  // The clause that denies three facts whose nodes sum to zero while their values sum to one.
  LineId Against(Fact a, Fact b, Fact c);

  Variable NewVariable();
  // Once true, what has been written is void.
  bool out_of_variables() const { return out_of_variables_; }
  uint64_t gates_defined() const { return gates_defined_; }

  size_t size() const { return triples_.size() + gates_.count(); }
  // Deletes the triples not used since the last call, and the gates that neither the other triples
  // nor `roots` are built from.
  void Collect(std::vector<Node> roots);

 private:
  // Keyed by its two lowest nodes, whose values also index `clauses`.
  struct Triple {
    std::array<LineId, 4> clauses = {};
    Node third = kNoNode;
    bool used = false;
  };

  void Define(Node node);
  LineId DefinitionAgainst(Fact whole, bool low_value);
  // `inner` lies within one part of `a` and `b`, which have the other part in common.
  LineId ProveByOneSplit(Fact inner, Fact a, Fact b);
  LineId ProveByTwoSplits(Fact a, Fact b, Fact c);
  void CollectGates(std::vector<Node> roots);
  void DeleteTriple(NodePair key, const Triple& triple);

  Gates& gates_;
  ClausalLog& log_;
  Variable last_input_variable_;
  Variable last_variable_;
  bool out_of_variables_ = false;
  uint64_t gates_defined_ = 0;
  FlatHashMap<NodePair, Triple> triples_;
};

}  // namespace xnfkit::trim
