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
  // Adds a clause that the caller answers for: a late one of the formula, or that of an extended
  // step. Its id must be free, and no RAT step may have relied on its absence.
  void Admit(ClauseId id, ClauseView clause);
  // For the extended rules, which share the ids.
  void ForbidRat() { format_has_rat_ = false; }
  std::optional<Fault> CheckId(ClauseId id);
  void NoteId(ClauseId id);
  // A live clause as it was written: every algebra keeps each lineral, whatever the units are.
  std::optional<Clause> Find(ClauseId id);
  // Whether the formula is shown to have no model. An empty clause of its own shows that too, but a
  // strict proof must cite it.
  bool refuted() const { return derived_empty_clause_ || (empty_input_id_ != 0 && !strict_); }

  // For reports.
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
  // Moves on to rules that can hold the clause, unless the present ones can.
  void MakeRoomFor(ClauseView clause);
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
