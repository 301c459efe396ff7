#include "solver/search/enumerator/closure.h"

#include <algorithm>
#include <utility>

#include "solver/search/enumerator/costs.h"

namespace xnfkit::solver::enumerator {

Rules::Rules(const ProblemModel& problem, std::span<const Lineral> assumptions)
    : atoms(problem.structure().gates->atoms) {
  const auto is_variable = [this](Literal output) { return atoms.IsVariable(AtomOf(output)); };
  for (const Gate& gate : problem.structure().gates->list) {
    bool is_left = false;
    gate.ForEachClause([&](ClauseIndex index) { is_left |= !problem.clauses().is_removed(index); });
    if (is_left && std::all_of(gate.outputs.begin(), gate.outputs.end(), is_variable))
      gates.push_back(&gate);
  }
  problem.ForEachUnit([this](LineralView unit) { units.push_back(unit); });
  units.insert(units.end(), assumptions.begin(), assumptions.end());
}

Closure::Closure(Variable variable_count, const Rules& rules)
    : rules_(rules),
      readers_(size_t{variable_count} + 1),
      unknown_counts_(rules.gates.size() + rules.units.size()),
      is_known_(size_t{variable_count} + 1) {
  const auto for_each_read = [&rules](auto visit) {
    uint32_t rule = 0;
    for (const Gate* const gate : rules.gates) {
      rules.ForEachRead(*gate, [&](Variable variable) { visit(rule, variable); });
      ++rule;
    }
    for (const LineralView unit : rules.units) {
      for (const Variable variable : unit.variables) visit(rule, variable);
      ++rule;
    }
  };
  for_each_read([this](uint32_t /*rule*/, Variable variable) { readers_.Expect(variable); });
  readers_.LayOut(/*spare=*/0);
  for_each_read([this](uint32_t rule, Variable variable) {
    readers_.Push(variable, rule);
    ++unknown_counts_[rule];
    ticks_ += cost::kListReader;
  });
  for (uint32_t rule = 0; rule < unknown_counts_.size(); ++rule) QueueIfReady(rule);
  Propagate();
}

void Closure::Add(std::span<const Variable> variables) {
  for (const Variable variable : variables) {
    if (!is_known_[variable]) MarkKnown(variable);
  }
  Propagate();
}

void Closure::GoBackTo(Mark mark) {
  for (; known_.size() > mark.known; known_.pop_back()) {
    is_known_[known_.back()] = false;
    for (const uint32_t rule : readers_[known_.back()]) ++unknown_counts_[rule];
  }
  steps_.resize(mark.steps);
}

Ticks Closure::TakeTicks() { return std::exchange(ticks_, 0); }

void Closure::QueueIfReady(uint32_t rule) {
  if (rule < rules_.gates.size()) {
    if (unknown_counts_[rule] == 0) ready_[0].push_back(rule);
  } else if (unknown_counts_[rule] == 1) {
    const size_t unit = rule - rules_.gates.size();
    ready_[rules_.units[unit].variables.size() <= cost::kLongestXorOfValues ? 1 : 2].push_back(
        unit);
  }
}

void Closure::MarkKnown(Variable variable) {
  is_known_[variable] = true;
  known_.push_back(variable);
  for (const uint32_t rule : readers_[variable]) {
    --unknown_counts_[rule];
    QueueIfReady(rule);
  }
  ticks_ += cost::kVisitReaders(readers_.SizeOf(variable));
}

// Gates go first, so that an XOR does not take the output of one. Long XORs go last, since a proof
// through them is dearer to check.
void Closure::Propagate() {
  const auto has_rules = [](const std::vector<size_t>& rules) { return !rules.empty(); };
  while (true) {
    const auto ready = std::ranges::find_if(ready_, has_rules);
    if (ready == ready_.end()) return;
    const size_t index = ready->back();
    ready->pop_back();
    if (ready == ready_.begin()) {
      steps_.push_back({.gate = rules_.gates[index]});
      for (const Literal output : rules_.gates[index]->outputs) {
        if (!is_known_[rules_.VariableOf(output)]) MarkKnown(rules_.VariableOf(output));
      }
      continue;
    }
    for (const Variable variable : rules_.units[index].variables) {
      if (is_known_[variable]) continue;
      steps_.push_back({.unit = index, .variable = variable});
      MarkKnown(variable);
    }
  }
}

}  // namespace xnfkit::solver::enumerator
