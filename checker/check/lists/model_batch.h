// Tests up to 64 complete assignments at once, each in one bit of a word.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "checker/check/kernel/numbering.h"
#include "formats/problem.h"

namespace xnfkit::check {

class ModelBatch {
 public:
  static constexpr size_t kCapacity = 64;

  ModelBatch(const Problem& problem, std::span<const Lineral> assumptions)
      : problem_(problem), assumptions_(assumptions) {}

  size_t size() const { return size_; }
  // All other variables are false.
  void Add(std::span<const Variable> true_variables);
  // Empties the batch. For each assignment: 0 if it is a model, and otherwise the number of the
  // first clause, bound or polynomial that it fails, counting on through the assumptions.
  std::vector<uint64_t> Evaluate();
  // "clause 3, '1 2'" for such a number.
  std::string Describe(uint64_t failure) const;

 private:
  uint64_t ValueOf(Variable variable);
  uint64_t ValueOf(LineralView lineral);
  // The bits of the assignments that satisfy the clause, bound, polynomial or assumption.
  uint64_t Satisfying(size_t index);
  uint64_t Satisfying(const Bound& bound);
  // Without the assumptions.
  size_t constraint_count() const;

  const Problem& problem_;
  const std::span<const Lineral> assumptions_;
  Numbering numbering_;
  std::vector<uint64_t> values_;
  size_t size_ = 0;
};

}  // namespace xnfkit::check
