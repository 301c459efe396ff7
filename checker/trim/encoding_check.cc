#include "checker/trim/encoding_check.h"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "checker/trim/input_proof.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/linerals.h"

namespace xnfkit::trim {
namespace {

// How many variables and monomials may be handled: this many, and so many for each of the system
// and the encoding. A few products of long sums could otherwise fill the machine.
constexpr uint64_t kBaseAllowance = uint64_t{1} << 26;
constexpr uint64_t kAllowancePerWord = 256;

using Monomial = absl::InlinedVector<Variable, 4>;
// A sum, in which a monomial may be repeated until Cancel.
using Terms = std::vector<Monomial>;

void Cancel(Terms& terms) {
  std::ranges::sort(terms, std::less());
  size_t kept = 0;
  for (Monomial& monomial : terms) {
    if (kept > 0 && terms[kept - 1] == monomial) {
      --kept;
    } else {
      terms[kept++].swap(monomial);
    }
  }
  terms.resize(kept);
}

bool IsWithin(LineralView lineral, Variable last) {
  return lineral.variables.empty() || lineral.variables.back() <= last;
}

std::vector<LineralView> ListOf(ClauseView clause) {
  std::vector<LineralView> linerals;
  for (const LineralView lineral : clause) linerals.push_back(lineral);
  return linerals;
}

bool AreOpposite(LineralView left, LineralView right) {
  return left.negated != right.negated && SameVariables(left, right);
}

class EncodingCheck {
 public:
  EncodingCheck(const PolynomialSystem& system, const SystemEncoding& encoding)
      : system_(system), encoding_(encoding) {
    const auto grant = [&](const auto& list) {
      for (size_t index = 0; index < list.size(); ++index) {
        allowance_ += kAllowancePerWord * list[index].words().size();
      }
    };
    grant(system.polynomials);
    grant(encoding.products);
    grant(encoding.clauses);
  }

  // What is wrong, if anything. Meaningless once gave_up().
  std::optional<std::string> FindFault() {
    if (encoding_.system_variables != system_.variable_count()) {
      return Concat("it is for a system of ", encoding_.system_variables,
                    " variables, and this one has ", system_.variable_count());
    }
    for (size_t index = 0; index < encoding_.products.size() && !gave_up_; ++index) {
      if (!AddProduct(encoding_.products[index])) {
        return Concat("product ", index + 1, " has a factor that is not defined yet");
      }
    }
    for (size_t index = 0; index < encoding_.clauses.size() && !gave_up_; ++index) {
      const std::vector<LineralView> clause = ListOf(encoding_.clauses[index]);
      const std::vector<Multiple>& reason = encoding_.reasons[index];
      if (!IsInRange(clause, reason)) {
        return Concat("clause ", index + 1, " names a variable or polynomial that does not exist");
      }
      if (!(reason.empty() && DefinesProduct(clause)) && !Follows(clause, reason)) {
        return Concat("clause ", index + 1, " does not follow from its reason");
      }
    }
    return std::nullopt;
  }

  bool gave_up() const { return gave_up_; }

 private:
  Variable LastDefined() const {
    return encoding_.system_variables + static_cast<Variable>(values_.size());
  }

  bool Spend(uint64_t amount) {
    gave_up_ = gave_up_ || amount > allowance_ || StopRequested();
    if (!gave_up_) allowance_ -= amount;
    return !gave_up_;
  }

  Terms ValueOf(LineralView lineral) {
    Terms terms(lineral.negated ? 1 : 0);
    for (const Variable variable : lineral.variables) {
      if (variable <= encoding_.system_variables) {
        terms.push_back({variable});
        continue;
      }
      for (const Monomial& monomial : values_[variable - encoding_.system_variables - 1]) {
        if (!Spend(1 + monomial.size())) return {};
        terms.push_back(monomial);
      }
    }
    Cancel(terms);
    return terms;
  }

  Terms Times(const Terms& left, const Terms& right) {
    Terms product;
    for (const Monomial& first : left) {
      for (const Monomial& second : right) {
        if (!Spend(1 + first.size() + second.size())) return {};
        std::ranges::set_union(first, second, std::back_inserter(product.emplace_back()));
      }
    }
    Cancel(product);
    return product;
  }

  // In a balanced order, so that a monomial of high degree is not copied for each variable.
  Terms ProductOf(std::span<const LineralView> factors) {
    if (factors.empty()) return Terms(1);
    if (factors.size() == 1) return ValueOf(factors[0]);
    const size_t half = factors.size() / 2;
    return Times(ProductOf(factors.first(half)), ProductOf(factors.subspan(half)));
  }

  bool AddProduct(ClauseView product) {
    const std::vector<LineralView> factors = ListOf(product);
    const auto is_defined = [&](LineralView factor) { return IsWithin(factor, LastDefined()); };
    if (!std::ranges::all_of(factors, is_defined)) return false;
    values_.push_back(ProductOf(factors));
    return true;
  }

  bool IsInRange(std::span<const LineralView> clause, std::span<const Multiple> reason) const {
    const auto is_defined = [&](LineralView lineral) { return IsWithin(lineral, LastDefined()); };
    return std::ranges::all_of(clause, is_defined) &&
           std::ranges::all_of(reason, [&](const Multiple& multiple) {
             return multiple.polynomial >= 1 && multiple.polynomial <= system_.polynomials.size() &&
                    is_defined(multiple.multiplier);
           });
  }

  // Whether it has one of the three forms that hold for any product.
  bool DefinesProduct(std::span<const LineralView> clause) {
    if (clause.empty() || clause.back().variables.empty()) return false;
    const LineralView last = clause.back();
    if (last.variables.back() <= encoding_.system_variables) return false;
    const std::vector<LineralView> factors =
        ListOf(encoding_.products[last.variables.back() - encoding_.system_variables - 1]);
    if (!Spend(factors.size())) return false;
    const auto others = clause.first(clause.size() - 1);
    const LineralView beside = {last.variables.first(last.variables.size() - 1), last.negated};
    if (!beside.variables.empty()) {
      return !factors.empty() && AreOpposite(beside, factors.back()) &&
             std::ranges::equal(others, std::span(factors).first(factors.size() - 1), AreOpposite);
    }
    if (!last.negated) return std::ranges::equal(others, factors, AreOpposite);
    return others.size() == 1 && std::ranges::any_of(factors, [&](LineralView factor) {
             return AreOpposite(NegationOf(others[0]), factor);
           });
  }

  bool Follows(std::span<const LineralView> clause, std::span<const Multiple> reason) {
    Terms rest = clause.empty() ? Terms(1) : ValueOf(NegationOf(clause.back()));
    for (const Multiple& multiple : reason) {
      Terms polynomial;
      for (const MonomialView monomial : system_.polynomials[multiple.polynomial - 1]) {
        if (Spend(1 + monomial.size())) polynomial.emplace_back(monomial.begin(), monomial.end());
      }
      std::ranges::move(Times(ValueOf(multiple.multiplier), polynomial), std::back_inserter(rest));
    }
    Cancel(rest);
    for (size_t index = 0; index + 1 < clause.size(); ++index) {
      rest = Times(rest, ValueOf(NegationOf(clause[index])));
    }
    return rest.empty();
  }

  const PolynomialSystem& system_;
  const SystemEncoding& encoding_;
  // Of the products so far.
  std::vector<Terms> values_;
  uint64_t allowance_ = kBaseAllowance;
  bool gave_up_ = false;
};

}  // namespace

absl::Status CheckEncoding(const PolynomialSystem& system, const SystemEncoding& encoding,
                           std::string_view where) {
  EncodingCheck check(system, encoding);
  const std::optional<std::string> fault = check.FindFault();
  if (StopRequested()) return StoppedError();
  if (check.gave_up()) {
    return WrongProofError(Concat(where, ": the encoding takes too long to multiply out"));
  }
  return fault ? WrongProofError(Concat(where, ": the encoding is wrong: ", *fault))
               : absl::OkStatus();
}

}  // namespace xnfkit::trim
