// An atom is a number that stands for a lineral or a signal, and a literal is an atom with a sign.
// Both can index a table, but no other number turns into either unasked.
#pragma once

#include <cstdint>
#include <span>

namespace xnfkit::solver {

enum Atom : uint32_t {};
// Twice the atom, plus one if negated.
enum Literal : uint32_t {};
using Literals = std::span<const Literal>;

constexpr Atom& operator++(Atom& atom) { return atom = Atom{atom + 1}; }

constexpr Atom AtomOf(Literal literal) { return Atom{literal >> 1}; }
constexpr bool IsNegated(Literal literal) { return (literal & 1) != 0; }
constexpr Literal NotIf(Literal literal, bool negate) {
  return Literal{literal ^ uint32_t{negate}};
}
constexpr Literal Not(Literal literal) { return NotIf(literal, true); }
constexpr Literal LiteralOf(Atom atom, bool negated = false) {
  return NotIf(Literal{2 * atom}, negated);
}
// Whichever of the two is not `known`, without a branch.
constexpr Literal OtherOf(Literal first, Literal second, Literal known) {
  return Literal{first ^ second ^ known};
}

// In an AtomTable, the empty lineral.
inline constexpr Atom kConstantAtom{0};
inline constexpr Literal kFalseLiteral = LiteralOf(kConstantAtom);
inline constexpr Literal kTrueLiteral = Not(kFalseLiteral);

}  // namespace xnfkit::solver
