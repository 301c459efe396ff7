#include "checker/trim/gates.h"

#include <algorithm>
#include <bit>
#include <functional>

namespace xnfkit::trim {

Node Gates::Of(std::span<const Variable> variables) {
  assert(std::ranges::adjacent_find(variables, std::greater_equal()) == variables.end());
  if (variables.empty()) return kNoNode;
  if (variables.size() == 1) return Leaf(variables[0]);
  const Variable bit = std::bit_floor(variables.front() ^ variables.back());
  const auto middle = std::partition_point(variables.begin(), variables.end(),
                                           [bit](Variable member) { return (member & bit) == 0; });
  const Node low = Of({variables.begin(), middle});
  const Node high = Of({middle, variables.end()});
  return Join(low, high);
}

Node Gates::Sum(Node a, Node b) {
  if (a == b) return kNoNode;
  if (a == kNoNode) return b;
  if (b == kNoNode) return a;
  const uint32_t level = CommonLevel(a, b);
  const Parts first = Split(a, level);
  const Parts second = Split(b, level);
  const Node low = Sum(first.low, second.low);
  const Node high = Sum(first.high, second.high);
  if (low == kNoNode) return high;
  return high == kNoNode ? low : Join(low, high);
}

uint32_t Gates::CommonLevel(Node a, Node b) const {
  assert(a != kNoNode && b != kNoNode);
  const auto apart = static_cast<uint32_t>(std::bit_width(gates_[a].smallest ^ gates_[b].smallest));
  return std::max({gates_[a].level, gates_[b].level, apart});
}

Gates::Parts Gates::Split(Node node, uint32_t level) const {
  const Gate& gate = gates_[node];
  assert(level > 0 && level >= gate.level);
  if (gate.level == level) return {gate.low, gate.high};
  if ((gate.smallest >> (level - 1) & 1) != 0) return {kNoNode, node};
  return {node, kNoNode};
}

void Gates::Remove(Node node) {
  Gate& gate = gates_[node];
  if (gate.size == 1) {
    leaves_.erase(gate.smallest);
  } else {
    joins_.erase(PairOf(gate.low, gate.high));
  }
  gate = {};
  free_.push_back(node);
}

std::array<int32_t, 3> Gates::DefiningClause(Node node, int index) const {
  const bool value = index < 2;
  const bool low_value = index % 2 == 1;
  const Gate& gate = gates_[node];
  return {Literal(node, !value), Literal(gate.low, !low_value),
          Literal(gate.high, value != low_value)};
}

Node Gates::Leaf(Variable variable) {
  Node& node = leaves_[variable];
  if (node == kNoNode) node = Allocate({.smallest = variable, .size = 1, .variable = variable});
  return node;
}

Node Gates::Join(Node low, Node high) {
  Node& node = joins_[PairOf(low, high)];
  if (node == kNoNode) {
    node = Allocate({.low = low,
                     .high = high,
                     .smallest = gates_[low].smallest,
                     .level = CommonLevel(low, high),
                     .size = gates_[low].size + gates_[high].size});
  }
  return node;
}

Node Gates::Allocate(const Gate& gate) {
  if (free_.empty()) {
    const Node node = end();
    gates_.push_back(gate);
    return node;
  }
  const Node node = free_.back();
  free_.pop_back();
  gates_[node] = gate;
  return node;
}

}  // namespace xnfkit::trim
