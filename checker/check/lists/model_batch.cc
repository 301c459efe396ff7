#include "checker/check/lists/model_batch.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "checker/check/untrusted.h"
#include "common/text.h"
#include "formats/linerals.h"

namespace xnfkit::check {

void ModelBatch::Add(std::span<const Variable> true_variables) {
  assert(size_ < kCapacity);
  for (const Variable variable : true_variables) {
    const size_t index = IndexOf(numbering_.ColumnOf(variable));
    if (index >= values_.size()) values_.resize(index + 1);
    values_[index] |= uint64_t{1} << size_;
  }
  ++size_;
}

std::vector<uint64_t> ModelBatch::Evaluate() {
  std::vector<uint64_t> failures(size_);
  uint64_t holding = size_ == kCapacity ? ~uint64_t{0} : (uint64_t{1} << size_) - 1;
  const size_t count = constraint_count() + assumptions_.size();
  for (size_t index = 0; index < count && holding != 0; ++index) {
    const uint64_t satisfying = Satisfying(index);
    for (uint64_t failing = holding & ~satisfying; failing != 0; failing &= failing - 1) {
      failures[std::countr_zero(failing)] = index + 1;
    }
    holding &= satisfying;
  }
  std::ranges::fill(values_, 0);
  size_ = 0;
  return failures;
}

uint64_t ModelBatch::ValueOf(Variable variable) {
  const size_t index = IndexOf(numbering_.ColumnOf(variable));
  return index < values_.size() ? values_[index] : 0;
}

uint64_t ModelBatch::ValueOf(LineralView lineral) {
  uint64_t value = lineral.negated ? ~uint64_t{0} : 0;
  for (const Variable variable : lineral.variables) value ^= ValueOf(variable);
  return value;
}

uint64_t ModelBatch::Satisfying(size_t index) {
  if (index >= constraint_count()) return ValueOf(assumptions_[index - constraint_count()]);
  uint64_t value = 0;
  if (const auto* formula = std::get_if<Formula>(&problem_)) {
    const size_t clause_count = formula->clauses.size();
    if (index >= clause_count) return Satisfying(formula->bounds[index - clause_count]);
    for (const LineralView lineral : formula->clauses[index]) value |= ValueOf(lineral);
    return value;
  }
  for (const MonomialView monomial : std::get<PolynomialSystem>(problem_).polynomials[index]) {
    uint64_t product = ~uint64_t{0};
    for (const Variable variable : monomial) product &= ValueOf(variable);
    value ^= product;
  }
  return ~value;
}

uint64_t ModelBatch::Satisfying(const Bound& bound) {
  std::array<Weight, kCapacity> totals{};
  auto weight = bound.weights.begin();
  for (const LineralView lineral : bound.linerals) {
    for (uint64_t bits = ValueOf(lineral); bits != 0; bits &= bits - 1) {
      totals[std::countr_zero(bits)] += *weight;
    }
    ++weight;
  }
  uint64_t satisfying = 0;
  for (size_t i = 0; i < kCapacity; ++i) satisfying |= uint64_t{totals[i] >= bound.at_least} << i;
  return satisfying;
}

size_t ModelBatch::constraint_count() const {
  const auto* formula = std::get_if<Formula>(&problem_);
  return formula != nullptr ? formula->clauses.size() + formula->bounds.size()
                            : std::get<PolynomialSystem>(problem_).polynomials.size();
}

std::string ModelBatch::Describe(uint64_t failure) const {
  const size_t index = failure - 1;
  if (index >= constraint_count()) {
    return "the assumption " +
           untrusted::Quote(ClauseOf({assumptions_[index - constraint_count()]}));
  }
  if (const auto* formula = std::get_if<Formula>(&problem_)) {
    if (failure > formula->clauses.size())
      return Concat("bound ", failure - formula->clauses.size());
    return Concat("clause ", failure, ", ", untrusted::Quote(formula->clauses[index]));
  }
  const auto& system = std::get<PolynomialSystem>(problem_);
  return Concat("polynomial ", failure, ", ",
                untrusted::Quote(system.polynomials[index], system.names));
}

}  // namespace xnfkit::check
