#include "solver/encoder/encoder.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/hash/hash.h"
#include "absl/types/span.h"
#include "common/hash_map.h"
#include "common/stop.h"
#include "common/text.h"
#include "solver/core/linerals.h"
#include "solver/encoder/factoring.h"
#include "solver/encoder/products.h"

namespace xnfkit::solver::encoder {
namespace {

// Polynomials that are linked by the products among their monomials.
struct Group {
  std::vector<size_t> members;
  size_t monomials = 0;
};

std::vector<Group> FindGroups(const PolynomialList& polynomials) {
  std::vector<size_t> parents(polynomials.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](size_t index) {
    while (parents[index] != index) index = parents[index] = parents[parents[index]];
    return index;
  };
  FlatHashMap<absl::Span<const Variable>, size_t> first_users;
  std::vector<size_t> new_monomials(polynomials.size());
  for (size_t index = 0; index < polynomials.size(); ++index) {
    for (const MonomialView monomial : polynomials[index]) {
      if (monomial.size() < 2) continue;
      const auto [entry, is_new] =
          first_users.emplace(absl::MakeSpan(monomial.data(), monomial.size()), index);
      if (is_new) ++new_monomials[index];
      const size_t own = root_of(index);
      const size_t other = root_of(entry->second);
      parents[std::max(own, other)] = std::min(own, other);
    }
  }
  std::vector<Group> groups(polynomials.size());
  for (size_t index = 0; index < polynomials.size(); ++index) {
    Group& group = groups[root_of(index)];
    group.members.push_back(index);
    group.monomials += new_monomials[index];
  }
  std::erase_if(groups, [](const Group& group) { return group.members.empty(); });
  return groups;
}

bool FactoringPays(const PolynomialSystem& system, const Group& group, const Options& options) {
  if (group.monomials == 0) return false;
  const size_t allowed = group.monomials * static_cast<size_t>(options.factor_percent) / 100;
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

void DefineProduct(Variable product, ClauseView factors, const Options& options,
                   SystemEncoding& encoding) {
  const LineralView is_true = {{&product, 1}, false};
  std::vector<LineralView> f;
  for (const LineralView factor : factors) f.push_back(factor);
  int64_t style = f.size() == 2 ? options.product_clauses : 0;
  Clause all;
  for (const LineralView factor : factors) {
    if (style != 1 || all.empty()) AddClause(ClauseOf({factor, NegationOf(is_true)}), {}, encoding);
    all.Add(NegationOf(factor));
  }
  all.Add(is_true);
  if (style == 0 || style == 3) AddClause(all, {}, encoding);
  if (style >= 1)
    AddClause(ClauseOf({NegationOf(f[0]), NegationOf(SumOf(f[1], is_true))}), {}, encoding);
  if (style >= 2)
    AddClause(ClauseOf({NegationOf(f[1]), NegationOf(SumOf(f[0], is_true))}), {}, encoding);
  if (style >= 4) {
    AddClause(ClauseOf({NegationOf(SumOf(f[0], f[1])), NegationOf(is_true)}), {}, encoding);
    AddClause(ClauseOf({SumOf(f[0], f[1]), NegationOf(SumOf(f[0], is_true))}), {}, encoding);
  }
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
                  encoding.products[index], options, encoding);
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
