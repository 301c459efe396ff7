#include "solver/encoder/products.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <tuple>
#include <utility>

#include "solver/core/linerals.h"

namespace xnfkit::solver::encoder {
namespace {

// Finding a shorter monomial to build on takes time quadratic in the degree.
constexpr size_t kMaxExtendedDegree = 16;
// So does checking a gate, in the number of its inputs.
constexpr size_t kMaxGateInputs = 64;

bool IsShorter(const Lineral& left, const Lineral& right) {
  if (left.variables.size() != right.variables.size()) {
    return left.variables.size() < right.variables.size();
  }
  return left.variables < right.variables;
}

// Negating one factor of a product adds the other to it. Returns which to negate so that the sum of
// `rest` and `extra` gets shortest. That sum is not formed, since `rest` may be far longer than all
// else.
std::pair<bool, bool> BestNegations(LineralView left, LineralView right, LineralView rest,
                                    LineralView extra) {
  const auto gain = [&](LineralView added) {
    int64_t total = 0;
    for (const Variable variable : added.variables) {
      const bool cancels = std::ranges::binary_search(rest.variables, variable) !=
                           std::ranges::binary_search(extra.variables, variable);
      total += cancels ? 1 : -1;
    }
    return total;
  };
  const std::array<int64_t, 4> gains = {0, gain(right), gain(left), gain(SumOf(left, right))};
  const auto best = std::ranges::max_element(gains) - gains.begin();
  return {(best & 1) != 0, (best & 2) != 0};
}

}  // namespace

std::vector<std::vector<Variable>> LargestDivisors(MonomialView monomial) {
  std::vector<std::vector<Variable>> divisors;
  if (monomial.size() < 3 || monomial.size() > kMaxExtendedDegree) return divisors;
  for (const Variable omitted : monomial) {
    std::ranges::remove_copy(monomial, std::back_inserter(divisors.emplace_back()), omitted);
  }
  return divisors;
}

Variable Products::Define(ClauseView factors) {
  factors_.Add(factors);
  return system_variables_ + static_cast<Variable>(factors_.size());
}

void Products::AddProduct(Lineral left, Lineral right, LineralView rest, Lineral& sum) {
  // What the product as given has beyond that of the two linerals as they are rewritten.
  Lineral extra = {.variables = {}, .negated = left.negated && right.negated};
  if (left.negated) Append({right.variables, false}, extra);
  if (right.negated) Append({left.variables, false}, extra);
  left.negated = right.negated = false;
  if (IsShorter(right, left)) std::swap(left, right);
  if (Lineral third = SumOf(left, right); IsShorter(third, right)) {
    // a·b = a·(a + b) + a.
    Append(left, extra);
    right = std::move(third);
    if (IsShorter(right, left)) std::swap(left, right);
  }
  NormalizeVariables(extra.variables);
  Append(extra, sum);
  if (left.variables.empty()) return;

  std::vector<Variable> key = left.variables;
  key.push_back(0);
  key.insert(key.end(), right.variables.begin(), right.variables.end());
  Known& known = planes_[std::move(key)];
  if (known.variable == 0) {
    std::tie(known.first_negated, known.second_negated) = BestNegations(left, right, rest, extra);
    known.variable = Define(
        ClauseOf({{left.variables, known.first_negated}, {right.variables, known.second_negated}}));
  }
  sum.variables.push_back(known.variable);
  if (known.first_negated) Append(right, sum);
  if (known.second_negated) Append(left, sum);
  sum.negated ^= known.first_negated && known.second_negated;
}

void Products::AddMonomial(MonomialView monomial, Lineral& sum) {
  if (monomial.size() == 2) return AddProduct({{monomial[0]}}, {{monomial[1]}}, {}, sum);
  if (monomial.size() < 2) return Append({monomial, monomial.empty()}, sum);
  std::vector<Variable> key(monomial.begin(), monomial.end());
  auto known = monomials_.find(key);
  if (known == monomials_.end()) {
    const Variable variable = DefineMonomial(monomial);
    known = monomials_.emplace(std::move(key), variable).first;
  }
  sum.variables.push_back(known->second);
}

Variable Products::FindMonomial(const std::vector<Variable>& monomial) const {
  if (monomial.size() > 2) {
    const auto known = monomials_.find(monomial);
    return known != monomials_.end() ? known->second : 0;
  }
  const auto known = planes_.find(std::vector<Variable>{monomial[0], 0, monomial[1]});
  if (known == planes_.end() || known->second.first_negated || known->second.second_negated)
    return 0;
  return known->second.variable;
}

// As a variable times a known monomial if there is one, which takes fewer clauses.
Variable Products::DefineMonomial(MonomialView monomial) {
  Clause factors;
  if (monomial.size() > kMaxGateInputs) {
    const size_t middle = monomial.size() / 2;
    for (const MonomialView half : {monomial.first(middle), monomial.subspan(middle)}) {
      Lineral gate;
      AddMonomial(half, gate);
      factors.Add(gate);
    }
    return Define(factors);
  }
  const std::vector<std::vector<Variable>> divisors = LargestDivisors(monomial);
  for (size_t index = 0; index < divisors.size(); ++index) {
    if (const Variable known = FindMonomial(divisors[index]); known != 0) {
      factors.AddLiteral(monomial[index], false);
      factors.AddLiteral(known, false);
      return Define(factors);
    }
  }
  for (const Variable variable : monomial) factors.AddLiteral(variable, false);
  return Define(factors);
}

}  // namespace xnfkit::solver::encoder
