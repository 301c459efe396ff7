// WDSat's ANF is CNF-XOR whose x lines may also hold T and products.
#include <utility>
#include <vector>

#include "common/text.h"
#include "formats/systems/monomial_sum.h"
#include "formats/systems/readers.h"
#include "formats/systems/system_builder.h"

namespace xnfkit {
namespace {

// 1 where `lineral` is false.
MonomialSum ComplementOf(LineralView lineral) {
  MonomialSum sum;
  if (!lineral.negated) sum.AddOne();
  for (const Variable& variable : lineral.variables) sum.Add(MonomialView(&variable, 1));
  return sum;
}

std::vector<MonomialSum> FactorsOf(ClauseView clause) {
  std::vector<MonomialSum> factors;
  for (const LineralView lineral : clause) factors.push_back(ComplementOf(lineral));
  return factors;
}

}  // namespace

absl::StatusOr<Problem> SystemOfWdsat(const Formula& formula, const WdsatTerms& terms,
                                      std::string_view file) {
  PolynomialSystem system;
  system.spelling = Spelling::kWdsat;
  system.names = {.indexed = formula.summary.variable_count, .first_index = 1, .listed = {}};
  system.projection = formula.summary.projection;
  const size_t unlisted = formula.clauses.size() - terms.positions.size();
  const auto start_of = [&](size_t index) {
    return index < unlisted ? terms.header : terms.positions[index - unlisted];
  };
  ExpansionBudget budget;
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    if (formula.clauses[index].CountLinerals() == 1) continue;
    if (const auto excess = budget.Spend(FactorsOf(formula.clauses[index]))) {
      return LimitError(Locate(file, start_of(index)),
                        Concat("a clause is read as a product, and ", *excess));
    }
  }
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    std::vector<MonomialSum> factors = FactorsOf(formula.clauses[index]);
    MonomialSum polynomial;
    if (factors.size() == 1) {
      polynomial = std::move(factors[0]);
    } else {
      polynomial.AddProduct(factors);
    }
    if (index >= unlisted) polynomial.Add(terms.products[index - unlisted]);
    AppendPolynomial(polynomial, start_of(index), system);
  }
  return system;
}

}  // namespace xnfkit
