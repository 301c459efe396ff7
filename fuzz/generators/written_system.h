// A small polynomial system as a person might write it, with its brackets. Its meaning comes from
// evaluating those, so it owes nothing to the readers.
#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

#include "formats/system.h"
#include "fuzz/generators/random.h"

namespace xnfkit::fuzz {

inline constexpr Variable kMaxSystemVariables = 10;

// A product of linerals, each of which is 1 where it is true.
using Term = std::vector<Lineral>;
// A sum, which is 0 in a model.
using Equation = std::vector<Term>;

struct WrittenSystem {
  // From 1 to kMaxSystemVariables.
  Variable variable_count = 1;
  // For the MQ challenge, of degree 2 at most.
  std::vector<Equation> equations;
  Spelling spelling = Spelling::kBosphorus;
  // The seed of the choices that the spelling leaves open.
  uint64_t style = 0;
  // If the system came from a file and has not been changed since, the text of that.
  std::string text;

  bool operator==(const WrittenSystem&) const = default;
};

// Bit i is the value where each variable v has the value of bit v - 1 of i.
using TruthTable = std::bitset<size_t{1} << kMaxSystemVariables>;
TruthTable TableOf(Variable variable);
TruthTable TableOf(const Equation& equation);
Equation EquationOf(PolynomialView polynomial);

WrittenSystem DrawSystem(Variable max_variables, Random& random);

// In spelling.cc.
bool CanProject(Spelling spelling);
// `shown` is the projection, unless it is empty.
std::string Spell(const WrittenSystem& system, const std::vector<Variable>& shown);

}  // namespace xnfkit::fuzz
