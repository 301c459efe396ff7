#include "checker/check/kernel/kernel.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <type_traits>
#include <utility>

#include "common/stop.h"

namespace xnfkit::check {
namespace {

// Linerals that are always false, such as 1+1, do not count.
bool IsEmpty(ClauseView clause) {
  for (const LineralView lineral : clause) {
    if (lineral.negated || !lineral.variables.empty()) return false;
  }
  return true;
}

bool AddsEmptyClause(const ProofStep& step) {
  return step.is_packed ? std::ranges::all_of(step.packed, std::logical_not())
                        : IsEmpty(step.clause);
}

template <typename SomeRules>
std::optional<Fault> AddImplied(SomeRules& rules, const ProofStep& step,
                                typename SomeRules::Stored lemma) {
  if (!step.candidates.empty()) return Fault{Cause::kRatNotAllowed, step.candidates.front()};
  const std::optional<Fault> fault = rules.CheckImplied(step, lemma);
  if (!fault) rules.AddUnchecked(step.id, std::move(lemma));
  return fault;
}

}  // namespace

Kernel::Kernel(const Formula& formula, ProofFormat format, bool strict, const SparseTuning& tuning)
    : strict_(strict),
      options_{.implicit_units = format == ProofFormat::kTrace,
               .exact_hints = strict && format != ProofFormat::kTrace,
               .exact_deletions = strict,
               .rising_ids = strict},
      tuning_(tuning),
      input_count_(formula.clauses.size()),
      fits_words_(formula.summary.max_variable <= kMaxPackedVariable),
      format_has_rat_(format == ProofFormat::kLrat || format == ProofFormat::kLratBinary),
      rules_(QuickRules(options_, 0)) {
  if (formula.summary.plain_cnf && !options_.implicit_units) {
    rules_.emplace<ClausalRules>(options_, input_count_);
  } else if (fits_words_) {
    rules_ = NewWordRules();
  } else {
    rules_ = NewQuickRules();
  }
  const auto add_inputs = [&](auto& rules) {
    for (size_t i = 0; i < input_count_ && !StopRequested(); ++i) {
      rules.AddUnchecked(i + 1, rules.algebra().Store(formula.clauses[i]));
      if (empty_input_id_ == 0 && IsEmpty(formula.clauses[i])) empty_input_id_ = i + 1;
    }
  };
  std::visit(add_inputs, rules_);
}

std::optional<Fault> Kernel::Apply(ProofStep& step) {
  assert(!found_fault_);
  const std::optional<Fault> fault = ApplyByKind(step);
  found_fault_ = fault.has_value();
  return fault;
}

std::optional<Fault> Kernel::ApplyByKind(ProofStep& step) {
  switch (step.kind) {
    case ProofStep::Kind::kAdd: {
      const std::optional<Fault> fault = Add(step);
      if (!fault && AddsEmptyClause(step)) derived_empty_clause_ = true;
      return fault;
    }
    case ProofStep::Kind::kDelete:
      return std::visit([&](auto& rules) { return rules.Delete(step); }, rules_);
    case ProofStep::Kind::kExtended:
      break;
  }
  return Fault{Cause::kUnknownKind};
}

void Kernel::Admit(ClauseId id, ClauseView clause) {
  assert(rat_count_ == 0);
  MakeRoomFor(clause);
  std::visit([&](auto& rules) { rules.AddUnchecked(id, rules.algebra().Store(clause)); }, rules_);
  if (IsEmpty(clause)) derived_empty_clause_ = true;
}

std::optional<Fault> Kernel::CheckId(ClauseId id) {
  return std::visit([&](auto& rules) { return rules.CheckId(id); }, rules_);
}

void Kernel::NoteId(ClauseId id) {
  std::visit([&](auto& rules) { rules.NoteId(id); }, rules_);
}

std::optional<Fault> Kernel::Add(ProofStep& step) {
  if (step.is_packed) {
    if (auto* words = std::get_if<WordRules>(&rules_)) return AddImplied(*words, step, step.packed);
    Unpack(step.packed, step.clause);
  }
  if (auto* clausal = std::get_if<ClausalRules>(&rules_)) {
    if (LiteralAlgebra::CanStore(step.clause)) return AddClausal(*clausal, step);
    if (rat_count_ > 0) return Fault{Cause::kParityAfterRat};
  }
  MakeRoomFor(step.clause);
  if (auto* words = std::get_if<WordRules>(&rules_)) {
    return AddImplied(*words, step, WordAlgebra::Store(step.clause));
  }
  auto& sparse = std::get<QuickRules>(rules_);
  return AddImplied(sparse, step, sparse.algebra().Store(step.clause));
}

std::optional<Fault> Kernel::AddClausal(ClausalRules& rules, const ProofStep& step) {
  if (!format_has_rat_ && !step.candidates.empty()) {
    return Fault{Cause::kRatNotAllowed, step.candidates.front()};
  }
  fits_words_ = fits_words_ && WordAlgebra::CanStore(step.clause);
  ClausalRules::Stored lemma = rules.algebra().Store(step.clause);
  std::optional<Fault> fault = rules.CheckImplied(step, lemma);
  if (fault && fault->cause == Cause::kNoConflict && format_has_rat_) {
    fault = rules.CheckRat(step, lemma);
    rat_count_ += !fault;
  }
  if (!fault) rules.AddUnchecked(step.id, std::move(lemma));
  return fault;
}

void Kernel::MakeRoomFor(ClauseView clause) {
  if (auto* clausal = std::get_if<ClausalRules>(&rules_)) {
    fits_words_ = fits_words_ && WordAlgebra::CanStore(clause);
    if (LiteralAlgebra::CanStore(clause)) return;
    return fits_words_ ? Convert(*clausal, NewWordRules()) : Convert(*clausal, NewQuickRules());
  }
  auto* words = std::get_if<WordRules>(&rules_);
  if (words != nullptr && !WordAlgebra::CanStore(clause)) Convert(*words, NewQuickRules());
}

template <typename From, typename To>
void Kernel::Convert(From& from, To to) {
  to.NoteId(from.max_id());
  from.clauses().ForEach([&](ClauseId id, const auto& clause) {
    to.AddUnchecked(id, to.algebra().Store(from.algebra().Restore(clause)));
  });
  if constexpr (std::is_same_v<From, WordRules>) {
    for (const Lineral& unit : from.algebra().KeptUnits()) to.algebra().KeepUnit(unit);
  }
  rules_.emplace<To>(std::move(to));
}

std::optional<Clause> Kernel::Find(ClauseId id) {
  const auto find = [&](auto& rules) -> std::optional<Clause> {
    const auto* clause = rules.clauses().Find(id);
    if (clause == nullptr) return std::nullopt;
    return rules.algebra().Restore(*clause);
  };
  return std::visit(find, rules_);
}

ClauseId Kernel::max_id() {
  return std::visit([](auto& rules) { return rules.max_id(); }, rules_);
}

size_t Kernel::live_count() {
  return std::visit([](auto& rules) { return rules.clauses().size(); }, rules_);
}

SparseAlgebra Kernel::KeptUnits() && {
  if (auto* words = std::get_if<WordRules>(&rules_)) Convert(*words, NewQuickRules());
  auto* sparse = std::get_if<QuickRules>(&rules_);
  return sparse == nullptr ? SparseAlgebra() : std::move(sparse->algebra()).WithoutShortcuts();
}

}  // namespace xnfkit::check
