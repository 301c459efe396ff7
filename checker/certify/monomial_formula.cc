#include "checker/certify/monomial_formula.h"

#include <algorithm>

#include "common/hash_map.h"
#include "formats/linerals.h"

namespace xnfkit::certify {
namespace {

void DefineProduct(Variable product, MonomialView factors, ClauseList& clauses) {
  Clause implies_product;
  for (const Variable factor : factors) {
    Clause implies_factor;
    implies_factor.AddLiteral(factor, /*negated=*/false);
    implies_factor.AddLiteral(product, /*negated=*/true);
    clauses.Add(implies_factor);
    implies_product.AddLiteral(factor, /*negated=*/true);
  }
  implies_product.AddLiteral(product, /*negated=*/false);
  clauses.Add(implies_product);
}

}  // namespace

std::vector<int32_t> MonomialFormula::Literals() const {
  std::vector<int32_t> literals;
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    for (const LineralView lineral : formula.clauses[index])
      literals.insert(literals.end(), lineral.variables.begin(), lineral.variables.end());
  }
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  for (int32_t& literal : literals) {
    if (!std::ranges::binary_search(true_variables, static_cast<Variable>(literal)))
      literal = -literal;
  }
  return literals;
}

absl::StatusOr<MonomialFormula> EncodeMonomials(const PolynomialSystem& system,
                                                std::span<const Variable> true_variables) {
  MonomialFormula encoded;
  Variable& count = encoded.formula.summary.variable_count;
  count = system.variable_count();
  encoded.true_variables.assign(true_variables.begin(),
                                std::ranges::upper_bound(true_variables, count));
  const auto is_true = [&](Variable v) { return std::ranges::binary_search(true_variables, v); };
  FlatHashMap<absl::Span<const Variable>, Variable> products;
  for (size_t i = 0; i < system.polynomials.size(); ++i) {
    Lineral is_zero = {.variables = {}, .negated = true};
    for (const MonomialView monomial : system.polynomials[i]) {
      if (monomial.empty()) is_zero.negated = !is_zero.negated;
      if (monomial.size() == 1) is_zero.variables.push_back(monomial[0]);
      if (monomial.size() <= 1) continue;
      Variable& product = products[{monomial.data(), monomial.size()}];
      if (product == 0) {
        if (count == kMaxVariable)
          return absl::OutOfRangeError("the system has too many monomials");
        product = ++count;
        DefineProduct(product, monomial, encoded.formula.clauses);
        if (std::ranges::all_of(monomial, is_true)) encoded.true_variables.push_back(product);
      }
      is_zero.variables.push_back(product);
    }
    NormalizeVariables(is_zero.variables);
    encoded.formula.clauses.Add(ClauseOf({is_zero}));
  }
  return encoded;
}

}  // namespace xnfkit::certify
