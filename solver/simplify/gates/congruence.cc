// Classes of equal literals are kept by union-find, and gates are hashed by their function of the
// classes' representatives. Each equality is logged as a unit, so the proof takes the clauses of
// later gates modulo the earlier ones.
#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/core/lists.h"
#include "solver/core/union_find.h"
#include "solver/problem/gate_prover.h"
#include "solver/simplify/gates/gate_passes.h"
#include "solver/simplify/gates/normal_form.h"

namespace xnfkit::solver {
namespace {

// For the polls, in words.
constexpr size_t kWorkPerGate = 64;

class Closure {
 public:
  Closure(Context& context, ProblemModel& problem)
      : context_(context), problem_(problem), classes_(atoms_.size()), readers_(atoms_.size()) {
    for (const Gate& gate : gates_->list) {
      for (uint32_t output = 0; output < gate.outputs.size(); ++output)
        signals_.push_back({.gate = &gate, .output = output});
    }
    std::vector<std::array<Literal, 2>> equalities;
    problem.ForEachUnit([&](LineralView unit) {
      const auto literal = [&](size_t place) { return atoms_.Find(unit.variables[place]); };
      if (unit.variables.size() == 2)
        equalities.push_back({literal(0), NotIf(literal(1), !unit.negated)});
      if (unit.variables.size() != 3) return;
      for (uint32_t output = 0; output < 3; ++output)
        signals_.push_back(
            {.output = output, .sum = {NotIf(literal(0), !unit.negated), literal(1), literal(2)}});
    });
    for (const Signal& signal : signals_)
      ForEachInput(signal, [this](Literal input) { readers_.Expect(AtomOf(input)); });
    readers_.LayOut(/*spare=*/0);
    for (uint32_t index = 0; index < signals_.size(); ++index)
      ForEachInput(signals_[index], [&](Literal input) { readers_.Push(AtomOf(input), index); });
    for (const auto& [first, second] : equalities) Join(first, second);
    queue_.resize(signals_.size());
    std::iota(queue_.rbegin(), queue_.rend(), 0);
    first_of_function_.reserve(signals_.size());
  }

  void Run(Interruption& interruption) {
    while (!queue_.empty() && !interruption.After(kWorkPerGate)) {
      const uint32_t index = queue_.back();
      queue_.pop_back();
      const Signal& signal = signals_[index];
      NormalForm form = NormalFormOf(signal);
      // A stale key has a literal that represents no class any more, so it is never found.
      Definition first{.signal = nullptr, .output = form.function.inputs.front()};
      if (!form.function.IsIdentity()) {
        first = first_of_function_
                    .try_emplace(std::move(form.function), Definition{&signal, form.output})
                    .first->second;
      }
      if (!Merge(first, {&signal, form.output})) return;
    }
  }

 private:
  // An output of a gate, or else one of three literals whose sum is 0.
  struct Signal {
    const Gate* gate = nullptr;
    uint32_t output = 0;
    std::array<Literal, 3> sum = {};
  };
  // `output` has the value of the signal's normal form. Without a signal it is just a literal.
  struct Definition {
    const Signal* signal = nullptr;
    Literal output;
  };

  template <typename Visit>
  static void ForEachInput(const Signal& signal, Visit visit) {
    if (signal.gate != nullptr) {
      for (const Literal input : signal.gate->inputs) visit(input);
    } else {
      for (const uint32_t offset : {1, 2}) visit(signal.sum[(signal.output + offset) % 3]);
    }
  }

  NormalForm NormalFormOf(const Signal& signal) {
    inputs_.clear();
    ForEachInput(signal, [this](Literal input) { inputs_.push_back(classes_.Find(input)); });
    if (signal.gate == nullptr) return NormalFormOfSum(inputs_, signal.sum[signal.output]);
    const Literal output = signal.gate->outputs[signal.output];
    return signal.gate->kind == Gate::Kind::kProduct
               ? NormalFormOfProduct(inputs_, output)
               : NormalFormOfTable(inputs_, signal.gate->tables[signal.output], output);
  }

  // The class that fewer gates read is absorbed, and those are hashed again.
  void Join(Literal first, Literal second) {
    first = classes_.Find(first);
    second = classes_.Find(second);
    if (AtomOf(first) == AtomOf(second)) return;
    if (readers_.SizeOf(AtomOf(first)) < readers_.SizeOf(AtomOf(second))) std::swap(first, second);
    classes_.Join(first, second);
    for (size_t place = 0; place < readers_.SizeOf(AtomOf(second)); ++place) {
      queue_.push_back(readers_[AtomOf(second)][place]);
      readers_.Push(AtomOf(first), queue_.back());
    }
  }

  // False if the outputs are known to differ, which refutes the formula.
  bool Merge(const Definition& first, const Definition& second) {
    if (classes_.Find(first.output) == classes_.Find(second.output) ||
        AtomOf(first.output) == AtomOf(second.output)) {
      return true;
    }
    const bool is_refuted = classes_.Find(first.output) == classes_.Find(Not(second.output));
    // Elimination finds the equalities between sums by itself.
    if (second.signal->gate != nullptr) AddEquality(first, second);
    Join(first.output, second.output);
    return !is_refuted;
  }

  void AddEquality(const Definition& first, const Definition& second) {
    const Gate* const kept = first.signal != nullptr ? first.signal->gate : nullptr;
    const Gate& merged = *second.signal->gate;
    Clause equality;
    const ClauseId id =
        kept != nullptr && kept->kind == Gate::Kind::kProduct && merged.kind == Gate::Kind::kProduct
            ? ProveEqualProducts(*kept, merged, equality)
            : ProveByCases(kept, merged, {Not(first.output), second.output}, equality);
    problem_.AddClause(id, equality);
    ++context_.statistics.merged_gates;
    if (kept != nullptr && CanReplace(*kept, merged))
      merged.ForEachClause([this](ClauseIndex index) { problem_.Remove(index); });
  }

  ClauseId ProveByCases(const Gate* kept, const Gate& merged, std::array<Literal, 2> terms,
                        Clause& equality) {
    GateProver prover(context_.proof, problem_.clauses(), atoms_,
                      [this](Literal literal) { return classes_.Find(literal); });
    if (kept != nullptr) prover.Add(*kept);
    prover.Add(merged);
    return prover.ProveSum(kFalseLiteral, terms, equality);
  }

  // The hints that refute a true output of `from` beside a false one of `to`. The closing clause of
  // XNF gives the second factor once the first is known.
  std::vector<ClauseId> Imply(const Gate& from, const Gate& to) const {
    std::vector<ClauseId> hints;
    for (size_t factor = 0; factor < from.inputs.size(); ++factor) {
      const ClauseIndex bound = from.clauses[factor];
      hints.push_back(problem_.clauses().id(bound != Gate::kNoBound ? bound : from.clauses.back()));
    }
    hints.push_back(problem_.clauses().id(to.clauses.back()));
    return hints;
  }

  // Of any width. Were the outputs different, one implication would fix both, against the other.
  ClauseId ProveEqualProducts(const Gate& first, const Gate& second, Clause& equality) {
    const LineralView not_first = atoms_.LineralOf(Not(first.outputs[0]));
    const LineralView other = atoms_.LineralOf(second.outputs[0]);
    const ClauseId forward = context_.proof.Add(ClauseOf({not_first, other}), Imply(first, second));
    std::vector<ClauseId> hints = Imply(second, first);
    hints.insert(hints.begin(), forward);
    equality.Add(SumOf(not_first, other));
    const ClauseId id = context_.proof.Add(equality, hints);
    context_.proof.Delete(forward);
    return id;
  }

  // Gates can share clauses, and what stands in for a clause must itself stay.
  bool CanReplace(const Gate& kept, const Gate& merged) const {
    bool can = merged.outputs.size() == 1;
    kept.ForEachClause([&](ClauseIndex index) {
      can = can && !problem_.clauses().is_gone(index) &&
            std::ranges::count(merged.clauses, index) == 0;
    });
    return can;
  }

  Context& context_;
  ProblemModel& problem_;
  const std::shared_ptr<const Gates> gates_ = problem_.structure().gates;
  const AtomTable& atoms_ = gates_->atoms;
  std::vector<Signal> signals_;
  UnionFind classes_;
  // By representative: the signals that read its class.
  Lists<uint32_t> readers_;
  std::vector<uint32_t> queue_;
  FlatHashMap<Function, Definition> first_of_function_;
  std::vector<Literal> inputs_;
};

}  // namespace

bool MergeGates(Context& context, ProblemModel& problem) {
  if (problem.structure().gates->list.empty()) return true;
  Interruption interruption = Interruption::OfResumable(context);
  Closure(context, problem).Run(interruption);
  return !interruption.happened();
}

}  // namespace xnfkit::solver
