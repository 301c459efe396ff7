// A polynomial while it is being read: brackets are multiplied out, and equal monomials cancel.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/polynomial.h"

namespace xnfkit {

class MonomialSum {
 public:
  void Add(MonomialView monomial);
  void Add(PolynomialView polynomial);
  // Sorts `variables` and drops their repeats first.
  void AddProductOf(std::vector<Variable>& variables);
  // Multiplies them out. An ExpansionBudget must have admitted them.
  void AddProduct(std::span<const MonomialSum> factors);
  void AddOne() { Add(MonomialView()); }
  // Brings it into the order of PolynomialSystem.
  void Normalize();

  size_t size() const { return size_; }
  PolynomialView view() const { return PolynomialView(words_); }

 private:
  std::vector<uint32_t> words_;
  size_t size_ = 0;
};

// Its monomials before any cancel, or some number above kMaxExpansion.
uint64_t SizeOfProduct(std::span<const MonomialSum> factors);

// Keeps the products of one file within the limits of formats/limits.h.
class ExpansionBudget {
 public:
  // Counts a product, or says which limit it would pass.
  std::optional<std::string> Spend(std::span<const MonomialSum> factors);

 private:
  uint64_t words_made_ = 0;
};

}  // namespace xnfkit
