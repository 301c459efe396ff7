#include "fuzz/generators/written_system.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {
namespace {

Term DrawTerm(Variable variable_count, uint64_t max_degree, bool has_brackets, Random& random) {
  Term term;
  for (uint64_t left = random.OneIn(3) ? 1 : random.Between(0, max_degree); left > 0; --left) {
    if (has_brackets && random.OneIn(20)) {
      term.push_back(Constant(random.Coin()));
    } else if (has_brackets) {
      term.push_back(RandomSparseLineral(random.Between(1, 4), variable_count, random));
    } else {
      term.push_back(Literal(static_cast<Variable>(random.Between(1, variable_count))));
    }
  }
  return term;
}

// A term of another equation, or one that differs from it by less than a product, so that the
// encoder has something to share.
Term BorrowTerm(const Equation& other, Random& random) {
  Term term = random.Pick(other);
  if (term.size() < 2) return term;
  if (random.Coin()) term[0] = !term[0];
  if (random.OneIn(3)) term[1] = term[1] ^ term[0];
  return term;
}

}  // namespace

TruthTable TableOf(Variable variable) {
  static const auto tables = [] {
    std::array<TruthTable, kMaxSystemVariables> all;
    for (size_t bit = 0; bit < all.size(); ++bit) {
      for (size_t point = 0; point < all[bit].size(); ++point)
        all[bit][point] = (point >> bit & 1) != 0;
    }
    return all;
  }();
  assert(variable >= 1 && variable <= kMaxSystemVariables);
  return tables[variable - 1];
}

TruthTable TableOf(const Equation& equation) {
  TruthTable sum;
  for (const Term& term : equation) {
    TruthTable product = ~TruthTable();
    for (const Lineral& factor : term) {
      TruthTable value = factor.negated ? ~TruthTable() : TruthTable();
      for (const Variable variable : factor.variables) value ^= TableOf(variable);
      product &= value;
    }
    sum ^= product;
  }
  return sum;
}

Equation EquationOf(PolynomialView polynomial) {
  Equation equation;
  for (const MonomialView monomial : polynomial) {
    Term& term = equation.emplace_back();
    for (const Variable variable : monomial) term.push_back(Literal(variable));
  }
  return equation;
}

WrittenSystem DrawSystem(Variable max_variables, Random& random) {
  WrittenSystem system;
  system.variable_count = static_cast<Variable>(
      random.Between(1, std::clamp<Variable>(max_variables, 1, kMaxSystemVariables)));
  system.spelling = random.Pick({Spelling::kBosphorus, Spelling::kAnf, Spelling::kWdsat,
                                 Spelling::kSage, Spelling::kMagma, Spelling::kMq});
  system.style = random.Next();
  const uint64_t max_degree = system.spelling == Spelling::kMq ? 2 : random.Pick({2, 2, 3, 4, 7});
  const uint64_t max_terms = random.Pick({2, 4, 8, 40});
  const bool has_brackets = random.Coin();
  // About as many equations as variables leave both verdicts likely.
  for (uint64_t left = random.Between(1, system.variable_count + 3); left > 0; --left) {
    Equation equation;
    for (uint64_t terms = random.Between(1, max_terms); terms > 0; --terms) {
      equation.push_back(!system.equations.empty() && random.OneIn(4)
                             ? BorrowTerm(random.Pick(system.equations), random)
                             : DrawTerm(system.variable_count, max_degree, has_brackets, random));
    }
    system.equations.push_back(std::move(equation));
  }
  return system;
}

}  // namespace xnfkit::fuzz
