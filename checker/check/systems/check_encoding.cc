#include "checker/check/systems/check_encoding.h"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "checker/check/systems/polynomial.h"
#include "checker/check/untrusted.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/linerals.h"

namespace xnfkit::check {
namespace {

bool StaysWithin(LineralView lineral, Variable limit) {
  return lineral.variables.empty() || lineral.variables.back() <= limit;
}

bool StaysWithin(ClauseView linerals, Variable limit) {
  for (const LineralView lineral : linerals) {
    if (!StaysWithin(lineral, limit)) return false;
  }
  return true;
}

bool SameLineral(LineralView left, LineralView right) {
  return left.negated == right.negated && SameVariables(left, right);
}

std::vector<LineralView> ListOf(ClauseView linerals) {
  std::vector<LineralView> list;
  for (const LineralView lineral : linerals) list.push_back(lineral);
  return list;
}

uint64_t WordsOf(const PolynomialSystem& system, const SystemEncoding& encoding) {
  uint64_t words = 0;
  const auto add = [&](const auto& list) {
    for (size_t i = 0; i < list.size(); ++i) words += 1 + list[i].words().size();
  };
  add(system.polynomials);
  add(encoding.products);
  add(encoding.clauses);
  return words;
}

// Once a limit is reached the arithmetic does nothing more, and its results mean nothing.
class EncodingCheck {
 public:
  EncodingCheck(const PolynomialSystem& system, const SystemEncoding& encoding,
                const std::string& name, const EncodingLimits& limits)
      : system_(system), encoding_(encoding), name_(name), count_(system.variable_count()) {
    const uint64_t words = WordsOf(system, encoding);
    work_left_ = limits.base_work + limits.work_per_word * words;
    memory_left_ = limits.base_memory + limits.memory_per_word * words;
  }

  Objection Run() {
    XNF_RETURN_IF_OBJECTION(CheckRanges());
    for (size_t i = 0; i < encoding_.products.size(); ++i) {
      Polynomial value = One();
      for (const LineralView factor : encoding_.products[i]) value = Times(value, ValueOf(factor));
      if (exhausted_) return GiveUp(Concat("product ", i + 1));
      memory_left_ -= std::min<uint64_t>(value.words(), memory_left_);
      values_.emplace_back(value.monomials().begin(), value.monomials().end());
    }
    for (size_t i = 0; i < encoding_.clauses.size(); ++i) {
      const std::vector<LineralView> clause = ListOf(encoding_.clauses[i]);
      const std::vector<Multiple>& reason = encoding_.reasons[i];
      const bool is_right = (reason.empty() && DefinesProduct(clause)) || Follows(clause, reason);
      if (exhausted_) return GiveUp(Concat("clause ", i + 1));
      if (is_right) continue;
      return Wrong(Concat("clause ", i + 1, ", ", untrusted::Quote(encoding_.clauses[i]),
                          ", does not follow from its reason; was the trace "
                          "made for another system?"));
    }
    return {};
  }

 private:
  // Rules 1 and 2.
  Objection CheckRanges() const {
    if (encoding_.system_variables != count_) {
      return Wrong(
          Concat("it is for a system of ", encoding_.system_variables, " variables, not ", count_));
    }
    for (Variable i = 0; i < encoding_.products.size(); ++i) {
      if (StaysWithin(encoding_.products[i], count_ + i)) continue;
      return Wrong(Concat("product ", i + 1, " uses itself or a later one"));
    }
    const Variable last = encoding_.variable_count();
    for (size_t i = 0; i < encoding_.clauses.size(); ++i) {
      bool is_defined = StaysWithin(encoding_.clauses[i], last);
      for (const auto& [polynomial, multiplier] : encoding_.reasons[i]) {
        is_defined = is_defined && StaysWithin(multiplier, last);
        if (polynomial >= 1 && polynomial <= system_.polynomials.size()) continue;
        return Wrong(Concat("clause ", i + 1, " cites polynomial ", polynomial, " of ",
                            system_.polynomials.size()));
      }
      if (is_defined) continue;
      return Wrong(Concat("clause ", i + 1, " has an undefined variable"));
    }
    return {};
  }

  // Rule 3.
  bool Follows(std::span<const LineralView> clause, const std::vector<Multiple>& reason) {
    Polynomial product = clause.empty() ? One() : ValueOf(NegationOf(clause.back()));
    for (const Multiple& multiple : reason) {
      const Polynomial multiplier = ValueOf(multiple.multiplier);
      for (const Monomial& left : multiplier.monomials()) {
        for (const MonomialView right : system_.polynomials[multiple.polynomial - 1]) {
          if (!AddProduct(left, right, product)) return false;
        }
      }
    }
    for (size_t i = 0; i + 1 < clause.size() && !product.is_zero(); ++i) {
      product = Times(product, ValueOf(NegationOf(clause[i])));
    }
    return product.is_zero();
  }

  // The three forms that meet rule 3 whatever the factors F₁ … Fₖ of the product y are.
  bool DefinesProduct(std::span<const LineralView> clause) {
    if (clause.empty() || clause.back().variables.empty()) return false;
    const LineralView last = clause.back();
    const Variable product = last.variables.back();
    if (product <= count_) return false;
    const ClauseView stored = encoding_.products[product - count_ - 1];
    if (!Spend(1 + stored.words().size())) return false;
    const std::vector<LineralView> factors = ListOf(stored);
    // The last lineral is y plus this.
    const LineralView rest = {last.variables.first(last.variables.size() - 1), last.negated};
    const auto others = clause.first(clause.size() - 1);
    const auto are_negated = [&](std::span<const LineralView> linerals) {
      return std::ranges::equal(others, linerals, [](LineralView left, LineralView right) {
        return SameLineral(left, NegationOf(right));
      });
    };
    // ¬F₁ ∨ … ∨ ¬Fₖ ∨ y
    if (rest.variables.empty() && !rest.negated && are_negated(factors)) return true;
    // Fᵢ ∨ ¬y
    if (rest.variables.empty() && rest.negated && others.size() == 1 &&
        std::ranges::any_of(factors, [&](LineralView f) { return SameLineral(f, others[0]); })) {
      return true;
    }
    // ¬F₁ ∨ … ∨ ¬Fₖ₋₁ ∨ ¬(Fₖ ⊕ y)
    return !factors.empty() && SameLineral(NegationOf(rest), factors.back()) &&
           are_negated(std::span(factors).first(factors.size() - 1));
  }

  static Polynomial One() {
    Polynomial one;
    one.Add({});
    return one;
  }

  Polynomial ValueOf(LineralView lineral) {
    Polynomial value = lineral.negated ? One() : Polynomial();
    for (const Variable& variable : lineral.variables) {
      if (variable <= count_) {
        if (!AddProduct({&variable, 1}, {}, value)) return value;
        continue;
      }
      for (const Monomial& monomial : values_[variable - count_ - 1]) {
        if (!AddProduct(monomial, {}, value)) return value;
      }
    }
    return value;
  }

  Polynomial Times(const Polynomial& first, const Polynomial& second) {
    Polynomial product;
    for (const Monomial& left : first.monomials()) {
      for (const Monomial& right : second.monomials()) {
        if (!AddProduct(left, right, product)) return product;
      }
    }
    return product;
  }

  bool AddProduct(MonomialView left, MonomialView right, Polynomial& sum) {
    exhausted_ = exhausted_ || sum.words() > memory_left_;
    if (!Spend(1 + left.size() + right.size())) return false;
    scratch_.clear();
    std::set_union(left.begin(), left.end(), right.begin(), right.end(),
                   std::back_inserter(scratch_));
    sum.Add(scratch_);
    return true;
  }

  bool Spend(uint64_t work) {
    exhausted_ = exhausted_ || work > work_left_ || StopRequested();
    if (!exhausted_) work_left_ -= work;
    return !exhausted_;
  }

  Rejection Wrong(const std::string& cause) const {
    return Rejection::WrongEncoding(Concat(name_, ": wrong encoding: ", cause));
  }

  absl::Status GiveUp(const std::string& what) const {
    if (StopRequested()) return StoppedError();
    return LimitError(name_, Concat("multiplying out ", what,
                                    " of the encoding exceeds the limit on work or memory"));
  }

  const PolynomialSystem& system_;
  const SystemEncoding& encoding_;
  const std::string& name_;
  // Of the system's variables.
  const Variable count_;
  // Of the products so far.
  std::vector<std::vector<Monomial>> values_;
  Monomial scratch_;
  uint64_t work_left_;
  // For each polynomial under way, of which there are at most three.
  uint64_t memory_left_;
  bool exhausted_ = false;
};

}  // namespace

Objection CheckEncoding(const PolynomialSystem& system, const SystemEncoding& encoding,
                        const std::string& name, const EncodingLimits& limits) {
  return EncodingCheck(system, encoding, name, limits).Run();
}

}  // namespace xnfkit::check
