#include "formats/systems/monomial_sum.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "common/text.h"
#include "formats/limits.h"

namespace xnfkit {

void MonomialSum::Add(MonomialView monomial) {
  words_.push_back(static_cast<uint32_t>(monomial.size()));
  words_.insert(words_.end(), monomial.begin(), monomial.end());
  ++size_;
}

void MonomialSum::Add(PolynomialView polynomial) {
  for (const MonomialView monomial : polynomial) Add(monomial);
}

void MonomialSum::AddProductOf(std::vector<Variable>& variables) {
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  Add(variables);
}

void MonomialSum::Normalize() {
  std::vector<MonomialView> monomials;
  monomials.reserve(size_);
  for (const MonomialView monomial : view()) monomials.push_back(monomial);
  std::ranges::sort(monomials, [](MonomialView left, MonomialView right) {
    if (left.size() != right.size()) return left.size() < right.size();
    return std::ranges::lexicographical_compare(left, right);
  });
  MonomialSum normal;
  normal.words_.reserve(words_.size());
  for (size_t index = 0; index < monomials.size(); ++index) {
    if (index + 1 < monomials.size() &&
        std::ranges::equal(monomials[index], monomials[index + 1])) {
      ++index;
    } else {
      normal.Add(monomials[index]);
    }
  }
  *this = std::move(normal);
}

uint64_t SizeOfProduct(std::span<const MonomialSum> factors) {
  uint64_t monomials = 1;
  for (const MonomialSum& factor : factors) {
    monomials = std::min<uint64_t>(monomials * factor.size(), kMaxExpansion + 1);
  }
  return monomials;
}

std::optional<std::string> ExpansionBudget::Spend(std::span<const MonomialSum> factors) {
  const uint64_t monomials = SizeOfProduct(factors);
  if (monomials == 0) return std::nullopt;
  if (monomials > kMaxExpansion) {
    return Concat("this product would expand beyond the limit of ", kMaxExpansion,
                  " monomials; give its factors variables of their own");
  }
  for (const MonomialSum& factor : factors) {
    words_made_ += monomials / factor.size() * factor.view().words().size();
  }
  if (words_made_ > kMaxExpansionInFile) {
    return Concat("the products up to here would expand beyond the limit of ", kMaxExpansionInFile,
                  " symbols in all; give their factors variables of their own");
  }
  return std::nullopt;
}

void MonomialSum::AddProduct(std::span<const MonomialSum> factors) {
  // Counts through all choices of one monomial from each factor.
  std::vector<PolynomialView::Iterator> chosen;
  for (const MonomialSum& factor : factors) chosen.push_back(factor.view().begin());
  std::vector<Variable> variables;
  for (uint64_t left = SizeOfProduct(factors); left > 0; --left) {
    variables.clear();
    for (const auto& choice : chosen) std::ranges::copy(*choice, std::back_inserter(variables));
    AddProductOf(variables);
    for (size_t i = 0; i < factors.size() && ++chosen[i] == factors[i].view().end(); ++i) {
      chosen[i] = factors[i].view().begin();
    }
  }
}

}  // namespace xnfkit
