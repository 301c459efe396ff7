// The checker's own polynomials over GF(2), in which x² is x. Each function has one such form, so
// a polynomial is 0 everywhere only if it has no monomial.
#pragma once

#include <cstddef>

#include "absl/container/inlined_vector.h"
#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::check {

// The variables rise strictly.
using Monomial = absl::InlinedVector<Variable, 4>;

class Polynomial {
 public:
  // Equal monomials cancel.
  void Add(const Monomial& monomial) {
    if (const auto [place, is_new] = monomials_.insert(monomial); is_new) {
      words_ += kWordsPerEntry + monomial.size();
    } else {
      words_ -= kWordsPerEntry + monomial.size();
      monomials_.erase(place);
    }
  }

  const FlatHashSet<Monomial>& monomials() const { return monomials_; }
  bool is_zero() const { return monomials_.empty(); }
  // About the memory that it takes, in words of 32 bits.
  size_t words() const { return words_; }

 private:
  // An entry has six words, and the table is two thirds full on average.
  static constexpr size_t kWordsPerEntry = 8;

  FlatHashSet<Monomial> monomials_;
  size_t words_ = 0;
};

}  // namespace xnfkit::check
