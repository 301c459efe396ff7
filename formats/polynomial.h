// Polynomials over GF(2), in which x² is x, as plain records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "formats/clause.h"

namespace xnfkit {

// A product of variables, which rise strictly. With none it is 1.
using MonomialView = std::span<const Variable>;

// A sum of monomials. Each is stored as its degree, then its variables.
class PolynomialView {
 public:
  class Iterator {
   public:
    explicit Iterator(const uint32_t* word) : word_(word) {}
    MonomialView operator*() const { return {word_ + 1, *word_}; }
    Iterator& operator++() {
      word_ += 1 + *word_;
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    const uint32_t* word_;
  };

  PolynomialView() = default;
  explicit PolynomialView(std::span<const uint32_t> words) : words_(words) {}

  Iterator begin() const { return Iterator(words_.data()); }
  Iterator end() const { return Iterator(words_.data() + words_.size()); }
  // Whether it is 0.
  bool empty() const { return words_.empty(); }
  std::span<const uint32_t> words() const { return words_; }

 private:
  std::span<const uint32_t> words_;
};

// Many polynomials in one allocation. Adding invalidates views.
class PolynomialList {
 public:
  // To the polynomial that the next EndPolynomial closes.
  void AddMonomial(MonomialView monomial) {
    words_.push_back(static_cast<uint32_t>(monomial.size()));
    words_.insert(words_.end(), monomial.begin(), monomial.end());
  }
  void EndPolynomial() { starts_.push_back(words_.size()); }

  size_t size() const { return starts_.size() - 1; }
  PolynomialView operator[](size_t index) const {
    return PolynomialView({words_.data() + starts_[index], words_.data() + starts_[index + 1]});
  }
  bool operator==(const PolynomialList&) const = default;

 private:
  std::vector<uint32_t> words_;
  std::vector<size_t> starts_ = {0};
};

}  // namespace xnfkit
