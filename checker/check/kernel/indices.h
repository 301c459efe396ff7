// The checker's own kinds of number. Each is a type, so that it cannot stand for another or for a
// variable of the file.
#pragma once

#include <cstddef>
#include <cstdint>

namespace xnfkit::check {

// A variable as a Numbering counts it, from 0.
enum class Column : uint32_t {};
// Twice the column, plus one if negated.
enum class Literal : uint32_t {};

// For tables with an entry for each.
constexpr size_t IndexOf(Column column) { return static_cast<size_t>(column); }
constexpr size_t IndexOf(Literal literal) { return static_cast<size_t>(literal); }

constexpr Literal LiteralOf(Column column, bool negated) {
  return static_cast<Literal>(2 * IndexOf(column) + negated);
}
constexpr Column ColumnOf(Literal literal) { return static_cast<Column>(IndexOf(literal) / 2); }
constexpr bool IsNegated(Literal literal) { return IndexOf(literal) % 2 != 0; }
constexpr Literal NegationOf(Literal literal) { return static_cast<Literal>(IndexOf(literal) ^ 1); }

}  // namespace xnfkit::check
