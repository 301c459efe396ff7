#include "solver/encoder/products.h"

#include <algorithm>
#include <utility>

#include "solver/core/linerals.h"

namespace xnfkit::solver::encoder {
namespace {

// Finding a shorter monomial to build on takes time quadratic in the degree.
constexpr size_t kMaxExtendedDegree = 16;

bool IsShorter(const Lineral& left, const Lineral& right) {
  if (left.variables.size() != right.variables.size()) {
    return left.variables.size() < right.variables.size();
  }
  return left.variables < right.variables;
}

// By how many variables `rest` gets shorter if `lineral` is added to it.
int64_t GainOfAdding(LineralView lineral, LineralView rest) {
  int64_t gain = 0;
  for (const Variable variable : lineral.variables) {
    gain += std::ranges::binary_search(rest.variables, variable) ? 1 : -1;
  }
  return gain;
}

}  // namespace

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
    const auto gain = [&](LineralView part) {
      // The part is added to `rest` and `extra`, and `rest` may be far longer than both.
      Lineral overlap;
      std::ranges::set_intersection(part.variables, extra.variables,
                                    std::back_inserter(overlap.variables));
      return GainOfAdding(part, rest) - 2 * GainOfAdding(overlap, rest);
    };
    const int64_t of_left = gain(left);
    const int64_t of_right = gain(right);
    const int64_t of_both = gain(SumOf(left, right));
    const int64_t best = std::max({int64_t{0}, of_left, of_right, of_both});
    known.first_negated = best > 0 && best != of_left;
    known.second_negated = best > 0 && (best == of_left || best != of_right);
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

// As a variable times a known monomial if there is one, which takes fewer clauses.
Variable Products::DefineMonomial(MonomialView monomial) {
  Clause factors;
  for (size_t omitted = 0; monomial.size() <= kMaxExtendedDegree && omitted < monomial.size();
       ++omitted) {
    std::vector<Variable> others(monomial.begin(), monomial.end());
    others.erase(others.begin() + static_cast<ptrdiff_t>(omitted));
    Variable shorter = 0;
    if (const auto known = monomials_.find(others); known != monomials_.end())
      shorter = known->second;
    if (others.size() == 2) {
      const auto known = planes_.find(std::vector<Variable>{others[0], 0, others[1]});
      if (known != planes_.end() && !known->second.first_negated && !known->second.second_negated) {
        shorter = known->second.variable;
      }
    }
    if (shorter == 0) continue;
    factors.AddLiteral(monomial[omitted], false);
    factors.AddLiteral(shorter, false);
    return Define(factors);
  }
  for (const Variable variable : monomial) factors.AddLiteral(variable, false);
  return Define(factors);
}

}  // namespace xnfkit::solver::encoder
