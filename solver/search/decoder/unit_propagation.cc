#include "solver/search/decoder/unit_propagation.h"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/linerals.h"

namespace xnfkit::solver::decoder {

UnitPropagation::UnitPropagation(const ProblemModel& problem)
    : variable_count_(problem.variable_count()),
      is_in_parity_(size_t{variable_count_} + 1),
      watchers_(2 * is_in_parity_.size()),
      is_true_(watchers_.size()) {
  std::vector<Literal> literals;
  problem.ForEachClause([&](ClauseId /*id*/, ClauseView clause) {
    literals.clear();
    for (const LineralView lineral : clause) {
      if (!lineral.variables.empty()) literals.push_back(LiteralOf(lineral));
    }
    Add(literals);
  });
  problem.ForEachUnit([this](LineralView unit) { AddUnit(unit); });
  problem.ForEachUnit([this](LineralView unit) {
    if (unit.variables.size() == 1) Assume(LiteralOf(unit));
  });
  fixed_ = trail_.size();
}

UnitPropagation::Literal UnitPropagation::LiteralOf(LineralView lineral) {
  const Literal sign = lineral.negated ? 1 : 0;
  if (lineral.variables.size() == 1) return 2 * lineral.variables[0] + sign;
  const auto [entry, is_new] =
      atom_of_sum_.try_emplace(CopyOf(lineral).variables, is_in_parity_.size());
  if (is_new) {
    sums_.push_back(entry->first);
    for (const Variable variable : lineral.variables) is_in_parity_[variable] = true;
    is_in_parity_.push_back(true);
    watchers_.resize(2 * is_in_parity_.size());
    is_true_.resize(watchers_.size());
  }
  return 2 * entry->second + sign;
}

Lineral UnitPropagation::LineralOf(Literal literal) const {
  const uint32_t atom = literal / 2;
  return {atom <= variable_count_ ? std::vector{atom} : sums_[atom - variable_count_ - 1],
          literal % 2 != 0};
}

void UnitPropagation::AddUnit(LineralView unit) {
  if (unit.variables.size() == 2) {
    const Literal first = 2 * unit.variables[0] + (unit.negated ? 1 : 0);
    const Literal second = 2 * unit.variables[1];
    Add(std::array{first, second});
    Add(std::array{first ^ 1, second ^ 1});
  } else if (unit.variables.size() > 2) {
    for (const Variable variable : unit.variables) is_in_parity_[variable] = true;
  }
}

void UnitPropagation::Add(std::span<const Literal> clause) {
  if (clause.size() < 2) return;
  for (const Literal literal : clause.first(2))
    watchers_[literal].push_back(static_cast<uint32_t>(arena_.size()));
  arena_.push_back(static_cast<uint32_t>(clause.size()));
  arena_.insert(arena_.end(), clause.begin(), clause.end());
}

std::vector<UnitPropagation::Literal> UnitPropagation::LiteralsInParities() const {
  std::vector<Literal> literals;
  for (uint32_t atom = 1; atom < is_in_parity_.size(); ++atom) {
    if (is_in_parity_[atom] && IsOpen(2 * atom)) literals.push_back(2 * atom);
  }
  return literals;
}

bool UnitPropagation::Assume(Literal literal) {
  if (!IsOpen(literal)) return IsTrue(literal);
  const size_t start = trail_.size();
  Set(literal);
  for (size_t next = start; next < trail_.size(); ++next) {
    if (VisitWatchers(trail_[next] ^ 1)) continue;
    ShrinkTo(start);
    return false;
  }
  return true;
}

bool UnitPropagation::VisitWatchers(Literal falsified) {
  std::vector<uint32_t>& watchers = watchers_[falsified];
  for (size_t index = watchers.size(); index-- > 0;) {
    const std::span<Literal> clause(&arena_[watchers[index] + 1], arena_[watchers[index]]);
    if (clause[0] == falsified) std::swap(clause[0], clause[1]);
    if (IsTrue(clause[0])) continue;
    const auto other = std::find_if(clause.begin() + 2, clause.end(),
                                    [this](Literal literal) { return !IsTrue(literal ^ 1); });
    if (other != clause.end()) {
      std::swap(clause[1], *other);
      watchers_[clause[1]].push_back(watchers[index]);
      watchers[index] = watchers.back();
      watchers.pop_back();
    } else if (IsOpen(clause[0])) {
      Set(clause[0]);
    } else {
      return false;
    }
  }
  return true;
}

void UnitPropagation::Set(Literal literal) {
  is_true_[literal] = 1;
  trail_.push_back(literal);
}

void UnitPropagation::ShrinkTo(size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) is_true_[trail_.back()] = 0;
}

}  // namespace xnfkit::solver::decoder
