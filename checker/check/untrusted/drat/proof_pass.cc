#include "checker/check/untrusted/drat/proof_pass.h"

#include <algorithm>

#include "checker/check/untrusted.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::check::drat {
namespace {

constexpr uint64_t kReadStepsPerProgressLine = 1 << 14;

void ShowReadingProgress(const Input& input, uint64_t lemmas) {
  ShowProgress(Concat("c ", lemmas, " lemmas read, ",
                      input.stored_size() > 0
                          ? Concat(100 * input.stored_bytes_read() / input.stored_size(), " %")
                          : Concat(input.stored_bytes_read() >> 20, " MiB")));
}

}  // namespace

ProofPass::ProofPass(const Task& task, ClauseState state)
    : input_(task.proof),
      strict_(task.strict),
      shows_progress_(state == ClauseState::kUnused),
      statistics_(task.statistics),
      input_count_(task.formula.size()),
      reader_(task.reader),
      database_(*this, state),
      finder_(database_.propagator()) {
  statistics_.lemmas = statistics_.deletions = 0;
  statistics_.drat = Statistics::Drat{.backward = state == ClauseState::kUnused};
}

Checked<bool> ProofPass::Advance() {
  const absl::StatusOr<bool> has_step = reader_->Next(step_);
  if (StopRequested()) return StoppedError();
  if (!has_step.ok()) return has_step.status();
  if (!*has_step) {
    XNF_RETURN_IF_OBJECTION(Finish());
    return false;
  }
  ++(step_.is_deletion ? statistics_.deletions : statistics_.lemmas);
  const StepPlace place{statistics_.deletions + statistics_.lemmas, step_.position};
  if (shows_progress_ && place.number % kReadStepsPerProgressLine == 0) {
    ShowReadingProgress(input_, statistics_.lemmas);
  }
  if (database_.conflict() == kNoClause) {
    database_.Import(step_.literals, clause_);
    XNF_RETURN_IF_OBJECTION(step_.is_deletion ? ApplyDeletion(place) : ApplyAddition(place));
  } else if (!step_.is_deletion && step_.literals.empty() && !has_empty_clause_) {
    has_empty_clause_ = true;
    ++checked_lemmas();
    OnEmptyClause();
  }
  return true;
}

Objection ProofPass::ApplyDeletion(const StepPlace& place) {
  const Database::Deletion deletion = database_.Delete(clause_);
  statistics_.drat->deleted_units_kept += deletion == Database::Deletion::kUnitKept;
  if (deletion != Database::Deletion::kNotLive) return {};
  if (strict_) {
    return RefuseStep(place, Concat("it deletes ", QuoteLiterals(clause_.literals, SIZE_MAX),
                                    ", which is not live; --strict refuses that"));
  }
  ++statistics_.drat->deletions_not_live;
  return {};
}

Objection ProofPass::ApplyAddition(const StepPlace& place) {
  if (clause_.literals.empty()) {
    return RefuseStep(place, "it adds the empty clause, but unit propagation finds no conflict");
  }
  if (!first_witness_ && clause_.literals.size() < step_.literals.size() &&
      std::ranges::count(step_.literals, step_.literals.front()) > 1) {
    first_witness_ = place.position;
  }
  XNF_RETURN_IF_OBJECTION(OnLemma(clause_, place));
  database_.Add(clause_);
  return {};
}

Objection ProofPass::Finish() {
  if (has_empty_clause_) return {};
  const ClauseRef conflict = database_.conflict();
  // A formula's own empty clause will do even for a strict proof: CaDiCaL does not add it again.
  if (conflict != kNoClause && (!strict_ || propagator()[conflict].size() == 0)) {
    OnEmptyClause();
    return {};
  }
  const uint64_t steps = statistics_.lemmas + statistics_.deletions;
  return Rejection::Unfinished(
      Concat(input_.name(), ": no empty clause: the proof ",
             statistics_.lemmas == 0 ? "adds no clause" : Concat("ends after step ", steps),
             conflict == kNoClause
                 ? ""
                 : ", though unit propagation would imply it there; --strict wants it written"));
}

Objection ProofPass::Justify(std::span<Literal> lemma, const StepPlace& place) {
  if (finder_.Justify(lemma)) {
    ++checked_lemmas();
    return {};
  }
  if (StopRequested()) return StoppedError();
  const std::span<const Literal> candidate = propagator()[finder_.failed_candidate()].literals();
  return RefuseStep(place,
                    Concat("unit propagation does not imply ", QuoteLiterals(lemma, 1),
                           ", nor is it RAT: its resolvent on ", QuoteLiterals(lemma.first(1), 0),
                           " with ", QuoteLiterals(candidate, 0), " is not implied"));
}

// A lemma of PR goes on with a witness, which starts with the lemma's first literal. DRAT may
// repeat a literal too, so that is held against a proof only once it has failed.
Rejection ProofPass::RefuseStep(const StepPlace& place, const std::string& cause) const {
  if (!first_witness_) {
    return Rejection::WrongStep(
        Concat(Locate(input_.name(), place.position), ": wrong step ", place.number, ": ", cause));
  }
  return Rejection::Malformed(
      Concat(Locate(input_.name(), *first_witness_),
             ": this looks like a PR proof, which is not supported: the lemma repeats its first "
             "literal, as where a witness starts, and the proof fails as DRAT; convert it with "
             "pr2drat, or check it with dpr-trim"));
}

// Propagation shuffles a stored clause, so its literals are shown by variable.
std::string ProofPass::QuoteLiterals(std::span<const Literal> literals, size_t sorted_from) const {
  std::vector<Literal> shown(literals.begin(), literals.end());
  std::ranges::sort(std::span(shown).subspan(std::min(sorted_from, shown.size())), {},
                    [&](Literal literal) { return database_.VariableOf(literal); });
  Clause clause;
  for (const Literal literal : shown) {
    clause.AddLiteral(database_.VariableOf(literal), literal % 2 == 1);
  }
  return untrusted::Quote(clause);
}

void ProofPass::Describe(ClauseNumber number, std::span<const Literal> lemma, HintedStep& step) {
  step.clear();
  step.number = number;
  for (const Literal literal : lemma) {
    step.literals.push_back(2 * database_.VariableOf(literal) + literal % 2);
  }
  for (const ClauseRef ref : finder_.hints().clauses) {
    step.hints.push_back(propagator()[ref].number());
  }
  step.candidates = finder_.hints().candidates;
}

void ProofPass::DescribeUnusedInputs(HintedStep& step) {
  step.clear();
  for (ClauseNumber number = 1; number <= input_count_; ++number) {
    const ClauseRef ref = propagator().Find(number);
    if (ref != kNoClause && propagator()[ref].state() == ClauseState::kUnused) {
      step.deleted.push_back(number);
    }
  }
}

}  // namespace xnfkit::check::drat
