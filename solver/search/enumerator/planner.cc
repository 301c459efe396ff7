#include "solver/search/enumerator/planner.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "solver/search/enumerator/costs.h"

namespace xnfkit::solver::enumerator {
namespace {

// An equation names all outer inputs, so it is dearer to check than the hint of one product.
constexpr size_t kLeastHintsForEquation = 4;
constexpr size_t kLeastTermsInGroup = 3;
// What is not affine spoils all that read it, so a product counts 2^10 times those behind it.
constexpr int kLog2WeightPerDepth = 10;
constexpr uint32_t kMaxWeighedDepth = 8;

}  // namespace

// Goes from the latest node that is needed to the earliest, and so finds the steps in reverse.
class Planner::Walk {
 public:
  explicit Walk(const Planner& planner) : planner_(planner), nodes_(planner.circuit_.nodes) {}

  void Need(Literal signal) { needed_.insert(AtomOf(signal)); }

  void Expand(uint32_t index) {
    const Node& node = nodes_[index];
    NoteIfLongSum(node);
    if (node.kind == Node::Kind::kTable) {
      AddStep({{.node = index}});
    } else if (node.kind == Node::Kind::kProduct) {
      const auto passed = std::ranges::max_element(node.operands, {}, [this](Literal operand) {
        return planner_.degrees_[AtomOf(operand)];
      });
      AddStep({{index, static_cast<uint32_t>(passed - node.operands.begin())}});
    } else if (planner_.degrees_[index] <= 1) {
      for (const Literal operand : node.operands) Need(operand);
    } else {
      GroupProducts(Summands(index));
    }
  }

  Plan Finish() {
    while (!needed_.empty()) {
      const uint32_t node = needed_.extract(std::prev(needed_.end())).value();
      if (planner_.has_equation_[node]) {
        plan_.equations.push_back(node);
      } else {
        Expand(node);
      }
    }
    std::reverse(plan_.gates.begin(), plan_.gates.end());
    return std::move(plan_);
  }

 private:
  void NoteIfLongSum(const Node& node) {
    const size_t variables = node.operands.size() + (node.name.variables.empty() ? 0 : 1);
    plan_.has_long_sum |= node.kind == Node::Kind::kSum && variables > cost::kLongestXorOfValues;
  }

  void AddStep(std::vector<Term> terms) {
    for (const Term& term : terms) {
      for (const Literal operand : nodes_[term.node].operands) Need(operand);
    }
    plan_.gates.push_back(std::move(terms));
  }

  // Joins the pieces into which CNF cuts a long XOR. What occurs twice cancels.
  std::set<uint32_t> Summands(uint32_t sum) {
    std::set<uint32_t> summands;
    std::vector<Literal> pending = nodes_[sum].operands;
    while (!pending.empty()) {
      const uint32_t node = AtomOf(pending.back());
      pending.pop_back();
      if (nodes_[node].kind == Node::Kind::kSum && planner_.reader_counts_[node] == 1 &&
          !planner_.has_equation_[node]) {
        NoteIfLongSum(nodes_[node]);
        pending.insert(pending.end(), nodes_[node].operands.begin(), nodes_[node].operands.end());
      } else if (!summands.insert(node).second) {
        summands.erase(node);
      }
    }
    return summands;
  }

  // Takes the commonest factor first.
  void GroupProducts(std::set<uint32_t> summands) {
    std::map<Literal, std::vector<Term>> groups;
    for (const uint32_t index : summands) {
      const std::vector<Literal>& factors = nodes_[index].operands;
      if (nodes_[index].kind != Node::Kind::kProduct || factors.size() != 2 ||
          factors[0] == factors[1] || planner_.has_equation_[index]) {
        continue;
      }
      groups[factors[0]].push_back({index, 1});
      groups[factors[1]].push_back({index, 0});
    }
    while (!groups.empty()) {
      const auto largest = std::ranges::max_element(
          groups, {}, [](const auto& group) { return group.second.size(); });
      if (largest->second.size() < kLeastTermsInGroup) break;
      std::vector<Term> terms = std::move(groups.extract(largest).mapped());
      for (const Term& term : terms) {
        summands.erase(term.node);
        std::erase(groups[nodes_[term.node].operands[term.passed]],
                   Term{term.node, 1 - term.passed});
      }
      AddStep(std::move(terms));
    }
    needed_.merge(summands);
  }

  const Planner& planner_;
  const std::vector<Node>& nodes_;
  std::set<uint32_t> needed_;
  Plan plan_;
};

Planner::Planner(const Circuit& circuit, InputMask inner)
    : circuit_(circuit),
      degrees_(Degrees(circuit, inner)),
      has_equation_(circuit.nodes.size()),
      reader_counts_(circuit.nodes.size()) {
  std::vector<bool> is_affine_summand(circuit.nodes.size());
  for (uint32_t index = 0; index < circuit.nodes.size(); ++index) {
    const Node& node = circuit.nodes[index];
    for (const Literal operand : node.operands) {
      ++reader_counts_[AtomOf(operand)];
      is_affine_summand[AtomOf(operand)] =
          node.kind == Node::Kind::kSum && degrees_[index] <= 1 && !node.name.variables.empty();
    }
  }
  // Of the affine nodes, counting a shared one for each of its readers.
  std::vector<size_t> hint_counts(circuit.nodes.size());
  for (uint32_t index = 0; index < circuit.nodes.size(); ++index) {
    if (degrees_[index] > 1) continue;
    const Node& node = circuit.nodes[index];
    size_t hints = node.is_gate() ? 1 : 0;
    for (const Literal operand : node.operands) hints += hint_counts[AtomOf(operand)];
    const bool is_piece = is_affine_summand[index] && reader_counts_[index] == 1;
    has_equation_[index] =
        hints >= kLeastHintsForEquation && !is_piece && !node.name.variables.empty();
    hint_counts[index] = has_equation_[index] ? 1 : std::min(hints, kLeastHintsForEquation);
    if (has_equation_[index]) equations_.push_back(index);
  }
}

Plan Planner::ForEquation(uint32_t node) const {
  Walk walk(*this);
  walk.Expand(node);
  return walk.Finish();
}

Plan Planner::ForCheck(const Check& check) const {
  Walk walk(*this);
  for (const Literal signal : check.signals) walk.Need(signal);
  return walk.Finish();
}

std::vector<uint32_t> RankInnerInputs(const Circuit& circuit, size_t count) {
  std::vector<InputMask> supports;
  for (const Node& node : circuit.nodes) {
    InputMask support = node.kind == Node::Kind::kInput ? InputMask{1} << supports.size() : 0;
    for (const Literal operand : node.operands) support |= supports[AtomOf(operand)];
    supports.push_back(support);
  }
  const std::vector<uint32_t> depths = Depths(circuit);
  const auto harm = [&](InputMask inner) {
    const auto varies = [&](Literal factor) { return (supports[AtomOf(factor)] & inner) != 0; };
    double sum = 0;
    for (size_t index = 0; index < circuit.nodes.size(); ++index) {
      const Node& node = circuit.nodes[index];
      const int affine_up_to = node.kind == Node::Kind::kProduct ? 1 : 0;
      if (node.is_gate() && depths[index] <= kMaxWeighedDepth &&
          std::ranges::count_if(node.operands, varies) > affine_up_to) {
        sum += std::ldexp(1.0, -kLog2WeightPerDepth * static_cast<int>(depths[index]));
      }
    }
    return sum;
  };

  std::vector<uint32_t> ranked;
  for (InputMask inner = 0; ranked.size() < count; inner |= InputMask{1} << ranked.back()) {
    std::pair<double, uint32_t> best(std::numeric_limits<double>::infinity(), 0);
    for (uint32_t input = 0; input < circuit.input_count; ++input) {
      const InputMask bit = InputMask{1} << input;
      if ((inner & bit) == 0) best = std::min(best, std::pair(harm(inner | bit), input));
    }
    ranked.push_back(best.second);
  }
  return ranked;
}

}  // namespace xnfkit::solver::enumerator
