// The problem as a circuit: its models are the values of the inputs that pass every check. A
// *signal* is a literal whose atom is the index of a node.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/problem/problem_model.h"
#include "solver/search/enumerator/diagram.h"

namespace xnfkit::solver::enumerator {

// Bit i stands for input i: a set of inputs, or the point at which just those are true.
using InputMask = uint64_t;

struct Node {
  enum class Kind : uint8_t { kInput, kSum, kProduct, kTable };

  Kind kind = Kind::kSum;
  // Earlier nodes. Those of a gate are its inputs, in their order.
  std::vector<Literal> operands = {};
  // Has the node's value in every model. It is empty for a node that no variable stands for.
  Lineral name = {};
  // Into the circuit's products, or its tables.
  size_t gate = 0;

  bool is_gate() const { return kind == Kind::kProduct || kind == Kind::kTable; }
};

// A gate of the problem, as the proof needs it.
struct Product {
  // Of one variable.
  Lineral output;
  std::vector<Lineral> factors = {};
  // By factor; 0 for the one that XNF leaves out.
  std::vector<ClauseId> bounds = {};
  ClauseId closing = 0;
};

// One output of a gate.
struct Table {
  const Gate* gate = nullptr;
  uint32_t output = 0;
  size_t diagram = 0;
};

// One of the signals must be true.
struct Check {
  // 0 if the signals contradict a unit, an assumption or each other.
  ClauseId id = 0;
  std::vector<Literal> signals;
};

struct Circuit {
  // The inputs, then the empty sum, then the rest.
  std::vector<Node> nodes;
  uint32_t input_count = 0;
  std::vector<Product> products;
  std::vector<Table> tables;
  std::vector<Diagram> diagrams;
  // What the tables point into.
  std::shared_ptr<const Gates> gates;
  // The shallowest first.
  std::vector<Check> checks;
  // By variable. One that occurs nowhere is false.
  std::vector<Literal> signals;
};

// Of the problem and the assumptions. The problem's gates are up to date. Nothing unless the inputs
// are few, and no more than the gates.
std::optional<Circuit> FindCircuit(const ProblemModel& problem,
                                   std::span<const Lineral> assumptions,
                                   std::span<const Variable> suggested, Interruption& interruption);

// By node: a bound on its degree in the `varying` inputs, or kHighDegree.
inline constexpr uint8_t kHighDegree = 3;
std::vector<uint8_t> Degrees(const Circuit& circuit, InputMask varying);

// By node: the most gates on a path from an input, itself included.
std::vector<uint32_t> Depths(const Circuit& circuit);

}  // namespace xnfkit::solver::enumerator
