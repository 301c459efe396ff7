#include "solver/encoder/encoder.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "common/stop.h"
#include "common/text.h"
#include "formats/linerals.h"
#include "solver/encoder/factoring.h"
#include "solver/encoder/groups.h"
#include "solver/encoder/products.h"

namespace xnfkit::solver::encoder {
namespace {

// A small group is like an S-box, where each product saved makes propagation tighter. In a large
// one the search does better on monomials unless they are several times as many: index calculus on
// elliptic curves takes two to three times as long with 40 products for 100 monomials.
bool FactoringPays(const PolynomialSystem& system, const Group& group, const Options& options) {
  if (!options.factor_sums || group.monomials == 0) return false;
  const bool is_small = group.monomials <= static_cast<size_t>(options.factor_small_group);
  const size_t allowed = is_small
                             ? group.monomials
                             : group.monomials * static_cast<size_t>(options.factor_percent) / 100;
  Products trial(system.variable_count());
  Factoring factoring(trial);
  return std::ranges::all_of(group.members, [&](size_t index) {
    factoring.Factor(system.polynomials[index]);
    return trial.size() <= allowed && !StopRequested();
  });
}

void AddClause(ClauseView clause, std::vector<Multiple> reason, SystemEncoding& encoding) {
  encoding.clauses.Add(clause);
  encoding.reasons.push_back(std::move(reason));
}

// The clauses of an AND gate. The parity engine derives their linear forms by itself, and writing
// those too only slows the Boolean engine.
void DefineProduct(Variable product, ClauseView factors, SystemEncoding& encoding) {
  const LineralView is_true = {{&product, 1}, false};
  Clause converse;
  for (const LineralView factor : factors) {
    AddClause(ClauseOf({factor, NegationOf(is_true)}), {}, encoding);
    converse.Add(NegationOf(factor));
  }
  converse.Add(is_true);
  AddClause(converse, {}, encoding);
}

}  // namespace

absl::StatusOr<SystemEncoding> Encode(const PolynomialSystem& system, const Options& options) {
  Products products(system.variable_count());
  Factoring factoring(products);
  std::vector<Lineral> sums(system.polynomials.size());
  for (const Group& group : FindGroups(system.polynomials)) {
    const bool is_factored = FactoringPays(system, group, options);
    for (const size_t index : group.members) {
      if (StopRequested()) return StoppedError();
      const PolynomialView polynomial = system.polynomials[index];
      sums[index] =
          is_factored ? factoring.Factor(polynomial) : SumOfMonomials(polynomial, products);
    }
  }
  if (!products.ok()) {
    return LimitError("the encoding",
                      Concat("variables and products exceed the limit of ", kMaxVariable));
  }

  SystemEncoding encoding;
  encoding.system_variables = system.variable_count();
  encoding.products = products.factors();
  for (size_t index = 0; index < products.size(); ++index) {
    DefineProduct(encoding.system_variables + 1 + static_cast<Variable>(index),
                  encoding.products[index], encoding);
  }
  for (size_t index = 0; index < sums.size(); ++index) {
    if (system.polynomials[index].empty()) continue;
    Clause clause;
    if (!sums[index].variables.empty()) clause.Add(NegationOf(sums[index]));
    AddClause(clause, {{.polynomial = index + 1}}, encoding);
  }
  return encoding;
}

}  // namespace xnfkit::solver::encoder
