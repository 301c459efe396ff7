// The rules for a plain CNF formula and a proof of plain clauses: those of rules.h, and RAT.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "checker/check/kernel/literal_algebra.h"
#include "checker/check/kernel/rules.h"

namespace xnfkit::check {

class ClausalRules : public Rules<LiteralAlgebra> {
 public:
  using Rules::Rules;

  // For a lemma whose leading hints were just propagated by CheckImplied without a conflict. Every
  // live clause that holds the negation of the lemma's first literal is a candidate; assuming the
  // rest of a candidate false, and propagating its own hints, must end in a conflict.
  std::optional<Fault> CheckRat(const ProofStep& step, const Stored& lemma);

  // As in Rules, keeping count of occurrences.
  void AddUnchecked(ClauseId id, Stored clause);
  std::optional<Fault> Delete(const ProofStep& step);

 private:
  void Count(const Stored& clause, int64_t change);
  std::optional<Fault> CheckCandidate(const ProofStep& step, size_t begin, size_t end,
                                      Literal clashing);
  std::optional<Fault> CheckUnlisted(const ProofStep& step, Literal clashing);

  // How often each literal stands in the live clauses. Kept from the first RAT step on.
  bool counting_ = false;
  std::vector<int64_t> occurrences_;
};

}  // namespace xnfkit::check
