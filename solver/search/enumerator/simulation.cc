#include "solver/search/enumerator/simulation.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "solver/search/enumerator/costs.h"

namespace xnfkit::solver::enumerator {

Simulation::Simulation(const Circuit& circuit, InputMask inner)
    : circuit_(circuit), new_nodes_(circuit.checks.size()), values_(circuit.nodes.size()) {
  for (uint32_t input = 0; input < circuit.input_count; ++input)
    ((inner >> input & 1) != 0 ? inner_ : outer_).push_back(input);
  assert(inner_.size() <= Block::kInputs);
  for (uint32_t bit = 0; bit < inner_.size(); ++bit) values_[inner_[bit]] = Block::OfInput(bit);

  std::vector<size_t> first_check(circuit.nodes.size(), circuit.checks.size());
  const auto need = [&first_check](std::span<const Literal> signals, size_t check) {
    for (const Literal signal : signals)
      first_check[AtomOf(signal)] = std::min(first_check[AtomOf(signal)], check);
  };
  for (size_t check = 0; check < circuit.checks.size(); ++check)
    need(circuit.checks[check].signals, check);
  for (size_t node = circuit.nodes.size(); node-- > 0;)
    need(circuit.nodes[node].operands, first_check[node]);
  for (uint32_t node = circuit.input_count; node < circuit.nodes.size(); ++node) {
    if (first_check[node] < new_nodes_.size()) new_nodes_[first_check[node]].push_back(node);
  }
}

void Simulation::SetOuterInputs(uint64_t block) {
  for (size_t bit = 0; bit < outer_.size(); ++bit)
    values_[outer_[bit]] = Block::Filled((block >> bit & 1) != 0);
}

Ticks Simulation::EvaluateTable(uint32_t index) {
  const Node& node = circuit_.nodes[index];
  std::array<Block, kMaxTableAtoms> inputs;
  for (size_t input = 0; input < node.operands.size(); ++input)
    inputs[input] = ValueOf(node.operands[input]);
  const Diagram& diagram = circuit_.diagrams[circuit_.tables[node.gate].diagram];
  values_[index] = diagram.Evaluate(inputs, scratch_);
  return cost::kEvaluateSteps(diagram.size());
}

Ticks Simulation::Evaluate(uint32_t index) {
  const Node& node = circuit_.nodes[index];
  if (node.kind == Node::Kind::kTable) return EvaluateTable(index);
  Block value = Block::Filled(node.kind == Node::Kind::kProduct);
  if (node.kind == Node::Kind::kProduct) {
    for (const Literal operand : node.operands) value = value & ValueOf(operand);
  } else {
    for (const Literal operand : node.operands) value = value ^ values_[AtomOf(operand)];
  }
  values_[index] = value;
  return cost::kEvaluateNode(node.operands.size());
}

Block Simulation::Failures(const Check& check) const {
  Block failures = Block::Filled(true);
  for (const Literal signal : check.signals) failures = failures & ValueOf(Not(signal));
  return failures;
}

Block Simulation::Survivors(uint64_t block, Ticks& ticks) {
  SetOuterInputs(block);
  ticks += cost::kEvaluateNode(outer_.size());
  Block survivors = Block::Filled(true);
  for (size_t index = 0; index < new_nodes_.size() && !survivors.IsZero(); ++index) {
    for (const uint32_t node : new_nodes_[index]) ticks += Evaluate(node);
    const Check& check = circuit_.checks[index];
    survivors = survivors & Failures(check).NegatedIf(true);
    ticks += cost::kEvaluateNode(check.signals.size());
  }
  return survivors;
}

void Simulation::EvaluateAll(uint64_t block, Ticks& ticks) {
  SetOuterInputs(block);
  for (uint32_t node = circuit_.input_count; node < values_.size(); ++node) ticks += Evaluate(node);
}

}  // namespace xnfkit::solver::enumerator
