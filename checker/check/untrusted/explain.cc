// Words for rejections.
#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/extended/extended_rules.h"
#include "checker/check/kernel/kernel.h"
#include "checker/check/refutation/goals.h"
#include "checker/check/untrusted.h"
#include "formats/linerals.h"

namespace xnfkit::check::untrusted {
namespace {

constexpr size_t kMaxQuotedBytes = 1000;
constexpr size_t kMaxExplainedHints = 200;

std::string QuoteText(std::string text) {
  if (text.size() > kMaxQuotedBytes) {
    text.resize(text.find_last_of(" +", kMaxQuotedBytes) + 1);
    text += "...";
  }
  return absl::StrCat("'", text, "'");
}

std::string WhyNotLive(ClauseId id, ClauseId max_id, const Statistics& statistics) {
  if (id > max_id) return "has not been added";
  const bool ids_are_dense = max_id == statistics.input_clauses + statistics.lemmas;
  return id <= statistics.input_clauses || ids_are_dense ? "was deleted"
                                                         : "was deleted or never added";
}

std::string NoConflict(const ProofStep& step, const Fault& fault) {
  if (fault.candidate != 0) return "its hints end without a conflict";
  return step.ids.empty() ? "it has no hints, and so no conflict"
                          : "the hints end without a conflict";
}

std::string CandidateNotListed(const ProofStep& step, const Fault& fault) {
  const std::string candidate =
      absl::StrCat("clause ", fault.candidate, " holds the negation of the first literal");
  if (!step.candidates.empty())
    return absl::StrCat(candidate, " but is not a listed RAT candidate");
  return absl::StrCat(NoConflict(step, {fault.cause}), " (nor is it RAT: ", candidate, ")");
}

std::string DescribeCause(const ProofStep& step, const Fault& fault, ClauseId max_id,
                          const Statistics& statistics) {
  const ClauseId id = fault.index < step.ids.size() ? step.ids[fault.index] : 0;
  const std::string hint = absl::StrCat("hint ", fault.index + 1, " (clause ", id, ")");
  switch (fault.cause) {
    case Cause::kIdDoesNotRise:
      return absl::StrCat(
          "under --strict ids must rise, but ",
          statistics.lemmas == 0 ? "the formula's last clause is " : "the step before is ", max_id);
    case Cause::kIdIsLive:
      return absl::StrCat("its id is taken: clause ", step.id, " is live");
    case Cause::kHintNotLive:
      return absl::StrCat(
          hint, " ", id == step.id ? "is the step itself" : WhyNotLive(id, max_id, statistics));
    case Cause::kHintOpen:
      return absl::StrCat(hint, " is neither unit nor falsified");
    case Cause::kHintSatisfied:
      return absl::StrCat(hint, " is already satisfied, which --strict refuses");
    case Cause::kHintAfterConflict:
      return absl::StrCat(hint, " comes after the conflict, which --strict refuses");
    case Cause::kNoConflict:
      return NoConflict(step, fault);
    case Cause::kDeletedNotLive:
      return absl::StrCat("clause ", id, " ", WhyNotLive(id, max_id, statistics),
                          ", which --strict refuses");
    case Cause::kRatNotAllowed:
      return absl::StrCat(hint, " is negative, but RAT is allowed only in LRAT, ",
                          "where formula and proof are plain CNF");
    case Cause::kParityAfterRat:
      return "a parity clause follows a RAT step, but RAT is allowed only where formula and proof "
             "are plain CNF";
    case Cause::kNotACandidate:
      return absl::StrCat(hint, " does not hold the negation of the first literal");
    case Cause::kCandidateNotListed:
      return CandidateNotListed(step, fault);
    case Cause::kUnknownKind:
      return "the kernel has no rule for this kind of step";
  }
  return "";
}

// The causes that read differently there.
std::optional<std::string> DescribeInExtendedProof(const ExtendedRules& extended,
                                                   const ProofStep& step, const Fault& fault) {
  if (fault.cause == Cause::kIdIsLive && extended.FindBound(step.id) != nullptr) {
    return absl::StrCat("its id is taken: bound ", step.id, " is live");
  }
  if (fault.cause == Cause::kHintNotLive && extended.FindBound(step.ids[fault.index]) != nullptr) {
    return absl::StrCat("hint ", fault.index + 1, " (id ", step.ids[fault.index],
                        ") is a bound, which only a tree can use");
  }
  if (fault.cause != Cause::kRatNotAllowed) return std::nullopt;
  return absl::StrCat("hint ", fault.index + 1, " is negative, but an extended proof has no RAT");
}

Clause LemmaOf(const ProofStep& step) {
  Clause lemma = step.clause;
  if (step.is_packed) Unpack(step.packed, lemma);
  return lemma;
}

// Replays a step, with an algebra of its own.
class StepExplainer {
 public:
  explicit StepExplainer(SparseAlgebra algebra) : algebra_(std::move(algebra)) {}

  void AssumeFalse(const Clause& lemma, const Clause& assumed) {
    lines_.push_back(absl::StrCat("the step adds ", Quote(lemma)));
    algebra_.Begin({});
    if (algebra_.unit_rank() > 0) {
      lines_.push_back(absl::StrCat("units kept from earlier: ", algebra_.unit_rank(),
                                    "; they make it ", Quote(Simplify(lemma))));
    }
    Clause negation;
    for (const LineralView lineral : assumed) negation.Add(NegationOf(lineral));
    if (!negation.empty()) lines_.push_back(absl::StrCat("assumed units: ", Quote(negation)));
    algebra_.Begin(assumed);
  }

  void Propagate(const std::string& name, const Clause& hint, bool shown) {
    const Clause reduced = shown ? Simplify(hint) : Clause();
    const Effect effect = algebra_.Propagate(hint);
    if (!shown) return;
    std::string line = absl::StrCat(name, " is ", Quote(hint));
    if (effect == Effect::kSatisfied) line += " and is satisfied";
    if (effect == Effect::kFalsified) line += " and is falsified";
    if (effect == Effect::kUnit) absl::StrAppend(&line, " and yields the unit ", Quote(reduced));
    if (effect == Effect::kOpen) absl::StrAppend(&line, " and reduces to ", Quote(reduced));
    lines_.push_back(std::move(line));
  }

  std::vector<std::string> lines() && { return std::move(lines_); }

 private:
  // Without false and repeated linerals.
  Clause Simplify(const Clause& clause) {
    Clause simplified;
    Lineral previous;
    for (const LineralView lineral : clause) {
      Lineral reduced = algebra_.Simplify(lineral);
      if (reduced == Lineral() || reduced == previous) continue;
      simplified.Add(reduced);
      previous = std::move(reduced);
    }
    return simplified;
  }

  SparseAlgebra algebra_;
  std::vector<std::string> lines_;
};

// The lemma, and the RAT candidate without the negation of the lemma's first literal.
Clause Resolvent(const Clause& lemma, const std::optional<Clause>& candidate) {
  Clause resolvent = lemma;
  if (!candidate || lemma.empty()) return resolvent;
  const LineralView pivot = *lemma.begin();
  for (const LineralView literal : *candidate) {
    if (!SameVariables(literal, pivot)) resolvent.Add(literal);
  }
  return resolvent;
}

// Where in step.ids the hints are that were propagated up to the fault.
std::vector<size_t> PropagatedHints(const ProofStep& step, const Fault& fault) {
  const size_t end = std::min(fault.index + (fault.cause != Cause::kNoConflict), step.ids.size());
  std::vector<size_t> indices;
  const size_t shared_count = step.candidates.empty() ? end : step.candidates.front();
  for (size_t i = 0; i < end; ++i) {
    if (std::ranges::binary_search(step.candidates, i)) {
      indices.resize(shared_count);
    } else {
      indices.push_back(i);
    }
  }
  if (fault.cause == Cause::kCandidateNotListed) indices.resize(shared_count);
  if (fault.cause == Cause::kHintAfterConflict) indices.pop_back();
  return indices;
}

// Replays the step up to its fault, a line for each thing assumed.
std::vector<std::string> ExplainFault(Kernel&& kernel, const ProofStep& step, const Fault& fault) {
  if (step.kind != ProofStep::Kind::kAdd) return {};
  const Clause lemma = LemmaOf(step);
  if (fault.cause == Cause::kIdDoesNotRise || fault.cause == Cause::kIdIsLive ||
      fault.cause == Cause::kRatNotAllowed || fault.cause == Cause::kParityAfterRat) {
    return {absl::StrCat("the step adds ", Quote(lemma))};
  }
  const bool in_candidate = fault.cause != Cause::kCandidateNotListed;
  const Clause assumed = Resolvent(lemma, kernel.Find(in_candidate ? fault.candidate : 0));
  std::vector<std::pair<size_t, Clause>> hints;
  for (const size_t index : PropagatedHints(step, fault)) {
    if (std::optional<Clause> hint = kernel.Find(step.ids[index])) {
      hints.emplace_back(index, *std::move(hint));
    }
  }
  StepExplainer explainer(std::move(kernel).KeptUnits());
  explainer.AssumeFalse(lemma, assumed);
  size_t remaining = hints.size();
  for (const auto& [index, hint] : hints) {
    explainer.Propagate(absl::StrCat("hint ", index + 1, " (clause ", step.ids[index], ")"), hint,
                        remaining-- <= kMaxExplainedHints);
  }
  return std::move(explainer).lines();
}

}  // namespace

std::string Quote(ClauseView clause) {
  return clause.empty() ? "the empty clause" : QuoteText(ToText(clause));
}

std::string Quote(PolynomialView polynomial, const VariableNames& names) {
  return QuoteText(ToText(polynomial, names));
}

Rejection RejectStep(const std::string& proof_name, Kernel& kernel, const ExtendedRules* extended,
                     const ProofStep& step, const Fault& fault, const Statistics& statistics,
                     bool explain) {
  std::string text = step.kind == ProofStep::Kind::kDelete
                         ? "wrong deletion: "
                         : absl::StrCat("wrong step ", step.id, ": ");
  if (fault.candidate != 0 && fault.cause != Cause::kCandidateNotListed) {
    absl::StrAppend(&text, "RAT candidate ", fault.candidate, ": ");
  }
  text += (extended != nullptr ? DescribeInExtendedProof(*extended, step, fault) : std::nullopt)
              .value_or(DescribeCause(step, fault, kernel.max_id(), statistics));
  const std::string where =
      statistics.drat ? proof_name + ": internal error: the kernel refuses the LRAT made from it"
                      : Locate(proof_name, step.position);
  Rejection rejection = Rejection::WrongStep(absl::StrCat(where, ": ", text));
  if (explain) rejection.details = ExplainFault(std::move(kernel), step, fault);
  return rejection;
}

Rejection RejectUnfinished(const std::string& proof_name, Kernel& kernel, const Goals& goals,
                           const Statistics& statistics) {
  std::string text =
      absl::StrCat(proof_name, ": no empty clause",
                   goals.has_variables() ? ", nor one of negated assumptions" : "", ": the proof ");
  if (statistics.lemmas > 0) {
    absl::StrAppend(&text, "ends after step ", statistics.last_lemma_id, ", valid so far");
  } else {
    text += "adds no clause";
  }
  if (const ClauseId id = kernel.empty_input_id(); id != 0) {
    absl::StrAppend(&text, "; clause ", id,
                    " of the formula is empty, but --strict wants a step that cites it, such as '",
                    kernel.max_id() + 1, " 0 ", id, " 0'");
  }
  if (goals.spoiled()) {
    text += "; after a RAT step on an assumed variable, only the empty clause counts";
  }
  return Rejection::Unfinished(text);
}

absl::Status NoteSwappedArguments(const absl::Status& formula_error, const std::string& other) {
  if (!IsMalformed(formula_error)) return formula_error;
  return {formula_error.code(), absl::StrCat(formula_error.message(), "; ", other,
                                             " looks like a formula: are the arguments swapped?")};
}

absl::Status NoteSwappedProof(const absl::Status& formula_error, Input& proof) {
  // Peeking at a pipe could wait for ever.
  const bool swapped = proof.stored_size() > 0 && LooksLikeFormula(proof);
  return swapped ? NoteSwappedArguments(formula_error, proof.name()) : formula_error;
}

std::string NoteOtherFormula(const StepSource& steps, const FormulaFingerprint& actual,
                             const std::string& formula_name) {
  const FormulaFingerprint expected = steps.fingerprint().value_or(actual);
  if (expected == actual) return "";
  std::string note = "; the trace was made for another formula than " + formula_name;
  if (expected.clause_count != actual.clause_count) {
    absl::StrAppend(&note, " (", expected.clause_count, " clauses, not ", actual.clause_count, ")");
  }
  return note;
}

// A solver that lists models does not know their number, so it starts its lemmas at a huge id.
std::string NoteMissingList(const Statistics& statistics) {
  constexpr ClauseId kRoomForAList = ClauseId{1} << 32;
  if (statistics.first_lemma_id < statistics.input_clauses + kRoomForAList) return "";
  return "; the proof leaves ids free for clauses that the formula lacks, so if it comes with a "
         "list of solutions, give that with --solutions";
}

}  // namespace xnfkit::check::untrusted
