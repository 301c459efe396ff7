#include "solver/search/enumerator/circuit.h"

#include <algorithm>
#include <utility>

#include "common/hash_map.h"
#include "formats/linerals.h"
#include "solver/search/enumerator/inputs.h"

namespace xnfkit::solver::enumerator {
namespace {

class CircuitBuilder {
 public:
  CircuitBuilder(const ProblemModel& problem, std::span<const Variable> inputs) {
    circuit_.input_count = static_cast<uint32_t>(inputs.size());
    circuit_.signals.resize(size_t{problem.variable_count()} + 1, False());
    for (const Variable input : inputs)
      circuit_.signals[input] = AddNode({.kind = Node::Kind::kInput, .name = {{input}}});
    AddNode({});
  }

  void DefineByProduct(Product product) {
    Node node{
        .kind = Node::Kind::kProduct, .name = product.output, .product = circuit_.products.size()};
    for (const Lineral& factor : product.factors) node.operands.push_back(AddSum(factor));
    circuit_.signals[product.output.variables[0]] =
        AddNode(std::move(node)) ^ static_cast<Signal>(product.output.negated);
    gate_clauses_.insert(product.bounds.begin(), product.bounds.end());
    gate_clauses_.insert(product.closing);
    circuit_.products.push_back(std::move(product));
  }

  void DefineByUnit(Variable variable, LineralView unit) {
    Lineral value = CopyOf(NegationOf(unit));
    std::erase(value.variables, variable);
    const Signal signal = circuit_.signals[variable] = AddSum(value);
    if (value.variables.size() > 1) circuit_.nodes.back().name = {{variable}, IsNegated(signal)};
  }

  void CheckUnit(LineralView unit) { circuit_.checks.push_back({.signals = {AddSum(unit)}}); }

  void CheckClause(ClauseId id, ClauseView clause) {
    if (gate_clauses_.contains(id)) return;
    Check check{.id = id, .signals = {}};
    for (const LineralView lineral : clause) check.signals.push_back(AddSum(lineral));
    circuit_.checks.push_back(std::move(check));
  }

  Circuit Finish() {
    const std::vector<uint32_t> depths = Depths(circuit_);
    std::ranges::stable_sort(circuit_.checks, {}, [&depths](const Check& check) {
      uint32_t depth = 0;
      for (const Signal signal : check.signals) depth = std::max(depth, depths[NodeOf(signal)]);
      return depth;
    });
    return std::move(circuit_);
  }

 private:
  Signal False() const { return 2 * circuit_.input_count; }

  Signal AddNode(Node node) {
    circuit_.nodes.push_back(std::move(node));
    return static_cast<Signal>(2 * (circuit_.nodes.size() - 1));
  }

  // The operands of a sum are never negated.
  Signal AddSum(LineralView lineral) {
    auto sign = static_cast<Signal>(lineral.negated);
    if (lineral.variables.empty()) return False() ^ sign;
    if (lineral.variables.size() == 1) return circuit_.signals[lineral.variables[0]] ^ sign;
    Node node;
    for (const Variable variable : lineral.variables) {
      const Signal signal = circuit_.signals[variable];
      node.operands.push_back(2 * NodeOf(signal));
      sign ^= static_cast<Signal>(IsNegated(signal));
    }
    return AddNode(std::move(node)) ^ sign;
  }

  Circuit circuit_;
  FlatHashSet<ClauseId> gate_clauses_;
};

}  // namespace

std::optional<Circuit> FindCircuit(const ProblemModel& problem,
                                   std::span<const Variable> suggested) {
  std::vector<Product> products = FindProducts(problem);
  if (products.empty()) return std::nullopt;
  std::vector<LineralView> units;
  problem.ForEachUnit([&units](LineralView unit) { units.push_back(unit); });
  const std::optional<Wiring> wiring = FindWiring(problem, products, units, suggested);
  // With few gates, a search prunes far more than trying all inputs could make up for.
  if (!wiring || wiring->inputs.empty() ||
      std::ranges::count(wiring->definitions, true, &Wiring::Definition::is_product) <
          std::ssize(wiring->inputs)) {
    return std::nullopt;
  }

  CircuitBuilder builder(problem, wiring->inputs);
  std::vector<bool> is_definition(units.size());
  for (const auto& [variable, is_product, index] : wiring->definitions) {
    if (is_product) {
      builder.DefineByProduct(std::move(products[index]));
    } else {
      builder.DefineByUnit(variable, units[index]);
      is_definition[index] = true;
    }
  }
  for (size_t index = 0; index < units.size(); ++index) {
    if (!is_definition[index]) builder.CheckUnit(units[index]);
  }
  problem.ForEachClause(
      [&builder](ClauseId id, ClauseView clause) { builder.CheckClause(id, clause); });
  return builder.Finish();
}

std::vector<uint8_t> Degrees(const Circuit& circuit, InputMask varying) {
  std::vector<uint8_t> degrees;
  for (const Node& node : circuit.nodes) {
    uint8_t degree = node.kind == Node::Kind::kInput ? varying >> degrees.size() & 1 : 0;
    for (const Signal operand : node.operands) {
      const uint8_t other = degrees[NodeOf(operand)];
      degree = node.kind == Node::Kind::kSum ? std::max(degree, other)
                                             : std::min<uint8_t>(degree + other, kHighDegree);
    }
    degrees.push_back(degree);
  }
  return degrees;
}

std::vector<uint32_t> Depths(const Circuit& circuit) {
  std::vector<uint32_t> depths;
  for (const Node& node : circuit.nodes) {
    uint32_t depth = 0;
    for (const Signal operand : node.operands) depth = std::max(depth, depths[NodeOf(operand)]);
    depths.push_back(depth + (node.kind == Node::Kind::kProduct ? 1 : 0));
  }
  return depths;
}

}  // namespace xnfkit::solver::enumerator
