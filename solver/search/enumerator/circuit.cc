#include "solver/search/enumerator/circuit.h"

#include <algorithm>
#include <utility>

#include "common/hash_map.h"
#include "formats/linerals.h"
#include "solver/search/enumerator/costs.h"
#include "solver/search/enumerator/inputs.h"

namespace xnfkit::solver::enumerator {
namespace {

class CircuitBuilder {
 public:
  CircuitBuilder(const ProblemModel& problem, const Rules& rules, std::span<const Variable> inputs)
      : problem_(problem),
        rules_(rules),
        is_defined_(size_t{problem.variable_count()} + 1),
        is_in_gate_(problem.clauses().size()) {
    circuit_.gates = problem.structure().gates;
    circuit_.input_count = static_cast<uint32_t>(inputs.size());
    circuit_.signals.resize(is_defined_.size(), False());
    for (const Variable input : inputs)
      Define(input, AddNode({.kind = Node::Kind::kInput, .name = {{input}}}));
    AddNode({});
  }

  size_t gate_count() const { return circuit_.products.size() + circuit_.tables.size(); }

  // The clauses of a product whose output is known already stay checks.
  void AddProduct(const Gate& gate) {
    if (is_defined_[rules_.VariableOf(gate.outputs[0])]) return;
    const ClauseStore& clauses = problem_.clauses();
    Product product{.output = CopyOf(rules_.atoms.LineralOf(gate.outputs[0])),
                    .closing = clauses.id(gate.clauses.back())};
    Node node{
        .kind = Node::Kind::kProduct, .name = product.output, .gate = circuit_.products.size()};
    for (size_t factor = 0; factor < gate.inputs.size(); ++factor) {
      const ClauseIndex bound = gate.clauses[factor];
      product.factors.push_back(CopyOf(rules_.atoms.LineralOf(gate.inputs[factor])));
      product.bounds.push_back(bound != Gate::kNoBound ? clauses.id(bound) : 0);
      node.operands.push_back(AddSum(product.factors.back()));
    }
    Define(product.output.variables[0], NotIf(AddNode(std::move(node)), product.output.negated));
    circuit_.products.push_back(std::move(product));
    gate.ForEachClause([this](ClauseIndex index) { is_in_gate_[index] = true; });
  }

  // Where an output is known already, one comparison stands for all the clauses.
  void AddTable(const Gate& gate) {
    const auto is_in_gate = [this](ClauseIndex index) { return is_in_gate_[index]; };
    if (std::all_of(gate.clauses.begin(), gate.clauses.end(), is_in_gate)) return;
    std::vector<Literal> operands;
    for (const Literal input : gate.inputs)
      operands.push_back(AddSum(rules_.atoms.LineralOf(input)));
    for (uint32_t output = 0; output < gate.outputs.size(); ++output) {
      const Variable variable = rules_.VariableOf(gate.outputs[output]);
      const Literal value = AddNode(
          {.kind = Node::Kind::kTable, .operands = operands, .gate = circuit_.tables.size()});
      circuit_.tables.push_back({&gate, output, DiagramOf(gate.tables[output], operands.size())});
      if (is_defined_[variable]) {
        const Literal known = circuit_.signals[variable];
        const Literal difference = AddNode({.operands = {value, LiteralOf(AtomOf(known))}});
        circuit_.checks.push_back({.signals = {NotIf(difference, !IsNegated(known))}});
      } else {
        circuit_.nodes.back().name = {{variable}};
        Define(variable, value);
      }
    }
    gate.ForEachClause([this](ClauseIndex index) { is_in_gate_[index] = true; });
  }

  void DefineByUnit(Variable variable, LineralView unit) {
    Lineral value = CopyOf(NegationOf(unit));
    std::erase(value.variables, variable);
    const Literal signal = AddSum(value);
    Define(variable, signal);
    if (value.variables.size() > 1) circuit_.nodes.back().name = {{variable}, IsNegated(signal)};
  }

  void CheckUnit(LineralView unit) { circuit_.checks.push_back({.signals = {AddSum(unit)}}); }

  Circuit Finish() {
    for (const ClauseIndex index : problem_.open_clauses()) {
      if (is_in_gate_[index]) continue;
      Check check{.id = problem_.clauses().id(index), .signals = {}};
      for (const LineralView lineral : problem_.clauses()[index])
        check.signals.push_back(AddSum(lineral));
      circuit_.checks.push_back(std::move(check));
    }
    const std::vector<uint32_t> depths = Depths(circuit_);
    std::ranges::stable_sort(circuit_.checks, {}, [&depths](const Check& check) {
      uint32_t depth = 0;
      for (const Literal signal : check.signals) depth = std::max(depth, depths[AtomOf(signal)]);
      return depth;
    });
    return std::move(circuit_);
  }

 private:
  Literal False() const { return LiteralOf(Atom{circuit_.input_count}); }

  void Define(Variable variable, Literal signal) {
    circuit_.signals[variable] = signal;
    is_defined_[variable] = true;
  }

  Literal AddNode(Node node) {
    circuit_.nodes.push_back(std::move(node));
    return LiteralOf(static_cast<Atom>(circuit_.nodes.size() - 1));
  }

  // The operands of a sum are never negated.
  Literal AddSum(LineralView lineral) {
    bool negated = lineral.negated;
    if (lineral.variables.empty()) return NotIf(False(), negated);
    if (lineral.variables.size() == 1)
      return NotIf(circuit_.signals[lineral.variables[0]], negated);
    Node node;
    for (const Variable variable : lineral.variables) {
      const Literal signal = circuit_.signals[variable];
      node.operands.push_back(LiteralOf(AtomOf(signal)));
      negated ^= IsNegated(signal);
    }
    return NotIf(AddNode(std::move(node)), negated);
  }

  size_t DiagramOf(const TruthTable& table, size_t input_count) {
    const auto [entry, is_new] =
        diagram_of_table_.try_emplace({table, input_count}, circuit_.diagrams.size());
    if (is_new) circuit_.diagrams.emplace_back(table, static_cast<uint32_t>(input_count));
    return entry->second;
  }

  const ProblemModel& problem_;
  const Rules& rules_;
  Circuit circuit_;
  // By variable, and by clause.
  std::vector<bool> is_defined_;
  std::vector<bool> is_in_gate_;
  FlatHashMap<std::pair<TruthTable, size_t>, size_t> diagram_of_table_;
};

}  // namespace

std::optional<Circuit> FindCircuit(const ProblemModel& problem,
                                   std::span<const Lineral> assumptions,
                                   std::span<const Variable> suggested,
                                   Interruption& interruption) {
  const Rules rules(problem, assumptions);
  if (rules.gates.empty()) return std::nullopt;
  const std::optional<Wiring> wiring = FindWiring(problem, rules, suggested, interruption);
  if (!wiring || wiring->inputs.empty()) return std::nullopt;

  CircuitBuilder builder(problem, rules, wiring->inputs);
  std::vector<bool> is_definition(rules.units.size());
  for (const auto& [gate, unit, variable] : wiring->steps) {
    if (gate == nullptr) {
      builder.DefineByUnit(variable, rules.units[unit]);
      is_definition[unit] = true;
    } else if (gate->kind == Gate::Kind::kProduct) {
      builder.AddProduct(*gate);
    } else {
      builder.AddTable(*gate);
    }
  }
  interruption.After(cost::kBuildNode * wiring->steps.size());
  // With few gates, a search prunes far more than trying all inputs could make up for.
  if (builder.gate_count() < wiring->inputs.size()) return std::nullopt;
  for (size_t index = 0; index < rules.units.size(); ++index) {
    if (!is_definition[index]) builder.CheckUnit(rules.units[index]);
  }
  return builder.Finish();
}

// A table's clauses propagate only values, so it counts as constant or else as high.
std::vector<uint8_t> Degrees(const Circuit& circuit, InputMask varying) {
  std::vector<uint8_t> degrees;
  for (const Node& node : circuit.nodes) {
    uint8_t degree = node.kind == Node::Kind::kInput ? varying >> degrees.size() & 1 : 0;
    for (const Literal operand : node.operands) {
      const uint8_t other = degrees[AtomOf(operand)];
      degree = node.kind == Node::Kind::kSum ? std::max(degree, other)
                                             : std::min<uint8_t>(degree + other, kHighDegree);
    }
    degrees.push_back(node.kind == Node::Kind::kTable && degree > 0 ? kHighDegree : degree);
  }
  return degrees;
}

std::vector<uint32_t> Depths(const Circuit& circuit) {
  std::vector<uint32_t> depths;
  for (const Node& node : circuit.nodes) {
    uint32_t depth = 0;
    for (const Literal operand : node.operands) depth = std::max(depth, depths[AtomOf(operand)]);
    depths.push_back(depth + (node.is_gate() ? 1 : 0));
  }
  return depths;
}

}  // namespace xnfkit::solver::enumerator
