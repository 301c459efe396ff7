#include "solver/search/parity/columns.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <functional>
#include <utility>

#include "formats/linerals.h"

namespace xnfkit::solver::parity {

Columns::Columns(std::vector<Variable> variables) : variables_(std::move(variables)) {
  assert(std::ranges::adjacent_find(variables_, std::greater_equal()) == variables_.end());
  column_of_.resize(variables_.empty() ? 0 : size_t{variables_.back()} + 1);
  for (uint32_t index = 0; index < size(); ++index) column_of_[variables_[index]] = index + 1;
  if (!fit_word() || IsIdentity()) return;
  byte_images_.resize(size() / 8 + 1);
  for (uint32_t column = 0; column <= size(); ++column) {
    const PackedLineral image = PackedLineral{1} << (column == 0 ? 0 : VariableOf(Column(column)));
    std::array<PackedLineral, 256>& images = byte_images_[column / 8];
    const uint32_t bit = 1U << column % 8;
    for (uint32_t lower = 0; lower < bit; ++lower) images[bit + lower] = images[lower] | image;
  }
}

bool Columns::ToColumns(LineralView lineral, Lineral& result) const {
  result.negated = lineral.negated;
  result.variables.resize(lineral.variables.size());
  uint32_t* next = result.variables.data();
  for (const Variable variable : lineral.variables) {
    if (variable >= column_of_.size() || column_of_[variable] == 0) return false;
    *next++ = column_of_[variable];
  }
  return true;
}

std::optional<Lineral> Columns::ToColumns(LineralView lineral) const {
  Lineral result;
  if (!ToColumns(lineral, result)) return std::nullopt;
  return result;
}

Lineral Columns::ToVariables(LineralView lineral) const {
  Lineral result = CopyOf(lineral);
  for (uint32_t& column : result.variables) column = VariableOf(Column(column));
  return result;
}

ClauseView Columns::ToVariables(ClauseView clause, Clause& buffer) const {
  if (IsIdentity()) return clause;
  buffer.clear();
  std::vector<Variable> variables(size());
  for (LineralView lineral : clause) {
    std::transform(lineral.variables.begin(), lineral.variables.end(), variables.begin(),
                   [this](uint32_t column) { return VariableOf(Column(column)); });
    buffer.Add({{variables.data(), lineral.variables.size()}, lineral.negated});
  }
  return buffer;
}

std::span<const PackedLineral> Columns::ToVariables(std::span<const PackedLineral> rows,
                                                    std::vector<PackedLineral>& buffer) const {
  assert(fit_word());
  if (IsIdentity()) return rows;
  buffer.clear();
  for (PackedLineral row : rows) {
    PackedLineral image = 0;
    for (const std::array<PackedLineral, 256>& images : byte_images_) {
      image |= images[row & 0xff];
      row >>= 8;
    }
    buffer.push_back(image);
  }
  return buffer;
}

}  // namespace xnfkit::solver::parity
