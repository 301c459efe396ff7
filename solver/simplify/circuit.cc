#include "solver/simplify/circuit.h"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>
#include <utility>

#include "common/hash_map.h"

namespace xnfkit::solver {
namespace {

constexpr size_t kMaxGateWires = 16;
// A wire with more values under one condition is no multiplexer's output.
constexpr size_t kMaxValuesOfAChoice = 2;

using Wires = absl::InlinedVector<Wire, 4>;

// Rising; or none, unless the clause is short and of distinct single variables.
Wires WiresOf(ClauseView clause) {
  Wires wires;
  for (const LineralView lineral : clause) {
    if (lineral.variables.size() != 1 || wires.size() == kMaxGateWires) return {};
    wires.push_back(2 * lineral.variables[0] + (lineral.negated ? 1 : 0));
  }
  std::sort(wires.begin(), wires.end());
  const auto same_variable = [](Wire left, Wire right) { return left / 2 == right / 2; };
  return std::ranges::adjacent_find(wires, same_variable) == wires.end() ? wires : Wires();
}

class CircuitReader {
 public:
  CircuitReader(const ClauseStore& clauses, Interruption& interruption)
      : clauses_(clauses), interruption_(interruption) {}

  std::vector<Gate> Read(const ClauseList& units) {
    ForEachClause([this](ClauseId id, const Wires& wires) { Note(id, wires); });
    if (!binaries_.empty())
      ForEachClause([this](ClauseId id, const Wires& wires) { FindAnds(id, wires); });
    FindChoices();
    for (size_t index = 0; index < units.size(); ++index) AddXors(*units[index].begin());
    return std::move(gates_);
  }

 private:
  struct Ternary {
    std::array<Variable, 3> variables;
    // A bit for each variable that is negated.
    uint32_t signs;
    ClauseId id;

    auto operator<=>(const Ternary&) const = default;
  };
  // Where `condition` is true, `output` equals `value`.
  struct Branch {
    Wire output;
    Wire condition;
    Wire value;
    std::array<ClauseId, 2> clauses;

    auto operator<=>(const Branch&) const = default;
  };

  template <typename Visit>
  void ForEachClause(Visit visit) {
    for (ClauseIndex index = 0; index < clauses_.size() && !interruption_.AfterClause(); ++index) {
      if (!clauses_.is_removed(index)) visit(clauses_.id(index), WiresOf(clauses_[index]));
    }
  }

  void Note(ClauseId id, const Wires& wires) {
    if (wires.size() == 2) {
      binaries_.try_emplace(std::pair(wires[0], wires[1]), id);
      if (binary_counts_.size() <= wires[1]) binary_counts_.resize(2 * size_t{wires[1]});
      for (const Wire wire : wires)
        binary_counts_[wire] += binary_counts_[wire] < UINT8_MAX ? 1 : 0;
    } else if (wires.size() == 3) {
      ternaries_.push_back({{wires[0] / 2, wires[1] / 2, wires[2] / 2},
                            wires[0] % 2 | wires[1] % 2 << 1 | wires[2] % 2 << 2,
                            id});
    }
  }

  void FindAnds(ClauseId id, const Wires& wires) {
    if (wires.size() < 3) return;
    for (const Wire output : wires) {
      if ((output ^ 1) >= binary_counts_.size() || binary_counts_[output ^ 1] + 1U < wires.size())
        continue;
      Gate gate{Gate::Kind::kAnd, output, {}, {}};
      for (const Wire other : wires) {
        if (other == output) continue;
        const auto binary =
            binaries_.find(std::pair(std::min(output, other) ^ 1, std::max(output, other) ^ 1));
        if (binary == binaries_.end()) break;
        gate.inputs.push_back(other ^ 1);
        gate.clauses.push_back(binary->second);
      }
      gate.clauses.push_back(id);
      if (gate.clauses.size() == wires.size()) gates_.push_back(std::move(gate));
    }
  }

  // Two clauses over the same variables that agree in one sign. Outputs are positive.
  static void AddBranches(const Ternary& first, const Ternary& second,
                          std::vector<Branch>& branches) {
    const uint32_t agreeing = 7 ^ first.signs ^ second.signs;
    if (!std::has_single_bit(agreeing)) return;
    const auto wire = [&](int place) {
      return 2 * first.variables[place] + (first.signs >> place & 1);
    };
    const int place = std::countr_zero(agreeing);
    for (const int offset : {1, 2}) {
      const Wire output = wire((place + offset) % 3);
      const Wire sign = output % 2;
      branches.push_back(
          {output ^ sign, wire(place) ^ 1, wire((place + 3 - offset) % 3) ^ 1 ^ sign,
           sign == 0 ? std::array{first.id, second.id} : std::array{second.id, first.id}});
    }
  }

  void FindChoices() {
    if (interruption_.happened()) return;
    std::ranges::sort(ternaries_);
    const auto is_repeat = [](const Ternary& left, const Ternary& right) {
      return std::tie(left.variables, left.signs) == std::tie(right.variables, right.signs);
    };
    ternaries_.erase(std::unique(ternaries_.begin(), ternaries_.end(), is_repeat),
                     ternaries_.end());
    std::vector<Branch> branches;
    for (auto first = ternaries_.begin(); first != ternaries_.end(); ++first) {
      for (auto second = first + 1;
           second != ternaries_.end() && second->variables == first->variables; ++second)
        AddBranches(*first, *second, branches);
    }
    std::ranges::sort(branches);
    // The branches of an output under c stand just before those under ¬c.
    for (size_t index = 0; index < branches.size(); ++index) {
      const Branch& then = branches[index];
      const size_t end = std::min(branches.size(), index + 2 * kMaxValuesOfAChoice);
      for (size_t later = index + 1; later < end && then.condition % 2 == 0; ++later) {
        const Branch& otherwise = branches[later];
        if (otherwise.output != then.output || otherwise.condition != then.condition + 1) continue;
        gates_.push_back(
            {Gate::Kind::kChoice,
             then.output,
             {then.condition, then.value, otherwise.value},
             {then.clauses[0], then.clauses[1], otherwise.clauses[0], otherwise.clauses[1]}});
      }
    }
  }

  void AddXors(LineralView unit) {
    if (unit.variables.size() != 3) return;
    for (size_t place = 0; place < 3; ++place) {
      const auto wire = [&](size_t offset) { return 2 * unit.variables[(place + offset) % 3]; };
      Gate& gate = gates_.emplace_back();
      gate.kind = Gate::Kind::kXor;
      gate.output = wire(0) + (unit.negated ? 0 : 1);
      gate.inputs = {wire(1), wire(2)};
    }
  }

  const ClauseStore& clauses_;
  Interruption& interruption_;
  FlatHashMap<std::pair<Wire, Wire>, ClauseId> binaries_;
  // By wire, up to 255.
  std::vector<uint8_t> binary_counts_;
  std::vector<Ternary> ternaries_;
  std::vector<Gate> gates_;
};

}  // namespace

std::vector<Gate> FindGates(const ClauseStore& clauses, const ClauseList& units,
                            Interruption& interruption) {
  return CircuitReader(clauses, interruption).Read(units);
}

}  // namespace xnfkit::solver
