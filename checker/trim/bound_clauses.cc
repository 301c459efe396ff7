#include "checker/trim/bound_clauses.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdlib>
#include <numeric>
#include <optional>
#include <vector>

#include "checker/trim/gate_encoding.h"
#include "common/hash_map.h"
#include "common/stop.h"
#include "formats/linerals.h"

namespace xnfkit::trim {
namespace {

// A totalizer propagates better than adders, but its size is the terms times how far it counts.
constexpr size_t kMaxTotalizerCount = 64;
constexpr size_t kMaxTotalizerSize = size_t{1} << 20;

constexpr size_t kWeightBits = std::bit_width(kMaxTotalWeight);

// Each set of variables occurs once and is not empty. The weights are from 1 to `at_least` and have
// no common divisor. A bound that always holds has no terms and an `at_least` of 0.
struct ReducedBound {
  std::vector<LineralView> linerals;
  std::vector<Weight> weights;
  Weight at_least = 0;
};

ReducedBound ReduceBound(const Bound& bound) {
  // w·¬f is w − w·f. Nothing overflows, since K and the sum of the weights are below 2^63.
  auto needed = static_cast<int64_t>(bound.at_least);
  std::vector<std::pair<std::span<const Variable>, int64_t>> terms;
  FlatHashMap<std::vector<Variable>, size_t> places;
  size_t index = 0;
  for (const LineralView lineral : bound.linerals) {
    const auto weight = static_cast<int64_t>(bound.weights[index++]);
    if (lineral.negated) needed -= weight;
    if (lineral.variables.empty()) continue;
    const auto [entry, is_new] = places.try_emplace(CopyOf(lineral).variables, terms.size());
    if (is_new) terms.emplace_back(lineral.variables, 0);
    terms[entry->second].second += lineral.negated ? -weight : weight;
  }
  for (const auto& [variables, weight] : terms) needed -= std::min<int64_t>(weight, 0);
  if (needed <= 0) return {};

  ReducedBound reduced;
  reduced.at_least = static_cast<Weight>(needed);
  Weight divisor = 0;
  for (const auto& [variables, weight] : terms) {
    if (weight == 0) continue;
    reduced.linerals.push_back({variables, weight < 0});
    reduced.weights.push_back(static_cast<Weight>(std::min(std::abs(weight), needed)));
    divisor = std::gcd(divisor, reduced.weights.back());
  }
  if (divisor > 1) {
    for (Weight& weight : reduced.weights) weight /= divisor;
    reduced.at_least = (reduced.at_least - 1) / divisor + 1;
  }
  return reduced;
}

// Every new variable is defined in both directions, and is last in the clauses that define it.
class BoundEncoder {
 public:
  BoundEncoder(Variable variable_count, ClauseList& clauses)
      : variable_count_(variable_count), clauses_(clauses) {}

  void Add(const ReducedBound& bound) {
    if (bound.at_least == 0) return;
    const Weight total = std::reduce(bound.weights.begin(), bound.weights.end());
    if (total < bound.at_least) return clauses_.Add({});
    if (total == bound.at_least) {
      for (const LineralView lineral : bound.linerals) clauses_.Add(ClauseOf({lineral}));
      return;
    }
    if (bound.at_least == 1) {
      Clause clause;
      for (const LineralView lineral : bound.linerals) clause.Add(lineral);
      return clauses_.Add(clause);
    }
    Bits inputs;
    for (const LineralView lineral : bound.linerals) inputs.push_back(BitFor(lineral));
    const Weight too_many_false = total - bound.at_least + 1;
    const Weight count = std::min(bound.at_least, too_many_false);
    if (total != inputs.size() || count > kMaxTotalizerCount || total * count > kMaxTotalizerSize) {
      RequireAtLeast(SumInBinary(inputs, bound.weights), bound.at_least);
    } else if (count == bound.at_least) {
      Emit({CountInUnary(inputs, count).back()});
    } else {
      for (Bit& input : inputs) input = ~input;
      Emit({~CountInUnary(inputs, count).back()});
    }
  }

  // Once it is above kMaxVariable, the clauses are useless.
  uint64_t variable_count() const { return variable_count_; }

 private:
  struct Bit {
    Variable variable;
    bool negated;

    Bit operator~() const { return {variable, !negated}; }
  };
  using Bits = std::vector<Bit>;
  // The lowest first. An absent digit is 0.
  using Digits = std::array<std::optional<Bit>, kWeightBits>;

  Bit BitFor(LineralView lineral) {
    if (lineral.variables.size() == 1) return {lineral.variables[0], lineral.negated};
    const auto [entry, is_new] = names_.try_emplace(CopyOf(lineral).variables);
    if (is_new) entry->second = DefineAs({entry->first, false}).variable;
    return {entry->second, lineral.negated};
  }

  // Output i says that more than i inputs are true. There are at most `limit` outputs.
  Bits CountInUnary(std::span<const Bit> inputs, size_t limit) {
    if (inputs.size() == 1) return {inputs[0]};
    const Bits left = CountInUnary(inputs.first(inputs.size() / 2), limit);
    const Bits right = CountInUnary(inputs.subspan(inputs.size() / 2), limit);
    Bits outputs(std::min(inputs.size(), limit));
    for (Bit& output : outputs) output = NewBit();
    for (size_t i = 0; i <= left.size(); ++i) {
      for (size_t j = 0; j <= right.size() && i + j <= outputs.size(); ++j) {
        if (i + j > 0) {
          Bits at_least;
          if (i > 0) at_least.push_back(~left[i - 1]);
          if (j > 0) at_least.push_back(~right[j - 1]);
          at_least.push_back(outputs[i + j - 1]);
          Emit(at_least);
        }
        if (i + j < outputs.size()) {
          Bits at_most;
          if (i < left.size()) at_most.push_back(left[i]);
          if (j < right.size()) at_most.push_back(right[j]);
          at_most.push_back(~outputs[i + j]);
          Emit(at_most);
        }
      }
    }
    return outputs;
  }

  Digits SumInBinary(const Bits& inputs, const std::vector<Weight>& weights) {
    Digits digits;
    Bits carries;
    for (size_t place = 0; place < kWeightBits; ++place) {
      Bits queue;
      for (size_t index = 0; index < inputs.size(); ++index) {
        if ((weights[index] >> place & 1) != 0) queue.push_back(inputs[index]);
      }
      queue.insert(queue.end(), carries.begin(), carries.end());
      carries.clear();
      for (size_t front = 0; front + 1 < queue.size();) {
        const auto addends =
            std::span(queue).subspan(front, std::min<size_t>(3, queue.size() - front));
        front += addends.size();
        carries.push_back(CarryOf(addends));
        queue.push_back(ParityOf(addends));
      }
      if (!queue.empty()) digits[place] = queue.back();
    }
    // A place has at most the sum of the weights, divided by its value, in addends.
    assert(carries.empty());
    return digits;
  }

  Bit CarryOf(std::span<const Bit> addends) {
    const Bit carry = NewBit();
    for (size_t i = 0; i < addends.size(); ++i) {
      if (addends.size() == 2) Emit({addends[i], ~carry});
      for (size_t j = 0; j < i; ++j) {
        Emit({~addends[j], ~addends[i], carry});
        if (addends.size() == 3) Emit({addends[j], addends[i], ~carry});
      }
    }
    return carry;
  }

  Bit ParityOf(std::span<const Bit> addends) {
    Lineral parity;
    for (const Bit addend : addends) {
      parity.variables.push_back(addend.variable);
      parity.negated ^= addend.negated;
    }
    NormalizeVariables(parity.variables);
    return DefineAs(std::move(parity));
  }

  // Where `least` has a 1 and the sum a 0, the sum must have a higher 1 where `least` has a 0.
  void RequireAtLeast(const Digits& sum, Weight least) {
    Bits higher;
    for (size_t place = kWeightBits; place-- > 0;) {
      const std::optional<Bit>& digit = sum[place];
      if (digit) higher.push_back(*digit);
      if ((least >> place & 1) == 0) continue;
      Emit(higher);
      if (digit) higher.pop_back();
    }
  }

  Bit DefineAs(Lineral lineral) {
    const Bit name = NewBit();
    lineral.variables.push_back(name.variable);
    clauses_.Add(ClauseOf({NegationOf(lineral)}));
    return name;
  }

  void Emit(const Bits& bits) {
    Clause clause;
    for (const Bit bit : bits) clause.AddLiteral(bit.variable, bit.negated);
    clauses_.Add(clause);
  }

  Bit NewBit() { return {static_cast<Variable>(++variable_count_), false}; }

  uint64_t variable_count_;
  ClauseList& clauses_;
  FlatHashMap<std::vector<Variable>, Variable> names_;
};

}  // namespace

absl::Status ReplaceBoundsByClauses(Formula& formula) {
  FormulaSummary& summary = formula.summary;
  BoundEncoder encoder(summary.variable_count, formula.clauses);
  for (const Bound& bound : formula.bounds) {
    if (StopRequested()) return StoppedError();
    encoder.Add(ReduceBound(bound));
    if (encoder.variable_count() > kMaxVariable) return OutOfVariablesError();
  }
  if (encoder.variable_count() > summary.variable_count) {
    summary.variable_count = summary.max_variable = static_cast<Variable>(encoder.variable_count());
  }
  formula.bounds.clear();
  summary.has_weights = formula.objective.has_value();
  return absl::OkStatus();
}

}  // namespace xnfkit::trim
