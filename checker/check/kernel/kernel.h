// Follows a proof step by step, with the fastest algebra that can hold the clauses so far.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "checker/check/kernel/clausal_rules.h"
#include "checker/check/kernel/rules.h"
#include "checker/check/kernel/shortcuts/quick_rules.h"
#include "checker/check/kernel/shortcuts/word_algebra.h"
#include "checker/check/kernel/sparse_algebra.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::check {

class Kernel {
 public:
  // Holds only some of the formula's clauses if a stop is requested meanwhile.
  Kernel(const Formula& formula, ProofFormat format, bool strict, const SparseTuning& tuning = {});

  // Must not be called again after a fault.
  std::optional<Fault> Apply(ProofStep& step);
  // Adds a clause of the formula late. Only for traces, which have no RAT steps that could have
  // relied on its absence. Its id must be free, and its variables within the formula's summary.
  void Admit(ClauseId id, ClauseView clause);
  // Whether the formula is shown to have no model. An empty clause of its own shows that too, but a
  // strict proof must cite it.
  bool refuted() const { return derived_empty_clause_ || (empty_input_id_ != 0 && !strict_); }

  // For reports.
  std::optional<Clause> Find(ClauseId id);
  // The formula's first empty clause, or 0.
  ClauseId empty_input_id() const { return empty_input_id_; }
  ClauseId max_id();
  size_t live_count();
  uint64_t rat_count() const { return rat_count_; }
  // The units that a trace has kept, in an algebra that can show them.
  SparseAlgebra KeptUnits() &&;

 private:
  using WordRules = Rules<WordAlgebra>;

  std::optional<Fault> ApplyByKind(ProofStep& step);
  std::optional<Fault> Add(ProofStep& step);
  std::optional<Fault> AddClausal(ClausalRules& rules, const ProofStep& step);
  WordRules NewWordRules() const { return {options_, input_count_}; }
  QuickRules NewQuickRules() const { return {options_, input_count_, QuickAlgebra(tuning_)}; }
  // Moves on to the rules `to`, which are new.
  template <typename From, typename To>
  void Convert(From& from, To to);

  bool strict_;
  RuleOptions options_;
  SparseTuning tuning_;
  size_t input_count_;
  // No variable of the formula, or of the plain clauses added to it, is above 63.
  bool fits_words_;
  bool format_has_rat_;
  std::variant<QuickRules, WordRules, ClausalRules> rules_;
  uint64_t rat_count_ = 0;
  ClauseId empty_input_id_ = 0;
  bool derived_empty_clause_ = false;
  bool found_fault_ = false;
};

}  // namespace xnfkit::check
