// Monomials of degree 3 or more are reduced by Horner's rule: x·g + y·g + h becomes (x + y)·g + h,
// and g is factored in turn. What remains is a quadratic form.
#include "solver/encoder/factoring.h"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

#include "solver/encoder/quadratic.h"

namespace xnfkit::solver::encoder {
namespace {

// Each level copies the monomials, here and in the checker. A product of more brackets than this is
// beyond the reader's limit anyway.
constexpr size_t kMaxHornerDepth = 20;

struct Cofactor {
  Variable variable = 0;
  // A polynomial, whose monomials keep their order.
  std::vector<uint32_t> words;
};

// Takes from `monomials` all those of `least_degree` or more, and others that share the chosen
// variables. The variable that is in most of the former goes first.
std::vector<Cofactor> TakeCofactors(std::vector<MonomialView>& monomials, size_t least_degree) {
  struct Uses {
    std::vector<size_t> monomials;
    size_t high_count = 0;
  };
  FlatHashMap<Variable, Uses> uses;
  for (size_t index = 0; index < monomials.size(); ++index) {
    for (const Variable variable : monomials[index]) {
      uses[variable].monomials.push_back(index);
      if (monomials[index].size() >= least_degree) ++uses[variable].high_count;
    }
  }
  // Complemented, so that the lowest variable wins a tie.
  std::priority_queue<std::pair<size_t, Variable>> queue;
  for (const auto& [variable, use] : uses) queue.emplace(use.high_count, ~variable);
  std::vector<Cofactor> cofactors;
  while (!queue.empty() && queue.top().first > 0) {
    const size_t count = queue.top().first;
    const Variable variable = ~queue.top().second;
    queue.pop();
    const Uses& use = uses[variable];
    if (count != use.high_count) {
      queue.emplace(use.high_count, ~variable);
      continue;
    }
    Cofactor& cofactor = cofactors.emplace_back(Cofactor{variable, {}});
    for (const size_t index : use.monomials) {
      const MonomialView monomial = std::exchange(monomials[index], {});
      if (monomial.empty()) continue;
      cofactor.words.push_back(static_cast<uint32_t>(monomial.size() - 1));
      for (const Variable other : monomial) {
        if (monomial.size() >= least_degree) --uses[other].high_count;
        if (other != variable) cofactor.words.push_back(other);
      }
    }
  }
  std::erase_if(monomials, [](MonomialView monomial) { return monomial.empty(); });
  return cofactors;
}

}  // namespace

Lineral SumOfMonomials(PolynomialView polynomial, Products& products) {
  Lineral sum;
  for (const MonomialView monomial : polynomial) products.AddMonomial(monomial, sum);
  NormalizeVariables(sum.variables);
  return sum;
}

Lineral Factoring::Factor(PolynomialView polynomial, size_t depth) {
  Lineral sum;
  std::vector<MonomialView> monomials;
  for (const MonomialView monomial : polynomial) {
    if (monomial.size() > 1) {
      monomials.push_back(monomial);
    } else {
      products_.AddMonomial(monomial, sum);
    }
  }
  if (monomials.empty()) return sum;
  if (monomials.back().size() > 2) {
    if (monomials.size() == 1 || depth == kMaxHornerDepth)
      return SumOfMonomials(polynomial, products_);
    PullOutVariables(monomials, 3, depth, sum);
  }
  if (std::optional<FactoredForm> form = FactorQuadratic(monomials)) {
    Append(form->rest, sum);
    NormalizeVariables(sum.variables);
    const Lineral rest = sum;
    for (auto& [left, right] : form->products) {
      products_.AddProduct(std::move(left), std::move(right), rest, sum);
    }
  } else {
    PullOutVariables(monomials, 2, depth, sum);
  }
  NormalizeVariables(sum.variables);
  return sum;
}

void Factoring::PullOutVariables(std::vector<MonomialView>& monomials, size_t least_degree,
                                 size_t depth, Lineral& sum) {
  std::map<Words, Lineral> multipliers;
  for (Cofactor& cofactor : TakeCofactors(monomials, least_degree)) {
    multipliers[std::move(cofactor.words)].variables.push_back(cofactor.variable);
  }
  NormalizeVariables(sum.variables);
  const Lineral rest = sum;
  for (auto& [words, multiplier] : multipliers) {
    auto known = cofactors_.find(words);
    if (known == cofactors_.end()) {
      Lineral factored = Factor(PolynomialView(words), depth + 1);
      known = cofactors_.emplace(words, std::move(factored)).first;
    }
    NormalizeVariables(multiplier.variables);
    products_.AddProduct(std::move(multiplier), known->second, rest, sum);
  }
}

}  // namespace xnfkit::solver::encoder
