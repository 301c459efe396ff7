// Follows a proof step by step, with the fastest algebra that can hold the clauses so far.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "checker/check/kernel/clausal_rules.h"
#include "checker/check/kernel/rules.h"
#include "checker/check/kernel/sparse_algebra.h"
#include "checker/check/kernel/word_algebra.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::check {

class Kernel {
 public:
  // Holds only some of the formula's clauses if a stop is requested meanwhile.
  Kernel(const Formula& formula, ProofFormat format, bool strict);

  // Must not be called again after a fault.
  std::optional<Fault> Apply(ProofStep& step);
  // Whether the empty clause was derived, so that the formula has no model.
  bool refuted() const { return refuted_; }

  // For reports.
  std::optional<Clause> Find(ClauseId id);
  ClauseId last_id();
  size_t live_count();
  uint64_t rat_count() const { return rat_count_; }
  // The units that a trace has kept, in an algebra that can show them.
  SparseAlgebra KeptUnits() &&;

 private:
  using WordRules = Rules<WordAlgebra>;
  using SparseRules = Rules<SparseAlgebra>;

  std::optional<Fault> Add(ProofStep& step);
  std::optional<Fault> AddClausal(ClausalRules& rules, const ProofStep& step);
  template <typename To, typename From>
  void Convert(From& from);

  Dialect dialect_;
  size_t input_count_;
  // No variable of the formula, or of the plain clauses added to it, is above 63.
  bool fits_words_;
  bool format_has_rat_;
  std::variant<SparseRules, WordRules, ClausalRules> rules_;
  uint64_t rat_count_ = 0;
  bool refuted_ = false;
};

}  // namespace xnfkit::check
