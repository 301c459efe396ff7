#include "solver/simplify/bounds/unit_propagation.h"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/simplify/gates/atom_clauses.h"

namespace xnfkit::solver {
namespace {

constexpr Ticks kWatchClause = 60;
constexpr Cost kVisitWatchers{.fixed = 10, .per_item = 8};

}  // namespace

UnitPropagation::UnitPropagation(const ProblemModel& problem, std::span<const Lineral> assumptions,
                                 Interruption& interruption)
    : atoms_(problem.variable_count()) {
  const AtomClauses clauses(problem, atoms_, interruption);
  is_in_parity_.resize(atoms_.size());
  watchers_.resize(2 * size_t{atoms_.size()});
  is_true_.resize(watchers_.size());
  for (Atom sum{problem.variable_count() + 1}; sum < atoms_.size(); ++sum) {
    is_in_parity_[sum] = true;
    for (const Variable variable : atoms_.LineralOf(LiteralOf(sum)).variables)
      is_in_parity_[variable] = true;
  }
  for (uint32_t place = 0; place < clauses.size(); ++place) Add(clauses.literals[place]);
  std::vector<LineralView> units(assumptions.begin(), assumptions.end());
  problem.ForEachUnit([&units](LineralView unit) { units.push_back(unit); });
  for (const LineralView unit : units) AddUnit(unit);
  for (const LineralView unit : units) {
    if (unit.variables.size() == 1) Assume(atoms_.Intern(unit));
  }
  fixed_ = trail_.size();
}

void UnitPropagation::AddUnit(LineralView unit) {
  if (unit.variables.size() == 2) {
    const Literal first = NotIf(atoms_.Find(unit.variables[0]), unit.negated);
    const Literal second = atoms_.Find(unit.variables[1]);
    Add(std::array{first, second});
    Add(std::array{Not(first), Not(second)});
  } else if (unit.variables.size() > 2) {
    for (const Variable variable : unit.variables) is_in_parity_[variable] = true;
  }
}

void UnitPropagation::Add(std::span<const Literal> clause) {
  ticks_ += kWatchClause;
  for (const Literal literal : clause.first(2))
    watchers_[literal].push_back(static_cast<uint32_t>(arena_.size()));
  arena_.push_back(static_cast<Literal>(clause.size()));
  arena_.insert(arena_.end(), clause.begin(), clause.end());
}

std::vector<Literal> UnitPropagation::LiteralsInParities() const {
  std::vector<Literal> literals;
  for (Atom atom{1}; atom < is_in_parity_.size(); ++atom) {
    if (is_in_parity_[atom] && IsOpen(LiteralOf(atom))) literals.push_back(LiteralOf(atom));
  }
  return literals;
}

bool UnitPropagation::Assume(Literal literal) {
  if (!IsOpen(literal)) return IsTrue(literal);
  const size_t start = trail_.size();
  Set(literal);
  for (size_t next = start; next < trail_.size(); ++next) {
    if (VisitWatchers(Not(trail_[next]))) continue;
    ShrinkTo(start);
    return false;
  }
  return true;
}

bool UnitPropagation::VisitWatchers(Literal falsified) {
  std::vector<uint32_t>& watchers = watchers_[falsified];
  ticks_ += kVisitWatchers(watchers.size());
  for (size_t index = watchers.size(); index-- > 0;) {
    const std::span<Literal> clause(&arena_[watchers[index] + 1], arena_[watchers[index]]);
    if (clause[0] == falsified) std::swap(clause[0], clause[1]);
    if (IsTrue(clause[0])) continue;
    const auto other = std::find_if(clause.begin() + 2, clause.end(),
                                    [this](Literal literal) { return !IsTrue(Not(literal)); });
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

}  // namespace xnfkit::solver
