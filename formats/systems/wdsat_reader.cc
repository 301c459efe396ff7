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

absl::StatusOr<Problem> ToSystem(const Formula& formula, const WdsatTerms& terms,
                                 std::string_view file) {
  PolynomialSystem system;
  system.spelling = Spelling::kWdsat;
  system.names = {.indexed = formula.summary.variable_count, .first_index = 1, .listed = {}};
  system.projection = formula.summary.projection;
  Expander expander;
  const size_t unlisted = formula.clauses.size() - terms.positions.size();
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    const Position& start = index < unlisted ? terms.header : terms.positions[index - unlisted];
    std::vector<MonomialSum> factors;
    for (const LineralView lineral : formula.clauses[index])
      factors.push_back(ComplementOf(lineral));
    MonomialSum polynomial;
    if (factors.size() == 1) {
      polynomial = std::move(factors[0]);
    } else if (const auto excess = expander.AddProduct(factors, polynomial)) {
      return LimitError(Locate(file, start),
                        Concat("a clause is read as a product, and ", *excess));
    }
    if (index >= unlisted) polynomial.Add(terms.products[index - unlisted]);
    AppendPolynomial(polynomial, start, system);
  }
  return system;
}

}  // namespace

absl::StatusOr<Problem> ReadDimacsOrWdsat(Input& input, const ProblemOptions& options) {
  WdsatTerms terms;
  terms.found = options.spelling == Spelling::kWdsat;
  const FormulaOptions reading = {
      .strict = options.strict, .wdsat = options.spelling == Spelling::kDimacs ? nullptr : &terms};
  Formula formula;
  const auto keep = [&](ClauseView clause, const Position& start) {
    formula.clauses.Add(clause);
    return options.on_clause ? options.on_clause(clause, start) : absl::OkStatus();
  };
  XNF_ASSIGN_OR_RETURN(formula.summary, StreamFormula(input, reading, keep));
  if (terms.found) return ToSystem(formula, terms, input.name());
  return formula;
}

}  // namespace xnfkit
