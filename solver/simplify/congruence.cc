// Congruence closure: gates of one kind with equal inputs have equal outputs. Classes of equal
// wires are kept by union-find, and gates are hashed by the representatives of their inputs. Each
// equality is logged as a unit, so the proof takes the clauses of later gates modulo the earlier
// ones.
#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <utility>

#include "common/hash_map.h"
#include "formats/linerals.h"
#include "solver/simplify/circuit.h"
#include "solver/simplify/recovery.h"

namespace xnfkit::solver {
namespace {

// For the polls, in words.
constexpr size_t kWorkPerGate = 64;

Clause ClauseOfWires(std::initializer_list<Wire> wires) {
  Clause clause;
  for (const Wire wire : wires) clause.AddLiteral(wire / 2, wire % 2 != 0);
  return clause;
}

class Closure {
 public:
  Closure(Context& context, Variable variable_count, std::vector<Gate> gates,
          std::vector<LoggedClause>& equalities)
      : context_(context),
        gates_(std::move(gates)),
        equalities_(equalities),
        parents_(size_t{variable_count} + 1),
        readers_(parents_.size()),
        queue_(gates_.size()) {
    for (Variable variable = 0; variable < parents_.size(); ++variable)
      parents_[variable] = 2 * variable;
    for (uint32_t index = 0; index < gates_.size(); ++index) {
      for (const Wire input : gates_[index].inputs) readers_[input / 2].push_back(index);
    }
    std::iota(queue_.rbegin(), queue_.rend(), 0);
    gate_of_key_.reserve(gates_.size());
  }

  // The class that fewer gates read is absorbed, and those are hashed again.
  void Join(Wire first, Wire second) {
    first = Find(first);
    second = Find(second);
    if (first / 2 == second / 2) return;
    if (readers_[first / 2].size() < readers_[second / 2].size()) std::swap(first, second);
    parents_[second / 2] = first ^ second % 2;
    for (const uint32_t index : std::exchange(readers_[second / 2], {})) {
      readers_[first / 2].push_back(index);
      queue_.push_back(index);
    }
  }

  void Run(Interruption& interruption) {
    while (!queue_.empty() && !interruption.After(kWorkPerGate)) {
      const uint32_t index = queue_.back();
      queue_.pop_back();
      const auto [entry, is_new] = gate_of_key_.try_emplace(Normalize(gates_[index]), index);
      if (is_new) continue;
      // A stale key has a wire that represents no class any more, so it is never found.
      const Gate& first = gates_[entry->second];
      const Gate& second = gates_[index];
      if (Find(first.output) == Find(second.output) || first.output / 2 == second.output / 2)
        continue;
      // Elimination finds the equalities between XORs by itself.
      if (first.kind != Gate::Kind::kXor) LogEquality(first, second);
      // The formula is refuted if the outputs are known to differ.
      if (Find(first.output) / 2 == Find(second.output) / 2) return;
      Join(first.output, second.output);
    }
  }

 private:
  using Key = absl::InlinedVector<Wire, 4>;

  Wire Find(Wire wire) {
    Wire root = wire;
    while (parents_[root / 2] / 2 != root / 2) root = parents_[root / 2] ^ root % 2;
    parents_[wire / 2] = root ^ wire % 2;
    return root;
  }

  // Brings the gate into a form that all gates of the same function share, and returns that form.
  Key Normalize(Gate& gate) {
    if (gate.kind == Gate::Kind::kAnd) DropRepeatedInputs(gate);
    if (gate.kind == Gate::Kind::kChoice) MakeChoicePositive(gate);
    Key key = {static_cast<Wire>(gate.kind)};
    for (Wire& input : gate.inputs) {
      if (gate.kind == Gate::Kind::kXor && Find(input) % 2 != 0) {
        input ^= 1;
        gate.output ^= 1;
      }
      key.push_back(Find(input));
    }
    if (gate.kind != Gate::Kind::kChoice) std::sort(key.begin() + 1, key.end());
    return key;
  }

  void DropRepeatedInputs(Gate& gate) {
    for (auto index = std::ssize(gate.inputs); index-- > 1;) {
      const Wire input = Find(gate.inputs[index]);
      if (std::none_of(gate.inputs.begin(), gate.inputs.begin() + index,
                       [&](Wire earlier) { return Find(earlier) == input; }))
        continue;
      gate.inputs.erase(gate.inputs.begin() + index);
      gate.clauses.erase(gate.clauses.begin() + index);
    }
  }

  void MakeChoicePositive(Gate& gate) {
    if (Find(gate.inputs[0]) % 2 != 0) {
      gate.inputs = {gate.inputs[0] ^ 1, gate.inputs[2], gate.inputs[1]};
      gate.clauses = {gate.clauses[2], gate.clauses[3], gate.clauses[0], gate.clauses[1]};
    }
    if (Find(gate.inputs[1]) % 2 != 0) {
      gate.output ^= 1;
      gate.inputs = {gate.inputs[0], gate.inputs[1] ^ 1, gate.inputs[2] ^ 1};
      gate.clauses = {gate.clauses[1], gate.clauses[0], gate.clauses[3], gate.clauses[2]};
    }
  }

  // The hints that refute a true output of `from` beside a false one of `to`.
  std::vector<ClauseId> Imply(const Gate& from, const Gate& to, std::vector<ClauseId>& helpers) {
    if (from.kind == Gate::Kind::kAnd) {
      std::vector<ClauseId> hints(from.clauses.begin(), from.clauses.end());
      hints.back() = to.clauses.back();
      return hints;
    }
    helpers.push_back(
        context_.proof.Add(ClauseOfWires({from.inputs[0] ^ 1, from.output ^ 1, to.output}),
                           std::array{from.clauses[1], to.clauses[0]}));
    return {helpers.back(), from.clauses[3], to.clauses[2]};
  }

  // Were the outputs different, one implication would fix both, against the other.
  void LogEquality(const Gate& first, const Gate& second) {
    assert(first.kind == second.kind && first.inputs.size() == second.inputs.size());
    std::vector<ClauseId> helpers;
    const ClauseId forward = context_.proof.Add(ClauseOfWires({first.output ^ 1, second.output}),
                                                Imply(first, second, helpers));
    helpers.push_back(forward);
    std::vector<ClauseId> hints = Imply(second, first, helpers);
    hints.insert(hints.begin(), forward);
    const auto [low, high] = std::minmax(first.output, second.output);
    Clause equality = ClauseOf({Lineral{{low / 2, high / 2}, low % 2 == high % 2}});
    const ClauseId id = context_.proof.Add(equality, hints);
    equalities_.push_back({id, std::move(equality)});
    for (const ClauseId helper : helpers) context_.proof.Delete(helper);
    ++context_.statistics.merged_gates;
  }

  Context& context_;
  std::vector<Gate> gates_;
  std::vector<LoggedClause>& equalities_;
  // By variable: a wire that equals it; and, for a representative, the gates that read its class.
  std::vector<Wire> parents_;
  std::vector<std::vector<uint32_t>> readers_;
  std::vector<uint32_t> queue_;
  FlatHashMap<Key, uint32_t> gate_of_key_;
};

}  // namespace

bool MergeGates(Context& context, const ClauseStore& clauses, const ClauseList& units,
                Variable variable_count, std::vector<LoggedClause>& parities) {
  Interruption interruption(context);
  std::vector<Gate> gates = FindGates(clauses, units, interruption);
  const auto is_xor = [](const Gate& gate) { return gate.kind == Gate::Kind::kXor; };
  if (interruption.happened() || std::ranges::all_of(gates, is_xor))
    return !interruption.happened();
  Closure closure(context, variable_count, std::move(gates), parities);
  for (size_t index = 0; index < units.size(); ++index) {
    const LineralView unit = *units[index].begin();
    if (unit.variables.size() == 2)
      closure.Join(2 * unit.variables[0], 2 * unit.variables[1] + (unit.negated ? 0 : 1));
  }
  closure.Run(interruption);
  return !interruption.happened();
}

}  // namespace xnfkit::solver
