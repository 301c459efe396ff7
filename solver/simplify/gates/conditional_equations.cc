#include "solver/simplify/gates/conditional_equations.h"

#include <array>
#include <bit>
#include <cassert>
#include <optional>

namespace xnfkit::solver {
namespace {

// The sums of atoms, lightest first.
constexpr std::array<uint8_t, 15> kSumsByWeight = {1,  2,  4, 8,  3,  5,  6, 9,
                                                   10, 12, 7, 11, 13, 14, 15};

// The sum with the sign that makes it true on all of `points`, if there is one.
std::optional<AtomSum> TrueThroughout(PointSet points, uint8_t atoms) {
  for (const AtomSum sum : {AtomSum{atoms, false}, AtomSum{atoms, true}}) {
    if ((points & sum.FalsePoints()) == 0) return sum;
  }
  return std::nullopt;
}

void AddEquationsUnder(AtomSum condition, PointSet models, int atom_count,
                       std::vector<ConditionalEquation>& found) {
  const uint8_t all_atoms = (1U << atom_count) - 1;
  const PointSet remaining = models & condition.FalsePoints();
  // The points that the condition and the equations so far allow.
  PointSet allowed = AllPoints(atom_count) & condition.FalsePoints();
  for (const uint8_t atoms : kSumsByWeight) {
    if (atoms > all_atoms) continue;
    const std::optional<AtomSum> equation = TrueThroughout(remaining, atoms);
    if (!equation || (allowed & equation->FalsePoints()) == 0) continue;
    allowed &= ~equation->FalsePoints();
    if (std::popcount(atoms) > 1) found.push_back({condition, *equation});
  }
}

}  // namespace

PointSet AtomSum::FalsePoints() const {
  constexpr std::array<PointSet, kMaxEquationAtoms> kTruePoints = {0xaaaa, 0xcccc, 0xf0f0, 0xff00};
  PointSet points = negated ? 0 : AllPoints(kMaxEquationAtoms);
  for (int atom = 0; atom < kMaxEquationAtoms; ++atom) {
    if ((atoms >> atom & 1) != 0) points ^= kTruePoints[atom];
  }
  return points;
}

std::vector<ConditionalEquation> FindConditionalEquations(PointSet models, int atom_count) {
  assert(atom_count <= kMaxEquationAtoms && (models & ~AllPoints(atom_count)) == 0);
  std::vector<ConditionalEquation> found;
  // An equation that holds without a condition would be found under every one.
  for (const uint8_t atoms : kSumsByWeight) {
    if (atoms >> atom_count == 0 && TrueThroughout(models, atoms)) return found;
  }
  for (int atom = 0; atom < atom_count; ++atom) {
    const AtomSum condition{.atoms = static_cast<uint8_t>(1 << atom)};
    AddEquationsUnder(condition, models, atom_count, found);
    AddEquationsUnder(condition.Opposite(), models, atom_count, found);
  }
  return found;
}

}  // namespace xnfkit::solver
