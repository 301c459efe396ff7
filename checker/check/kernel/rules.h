// The rules by which a proof step is accepted. docs/checker.md says why they are sound.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "checker/check/kernel/clause_store.h"
#include "checker/check/kernel/effect.h"
#include "formats/proof.h"

namespace xnfkit::check {

struct RuleOptions {
  // Traces: every unit clause stays assumed for the rest of the proof.
  bool implicit_units = false;
  // Every hint but the last yields a unit, and the last is falsified.
  bool exact_hints = false;
  // Only live clauses are deleted.
  bool exact_deletions = false;
  // Each id is above all before it. Otherwise any will do that is not live.
  bool rising_ids = false;
};

enum class Cause : uint8_t {
  kIdDoesNotRise,
  kIdIsLive,
  kHintNotLive,
  kHintOpen,
  kHintSatisfied,
  kHintAfterConflict,
  kNoConflict,
  kDeletedNotLive,
  kRatNotAllowed,
  kParityAfterRat,
  kNotACandidate,
  kCandidateNotListed,
  kUnknownKind,
};

// Why a step is wrong.
struct Fault {
  Cause cause;
  // Where in the step's ids the check stopped.
  size_t index = 0;
  // The RAT candidate that was being checked, or 0.
  ClauseId candidate = 0;
};

// Invariant: the live clauses and the kept units have a model if the formula has one.
template <typename Algebra>
class Rules {
 public:
  using Stored = typename Algebra::Stored;

  Rules(RuleOptions options, size_t input_count, Algebra algebra = {})
      : options_(options),
        algebra_(std::move(algebra)),
        clauses_(input_count),
        max_id_(input_count) {}

  std::optional<Fault> CheckId(ClauseId id) {
    if (id > max_id_) return std::nullopt;
    if (options_.rising_ids) return Fault{Cause::kIdDoesNotRise};
    if (clauses_.Find(id) != nullptr) return Fault{Cause::kIdIsLive};
    return std::nullopt;
  }
  void NoteId(ClauseId id) { max_id_ = std::max(max_id_, id); }

  // For the formula's clauses, and for lemmas that were found valid.
  void AddUnchecked(ClauseId id, Stored clause) {
    if constexpr (requires { algebra_.KeepIfUnit(clause); }) {
      if (options_.implicit_units) algebra_.KeepIfUnit(clause);
    }
    clauses_.Insert(id, std::move(clause));
    NoteId(id);
  }

  // Assumes that the lemma is false, and expects the hints to end in a conflict.
  std::optional<Fault> CheckImplied(const ProofStep& step, Stored& lemma) {
    if (const std::optional<Fault> fault = CheckId(step.id)) return fault;
    LookUpHints(step, 0, LeadingHints(step));
    return RefuteNegation(step, lemma);
  }

  // Goes on from the present assumptions with the hints in step.ids[begin, end).
  std::optional<Fault> Continue(bool in_conflict, const ProofStep& step, size_t begin, size_t end) {
    LookUpHints(step, begin, end);
    return PropagateHints(in_conflict, begin, end);
  }

  // Shows `on_delete` each clause as it goes.
  template <typename Visitor = std::identity>
  std::optional<Fault> Delete(const ProofStep& step, const Visitor& on_delete = {}) {
    for (size_t i = 0; i < step.ids.size(); ++i) {
      if (const std::optional<Stored> deleted = clauses_.Extract(step.ids[i])) {
        static_cast<void>(on_delete(*deleted));
      } else if (options_.exact_deletions) {
        return Fault{Cause::kDeletedNotLive, i};
      }
    }
    return std::nullopt;
  }

  Algebra& algebra() { return algebra_; }
  ClauseStore<Stored>& clauses() { return clauses_; }
  // The largest id so far, live or not.
  ClauseId max_id() const { return max_id_; }

 protected:
  // How many hints come before the RAT candidates.
  static size_t LeadingHints(const ProofStep& step) {
    return step.candidates.empty() ? step.ids.size() : step.candidates.front();
  }

  // Stops before the first hint that is not live.
  void LookUpHints(const ProofStep& step, size_t begin, size_t end) {
    assert(begin <= end && end <= step.ids.size());
    hints_.clear();
    for (size_t i = begin; i < end; ++i) {
      Stored* hint = clauses_.Find(step.ids[i]);
      if (hint == nullptr) break;
      hints_.push_back(hint);
    }
  }

  // The leading hints must have been looked up.
  std::optional<Fault> RefuteNegation(const ProofStep& step, Stored& lemma) {
    return PropagateHints(algebra_.Begin(lemma, hints_), 0, LeadingHints(step));
  }

  const RuleOptions& options() const { return options_; }
  std::span<Stored* const> hints() const { return hints_; }

 private:
  std::optional<Fault> PropagateHints(bool in_conflict, size_t begin, size_t end) {
    size_t i = begin;
    for (; i < end && !in_conflict; ++i) {
      if (i - begin == hints_.size()) return Fault{Cause::kHintNotLive, i};
      const Effect effect = algebra_.Propagate(hints_, i - begin);
      if (effect == Effect::kOpen) return Fault{Cause::kHintOpen, i};
      if (effect == Effect::kSatisfied && options_.exact_hints) {
        return Fault{Cause::kHintSatisfied, i};
      }
      in_conflict = effect == Effect::kFalsified;
    }
    if (!in_conflict) return Fault{Cause::kNoConflict, end};
    if (i < end && options_.exact_hints) return Fault{Cause::kHintAfterConflict, i};
    return std::nullopt;
  }

  RuleOptions options_;
  Algebra algebra_;
  ClauseStore<Stored> clauses_;
  ClauseId max_id_;
  std::vector<Stored*> hints_;
};

}  // namespace xnfkit::check
