#include "checker/check/kernel/kernel.h"

#include <algorithm>
#include <functional>
#include <type_traits>
#include <utility>

#include "common/stop.h"

namespace xnfkit::check {
namespace {

// Linerals that are always false, such as 1+1, do not count.
bool AddsEmptyClause(const ProofStep& step) {
  if (step.is_packed) return std::ranges::all_of(step.packed, std::logical_not());
  for (const LineralView lineral : step.clause) {
    if (lineral.negated || !lineral.variables.empty()) return false;
  }
  return true;
}

template <typename Algebra>
std::optional<Fault> AddImplied(Rules<Algebra>& rules, const ProofStep& step,
                                typename Algebra::Stored lemma) {
  if (!step.candidates.empty()) return Fault{Cause::kRatNotAllowed, step.candidates.front()};
  const std::optional<Fault> fault = rules.CheckImplied(step, lemma);
  if (!fault) rules.Admit(step.id, std::move(lemma));
  return fault;
}

}  // namespace

Kernel::Kernel(const Formula& formula, ProofFormat format, bool strict)
    : dialect_{.implicit_units = format == ProofFormat::kTrace,
               .exact_hints = strict && format != ProofFormat::kTrace,
               .exact_deletions = strict},
      input_count_(formula.clauses.size()),
      fits_words_(formula.summary.max_variable <= kMaxPackedVariable),
      format_has_rat_(format == ProofFormat::kLrat || format == ProofFormat::kLratBinary),
      rules_(SparseRules(dialect_, 0)) {
  if (formula.summary.plain_cnf && !dialect_.implicit_units) {
    rules_.emplace<ClausalRules>(dialect_, input_count_);
  } else if (fits_words_) {
    rules_.emplace<WordRules>(dialect_, input_count_);
  } else {
    rules_.emplace<SparseRules>(dialect_, input_count_);
  }
  const auto admit_inputs = [&](auto& rules) {
    for (size_t i = 0; i < input_count_ && !StopRequested(); ++i) {
      rules.Admit(i + 1, rules.algebra().Store(formula.clauses[i]));
    }
  };
  std::visit(admit_inputs, rules_);
}

std::optional<Fault> Kernel::Apply(ProofStep& step) {
  if (step.kind == ProofStep::Kind::kDelete) {
    return std::visit([&](auto& rules) { return rules.Delete(step); }, rules_);
  }
  const std::optional<Fault> fault = Add(step);
  if (!fault && AddsEmptyClause(step)) refuted_ = true;
  return fault;
}

std::optional<Fault> Kernel::Add(ProofStep& step) {
  if (step.is_packed) {
    if (auto* words = std::get_if<WordRules>(&rules_)) return AddImplied(*words, step, step.packed);
    Unpack(step.packed, step.clause);
  }
  if (auto* clausal = std::get_if<ClausalRules>(&rules_)) {
    if (LiteralAlgebra::CanStore(step.clause)) return AddClausal(*clausal, step);
    if (rat_count_ > 0) return Fault{Cause::kParityAfterRat};
    if (fits_words_) {
      Convert<WordRules>(*clausal);
    } else {
      Convert<SparseRules>(*clausal);
    }
  }
  if (auto* words = std::get_if<WordRules>(&rules_)) {
    if (WordAlgebra::CanStore(step.clause)) {
      return AddImplied(*words, step, WordAlgebra::Store(step.clause));
    }
    Convert<SparseRules>(*words);
  }
  return AddImplied(std::get<SparseRules>(rules_), step, SparseAlgebra::Store(step.clause));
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
  if (!fault) rules.Admit(step.id, std::move(lemma));
  return fault;
}

template <typename To, typename From>
void Kernel::Convert(From& from) {
  To to(dialect_, input_count_);
  to.TakeIdsUpTo(from.last_id());
  from.clauses().ForEach([&](ClauseId id, const auto& clause) {
    to.Admit(id, to.algebra().Store(from.algebra().Restore(clause)));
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

ClauseId Kernel::last_id() {
  return std::visit([](auto& rules) { return rules.last_id(); }, rules_);
}

size_t Kernel::live_count() {
  return std::visit([](auto& rules) { return rules.clauses().size(); }, rules_);
}

SparseAlgebra Kernel::KeptUnits() && {
  if (auto* words = std::get_if<WordRules>(&rules_)) Convert<SparseRules>(*words);
  auto* sparse = std::get_if<SparseRules>(&rules_);
  return sparse == nullptr ? SparseAlgebra() : std::move(sparse->algebra());
}

}  // namespace xnfkit::check
