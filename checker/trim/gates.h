// Names for parities. A set of variables is split at the highest bit in which their numbers
// differ, and its gate is the XOR of the gates of the two parts. Equal sets are the same node.
#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/numbers.h"
#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::trim {

// Two nodes as one key of a hash table.
enum class NodePair : uint64_t {};
inline NodePair PairOf(Node first, Node second) {
  return NodePair{uint64_t{Raw(first)} << 32 | Raw(second)};
}
inline Node FirstOf(NodePair pair) { return static_cast<Node>(Raw(pair) >> 32); }
inline Node SecondOf(NodePair pair) { return static_cast<Node>(Raw(pair) & UINT32_MAX); }

struct Gate {
  // Both kNoNode for a single variable.
  Node low = kNoNode;
  Node high = kNoNode;
  Variable smallest = 0;
  // The members agree in all but their lowest `level` bits.
  uint32_t level = 0;
  uint32_t size = 0;
  // Its DIMACS variable and the id of the first of its four clauses; 0 until it is defined.
  Variable variable = 0;
  ClauseId definition = 0;
};

class Gates {
 public:
  struct Parts {
    Node low;
    Node high;
  };

  // `variables` rise strictly. New nodes are numbered low part, high part, whole.
  Node Of(std::span<const Variable> variables);
  // The symmetric difference.
  Node Sum(Node a, Node b);
  // The lowest level at which the members of two sets, neither empty, agree.
  uint32_t CommonLevel(Node a, Node b) const;
  // The members with bit `level` - 1 clear and set. `level` is at least the node's, and not 0.
  Parts Split(Node node, uint32_t level) const;
  // The node's number may be given to another set.
  void Remove(Node node);

  Gate& operator[](Node node) { return gates_[node]; }
  const Gate& operator[](Node node) const { return gates_[node]; }
  // Above every node.
  Node end() const { return static_cast<Node>(gates_.size()); }
  size_t count() const { return gates_.size() - free_.size(); }

  // The literal that says that a defined node has this value.
  int32_t Literal(Node node, bool value) const {
    assert(gates_[node].variable != 0);
    const auto variable = static_cast<int32_t>(gates_[node].variable);
    return value ? variable : -variable;
  }
  // The four clauses of a gate, its own literal first: negative in 0 and 1, positive in 2 and 3.
  std::array<int32_t, 3> DefiningClause(Node node, int index) const;
  // The id of the clause that is false when the gate and its low part have these values.
  ClauseId DefinitionAgainst(Node node, bool value, bool low_value) const {
    assert(gates_[node].definition != 0);
    return gates_[node].definition + (value ? 0 : 2) + (low_value ? 1 : 0);
  }

 private:
  Node Leaf(Variable variable);
  Node Join(Node low, Node high);
  Node Allocate(const Gate& gate);

  Table<Node, Gate> gates_{1};
  std::vector<Node> free_;
  FlatHashMap<Variable, Node> leaves_;
  FlatHashMap<NodePair, Node> joins_;
};

}  // namespace xnfkit::trim
