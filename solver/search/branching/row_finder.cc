#include <algorithm>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/linerals.h"
#include "solver/core/lists.h"
#include "solver/search/branching/costs.h"
#include "solver/search/branching/rows.h"

namespace xnfkit::solver::branching {
namespace {

// An equation is a lineral that is 0, over *columns*: the variables, and after them the atoms.
class RowFinder {
 public:
  RowFinder(const ProblemModel& problem, const VariableMap& variables, Interruption& interruption)
      : problem_(problem),
        variables_(variables),
        interruption_(interruption),
        first_atom_column_(problem.variable_count() + 1),
        is_in_parity_(first_atom_column_),
        rows_(problem.variable_count()) {}

  void AddSearchedAtom(const Lineral& lineral, Weight weight);
  std::optional<Rows> Find();

 private:
  Lineral ToColumns(LineralView lineral) const;
  void ListParities();
  bool IsDetermined(LineralView lineral) const;
  void ListClause(ClauseId id, ClauseView clause);
  void EliminateVariables();
  void Eliminate(Variable variable);
  std::optional<Row> ParityOf(const Lineral& equation) const;

  const ProblemModel& problem_;
  const VariableMap& variables_;
  Interruption& interruption_;
  const Variable first_atom_column_;
  std::vector<bool> is_in_parity_;
  Rows rows_;
  std::vector<Row> clauses_;

  // First the parities, and then for each sum the lineral that it stands for.
  std::vector<Lineral> equations_;
  size_t parity_count_ = 0;
  // By variable: at least the equations that have it.
  Lists<uint32_t> uses_{first_atom_column_};
};

void RowFinder::AddSearchedAtom(const Lineral& lineral, Weight weight) {
  if (rows_.Find(lineral)) return;
  rows_.AddAtom(lineral);
  rows_.weights.push_back(weight);
}

Lineral RowFinder::ToColumns(LineralView lineral) const {
  Lineral columns{.variables = {}, .negated = lineral.negated};
  for (const Variable& variable : lineral.variables) {
    const LineralView alone{{&variable, 1}};
    const std::optional<Literal> atom = rows_.FindSearched(alone);
    if (const std::optional<bool> value = problem_.ValueOf(alone)) {
      columns.negated ^= *value;
    } else if (atom) {
      columns.variables.push_back(first_atom_column_ + AtomOf(*atom));
      columns.negated ^= IsNegated(*atom);
    } else {
      columns.variables.push_back(variable);
    }
  }
  std::ranges::sort(columns.variables);
  return columns;
}

void RowFinder::ListParities() {
  problem_.ForEachStatedUnit([this](LineralView unit) {
    interruption_.After(cost::kListMember * unit.variables.size());
    if (unit.variables.size() > 1) equations_.push_back(ToColumns(NegationOf(unit)));
  });
  for (Variable atom = 0; atom < rows_.searched_atoms(); ++atom) {
    if (rows_.linerals[atom].variables.size() < 2) continue;
    equations_.push_back(
        SumOf(ToColumns(rows_.linerals[atom]), Lineral{{first_atom_column_ + atom}}));
  }
  parity_count_ = equations_.size();
  for (const Lineral& equation : equations_) {
    for (const Variable column : equation.variables) {
      if (column < first_atom_column_) is_in_parity_[column] = true;
    }
  }
}

// Whether the atoms can determine it.
bool RowFinder::IsDetermined(LineralView lineral) const {
  return std::ranges::all_of(lineral.variables, [this](const Variable& variable) {
    return is_in_parity_[variable] || problem_.IsFixed(variable) || rows_.Find({{&variable, 1}});
  });
}

void RowFinder::ListClause(ClauseId id, ClauseView clause) {
  interruption_.After(cost::kFindRowsByClause);
  bool is_determined = true;
  for (const LineralView lineral : clause) {
    if (problem_.ValueOf(lineral) == true) return;
    if (IsDetermined(lineral) || rows_.Find(lineral)) continue;
    const bool is_of_counter = variables_.HasDefinedInner(lineral);
    if (is_of_counter) return;
    is_determined = false;
  }
  rows_.are_complete = rows_.are_complete && is_determined;
  if (!is_determined) return;
  Row row{.kind = Row::Kind::kClause, .literals = {}, .source = id};
  for (const LineralView lineral : clause) {
    if (problem_.ValueOf(lineral) == false) continue;
    std::optional<Literal> literal = rows_.Find(lineral);
    if (!literal) {
      equations_.push_back(ToColumns(lineral));
      literal = rows_.AddAtom(lineral);
    }
    if (AtomOf(*literal) >= rows_.searched_atoms()) row.kind = Row::Kind::kSumClause;
    row.literals.push_back(*literal);
  }
  std::ranges::sort(row.literals);
  row.literals.erase(std::unique(row.literals.begin(), row.literals.end()), row.literals.end());
  if (std::ranges::adjacent_find(row.literals, {}, AtomOf) == row.literals.end())
    clauses_.push_back(std::move(row));
}

// The variables of fewest parities go first, and those of at most two leave the rest no longer.
void RowFinder::EliminateVariables() {
  const auto list_uses = [this](size_t begin, size_t end) {
    for (auto index = static_cast<uint32_t>(begin); index < end; ++index) {
      for (const Variable column : equations_[index].variables) {
        if (column < first_atom_column_) uses_.Push(column, index);
      }
    }
  };
  list_uses(0, parity_count_);
  std::vector<std::pair<size_t, Variable>> order;
  for (Variable variable = 1; variable < first_atom_column_; ++variable) {
    if (uses_.SizeOf(variable) > 0) order.emplace_back(uses_.SizeOf(variable), variable);
  }
  list_uses(parity_count_, equations_.size());
  std::ranges::sort(order);
  for (const auto& [uses, variable] : order) {
    if (interruption_.After(0)) return;
    Eliminate(variable);
  }
}

// The shortest parity is used up. The others stay in their places.
void RowFinder::Eliminate(Variable variable) {
  std::vector<uint32_t> users;
  for (const uint32_t index : uses_[variable]) {
    if (std::ranges::binary_search(equations_[index].variables, variable)) users.push_back(index);
  }
  std::ranges::sort(users);
  users.erase(std::unique(users.begin(), users.end()), users.end());
  const auto parities = std::span(users.begin(), std::ranges::lower_bound(users, parity_count_));
  if (parities.empty()) return;
  const uint32_t shortest = std::ranges::min(
      parities, {}, [this](uint32_t index) { return equations_[index].variables.size(); });
  const Lineral pivot = std::exchange(equations_[shortest], {});
  for (const uint32_t index : users) {
    if (index == shortest) continue;
    equations_[index] = SumOf(equations_[index], pivot);
    interruption_.After(equations_[index].variables.size() +
                        cost::kAddMember * pivot.variables.size());
    for (const Variable column : pivot.variables) {
      if (column < first_atom_column_ && column != variable) uses_.Push(column, index);
    }
  }
}

// Nothing if it still has a variable.
std::optional<Row> RowFinder::ParityOf(const Lineral& equation) const {
  Row row{.kind = Row::Kind::kParity, .literals = {}, .is_odd = equation.negated};
  for (const Variable column : equation.variables) {
    if (column < first_atom_column_) return std::nullopt;
    row.literals.push_back(LiteralOf(Atom{column - first_atom_column_}));
  }
  return row;
}

std::optional<Rows> RowFinder::Find() {
  ListParities();
  problem_.ForEachClause([this](ClauseId id, ClauseView clause) { ListClause(id, clause); });
  EliminateVariables();
  if (interruption_.happened()) return std::nullopt;

  // By atom: its number among those that stay.
  std::vector<std::optional<Atom>> kept(rows_.linerals.size());
  std::vector<Lineral> linerals;
  for (size_t atom = 0; atom < kept.size(); ++atom) {
    const Atom number{static_cast<uint32_t>(linerals.size())};
    if (atom >= rows_.searched_atoms()) {
      std::optional<Row> sum = ParityOf(equations_[parity_count_ + atom - rows_.searched_atoms()]);
      if (!sum) continue;
      sum->kind = Row::Kind::kSum;
      sum->literals.push_back(LiteralOf(number));
      rows_.list.push_back(*std::move(sum));
    }
    kept[atom] = number;
    linerals.push_back(std::move(rows_.linerals[atom]));
  }
  rows_.linerals = std::move(linerals);
  for (const Lineral& equation : std::span(equations_).first(parity_count_)) {
    std::optional<Row> parity = ParityOf(equation);
    if (parity && !parity->literals.empty()) rows_.list.push_back(*std::move(parity));
  }
  for (Row& clause : clauses_) {
    if (!std::ranges::all_of(clause.literals,
                             [&](Literal one) { return kept[AtomOf(one)].has_value(); })) {
      rows_.are_complete = false;
      continue;
    }
    for (Literal& literal : clause.literals)
      literal = LiteralOf(*kept[AtomOf(literal)], IsNegated(literal));
    rows_.list.push_back(std::move(clause));
  }
  return std::move(rows_);
}

}  // namespace

Literal Rows::AddAtom(LineralView lineral) {
  const Literal listed = table_.Intern(lineral);
  const Literal own = LiteralOf(Atom{static_cast<uint32_t>(linerals.size())});
  literals_[AtomOf(listed)] = NotIf(own, IsNegated(listed));
  linerals.push_back(CopyOf(lineral));
  return own;
}

std::optional<Literal> Rows::Find(LineralView lineral) const {
  const std::optional<Literal> listed = table_.Find(lineral);
  const auto entry = listed ? literals_.find(AtomOf(*listed)) : literals_.end();
  if (entry == literals_.end()) return std::nullopt;
  return NotIf(entry->second, IsNegated(*listed));
}

std::optional<Rows> FindRows(const ProblemModel& problem, const VariableMap& variables,
                             const Count& count, std::span<const Lineral> assumed,
                             Interruption& interruption) {
  RowFinder finder(problem, variables, interruption);
  for (size_t index = 0; index < count.terms.size(); ++index)
    finder.AddSearchedAtom(count.terms[index], count.weights[index]);
  for (const Lineral& lineral : assumed) finder.AddSearchedAtom(lineral, 0);
  return finder.Find();
}

}  // namespace xnfkit::solver::branching
