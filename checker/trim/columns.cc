#include "checker/trim/columns.h"

#include <algorithm>

namespace xnfkit::trim {

Columns::Columns(const Formula& formula) {
  size_t words = 0;
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    words += formula.clauses[index].words().size();
  }
  // Tables by variable are then no larger than the formula itself.
  if (formula.summary.max_variable <= words + kMaxPackedVariable) {
    own_number_limit_ = formula.summary.max_variable;
    return;
  }
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    for (const LineralView lineral : formula.clauses[index]) {
      for (const Variable variable : lineral.variables) ColumnOf(variable);
    }
  }
}

Column Columns::ColumnOf(Variable variable) {
  if (variable <= own_number_limit_) return Column{variable};
  const auto [entry, is_new] = column_of_.try_emplace(variable, static_cast<Column>(end()));
  if (is_new) renamed_.push_back(variable);
  return entry->second;
}

bool Columns::ToRows(ClauseView clause, Rows& rows) {
  rows.clear();
  for (const LineralView lineral : clause) {
    if (lineral.variables.empty()) {
      if (lineral.negated) return false;
      continue;
    }
    blocks_.clear();
    const auto append = [this](Column column) {
      if (blocks_.empty() || blocks_.back().index != BlockOf(column)) {
        blocks_.push_back({0, BlockOf(column), 0});
      }
      blocks_.back().bits |= BitOf(column);
    };
    if (lineral.variables.back() <= own_number_limit_) {
      for (const Variable variable : lineral.variables) append(Column{variable});
    } else {
      columns_.clear();
      for (const Variable variable : lineral.variables) columns_.push_back(ColumnOf(variable));
      std::ranges::sort(columns_);
      std::ranges::for_each(columns_, append);
    }
    rows.Add({blocks_, lineral.negated});
  }
  return true;
}

bool Columns::ToRows(std::span<const PackedLineral> clause, Rows& rows) {
  rows.clear();
  for (const PackedLineral lineral : clause) {
    if (lineral == 1) return false;
    if (lineral == 0) continue;
    if (static_cast<Variable>(std::bit_width(lineral)) > own_number_limit_ + 1) {
      Clause unpacked;
      Unpack(clause, unpacked);
      return ToRows(unpacked, rows);
    }
    const Block block = {lineral & ~uint64_t{1}, 0, 0};
    rows.Add({{&block, 1}, (lineral & 1) != 0});
  }
  return true;
}

void Columns::ToClause(const Rows& rows, Clause& clause) {
  clause.clear();
  for (const Row row : rows) clause.Add({VariablesOf(row), row.parity});
}

std::span<const Variable> Columns::VariablesOf(Row row) {
  variables_.clear();
  ForEachColumn(row.blocks, [&](Column column) { variables_.push_back(VariableOf(column)); });
  if (Raw(row.Highest()) > own_number_limit_) std::ranges::sort(variables_);
  return variables_;
}

}  // namespace xnfkit::trim
