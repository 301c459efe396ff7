// The problem as a circuit: its models are the values of the inputs that pass every check.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/search/enumerator/products.h"

namespace xnfkit::solver::enumerator {

// Twice the index of a node, and one more if it is negated.
using Signal = uint32_t;
constexpr uint32_t NodeOf(Signal signal) { return signal >> 1; }
constexpr bool IsNegated(Signal signal) { return (signal & 1) != 0; }

// Bit i stands for input i: a set of inputs, or the point at which just those are true.
using InputMask = uint64_t;

struct Node {
  enum class Kind : uint8_t { kInput, kSum, kProduct };

  Kind kind = Kind::kSum;
  // Earlier nodes. Those of a product are its factors, in their order.
  std::vector<Signal> operands = {};
  // Has the node's value in every model. It is empty for a sum that no variable stands for.
  Lineral name = {};
  // For a product, its index in the circuit's list.
  size_t product = 0;
};

// One of the signals must be true.
struct Check {
  // 0 for a unit.
  ClauseId id = 0;
  std::vector<Signal> signals;
};

struct Circuit {
  // The inputs, then the empty sum, then the rest.
  std::vector<Node> nodes;
  uint32_t input_count = 0;
  std::vector<Product> products;
  // The shallowest first.
  std::vector<Check> checks;
  // By variable. One that occurs nowhere is false.
  std::vector<Signal> signals;
};

// Nothing unless the inputs are few, and no more than the gates.
std::optional<Circuit> FindCircuit(const ProblemModel& problem,
                                   std::span<const Variable> suggested);

// By node: a bound on its degree in the `varying` inputs, or kHighDegree.
inline constexpr uint8_t kHighDegree = 3;
std::vector<uint8_t> Degrees(const Circuit& circuit, InputMask varying);

// By node: the most products on a path from an input, itself included.
std::vector<uint32_t> Depths(const Circuit& circuit);

}  // namespace xnfkit::solver::enumerator
