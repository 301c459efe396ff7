#include "checker/trim/input_proof.h"

#include <algorithm>

#include "checker/trim/echelon.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/added_clause.h"
#include "formats/proof_reader.h"

namespace xnfkit::trim {
namespace {

constexpr uint64_t kStepsPerProgressReport = 4096;

// Maps the ids of the live clauses to step numbers. An addition may take any id that is not live.
class LiveIds {
 public:
  explicit LiveIds(StepNumber last_input)
      : own_number_live_(size_t{Raw(last_input)} + 1, true), largest_(Raw(last_input)) {
    own_number_live_[0] = false;
  }

  void Add(ClauseId id, StepNumber number) {
    own_number_live_.push_back(id == Raw(number));
    if (id != Raw(number)) others_[id] = number;
    largest_ = std::max(largest_, id);
  }
  void Delete(ClauseId id) {
    if (IsOwnNumber(id)) {
      own_number_live_[id] = false;
    } else {
      others_.erase(id);
    }
  }
  // kNoStep unless the clause is live.
  StepNumber Find(ClauseId id) const {
    if (IsOwnNumber(id)) return static_cast<StepNumber>(id);
    const auto entry = others_.find(id);
    return entry == others_.end() ? kNoStep : entry->second;
  }
  ClauseId largest() const { return largest_; }

 private:
  bool IsOwnNumber(ClauseId id) const {
    return id < own_number_live_.size() && own_number_live_[id];
  }

  // Most proofs count without gaps, so that an id is its step's number and needs only a bit.
  std::vector<bool> own_number_live_;
  FlatHashMap<ClauseId, StepNumber> others_;
  ClauseId largest_;
};

// Only what the trimmer itself reads of the step. Empty if that is in order.
std::string FaultInShapeOf(const ExtendedStepView& step, const Formula& formula) {
  const auto names_one_of = [&](size_t count) {
    return step.numbers.size() == 1 && step.numbers[0] >= 1 && step.numbers[0] <= count;
  };
  switch (step.rule) {
    case ExtendedRule::kInput:
      if (names_one_of(formula.bounds.size())) return "";
      return Concat("it must name one of the formula's bounds, of which there are ",
                    formula.bounds.size());
    case ExtendedRule::kRelaxation:
      if (!formula.objective) return "it relaxes a soft clause, and the formula is no WCNF";
      if (step.linerals.CountLinerals() != 1) return "a relaxation takes one variable";
      if (names_one_of(formula.objective->clauses.size())) return "";
      return Concat("it must name one of the formula's soft clauses, of which there are ",
                    formula.objective->clauses.size());
    case ExtendedRule::kLimit:
      if (!formula.objective) return "it limits the cost, and the formula is no WCNF";
      return step.numbers.size() == 1 ? "" : "a limit takes one number";
    case ExtendedRule::kTree:
      if (!step.numbers.empty() && step.numbers[0] <= step.linerals.CountLinerals()) return "";
      return "a tree's first number must be the length of its lemma, within its table";
    case ExtendedRule::kDefinition:
      break;
  }
  return "";
}

class Reader {
 public:
  Reader(const Formula& formula, Columns& columns, InputProof& proof)
      : formula_(formula),
        columns_(columns),
        proof_(proof),
        ids_(proof.steps.last_input()),
        roots_(size_t{Raw(proof.steps.last_input())} + 1) {}

  absl::Status Take(const ProofStep& read) {
    if (read.kind != ProofStep::Kind::kDelete) return TakeAddition(read);
    for (const ClauseId id : read.ids) ids_.Delete(id);
    return absl::OkStatus();
  }

  absl::Status Finish(size_t assumption_count) {
    if (!complete_ && !CiteEmptyInputClause() && !CiteContradictingAssumptions(assumption_count)) {
      return WrongProofError(Concat(proof_.name, ": the proof never adds the empty clause"));
    }
    return proof_.steps.Trim(roots_);
  }

 private:
  absl::Status TakeAddition(const ProofStep& read) {
    proof_.size.Count(read.ids.size());
    if (complete_) return absl::OkStatus();
    step_.id = read.id;
    step_.position = read.position;
    step_.hints.clear();
    step_.candidates.clear();
    step_.linerals.clear();
    if (read.kind == ProofStep::Kind::kAdd) {
      ConvertLemma(read);
    } else {
      XNF_RETURN_IF_ERROR(ConvertExtended(read));
    }
    if (ids_.Find(read.id) != kNoStep) {
      return proof_.WrongStep(step_, "this id is that of a live clause");
    }
    const StepNumber number = proof_.steps.Append(step_);
    ids_.Add(read.id, number);
    complete_ = step_.kind == Step::Kind::kLemma && step_.rows.empty();
    roots_.push_back(complete_ || (proof_.is_trace && step_.rows.IsUnit()));
    proof_.is_premise.push_back(false);
    return proof_.steps.status();
  }

  void ConvertLemma(const ProofStep& read) {
    step_.extended.reset();
    const bool falsifiable = read.is_packed ? columns_.ToRows(read.packed, step_.rows)
                                            : columns_.ToRows(read.clause, step_.rows);
    step_.kind = falsifiable ? Step::Kind::kLemma : Step::Kind::kTautology;
    if (!falsifiable) {
      Clause unpacked;
      if (read.is_packed) Unpack(read.packed, unpacked);
      KeepLinerals(read.is_packed ? unpacked : read.clause);
      return step_.rows.clear();
    }
    for (const ClauseId id : read.ids) step_.hints.push_back(ids_.Find(id));
    step_.candidates.assign(read.candidates.begin(), read.candidates.end());
    NoteBadHint(read, 0, step_.LeadingHints());
    for (size_t index = 0; index < step_.candidates.size(); ++index) {
      NoteBadHint(read, index + 1, step_.CandidateAt(index).hints);
    }
  }

  absl::Status ConvertExtended(const ProofStep& read) {
    const ExtendedStepView view = read.extended();
    if (const std::string fault = FaultInShapeOf(view, formula_); !fault.empty()) {
      return proof_.WrongStep(step_, fault);
    }
    const std::optional<Clause> added =
        ClauseAddedBy(view, formula_.objective ? &*formula_.objective : nullptr);
    if (added && columns_.ToRows(*added, step_.rows)) {
      step_.kind = Step::Kind::kLemma;
    } else {
      step_.kind = added ? Step::Kind::kTautology : Step::Kind::kBound;
      step_.rows.clear();
    }
    if (!step_.extended) step_.extended.emplace();
    step_.extended->Assign(view);
    KeepLinerals(view.linerals);
    for (const ClauseId id : read.ids) {
      step_.hints.push_back(ids_.Find(id));
      proof_.is_premise[step_.hints.back()] = true;
    }
    NoteBadHint(read, 0, step_.hints);
    return absl::OkStatus();
  }

  void KeepLinerals(ClauseView linerals) {
    step_.linerals.assign(linerals.words().begin(), linerals.words().end());
  }

  // It is an error only if the step is needed, and gets that far.
  void NoteBadHint(const ProofStep& read, size_t group, std::span<const StepNumber> hints) {
    const auto bad = std::ranges::find(hints, kNoStep);
    if (bad == hints.end()) return;
    const ClauseId id = read.ids[&*bad - step_.hints.data()];
    proof_.bad_hints[{Next(proof_.steps.last()), group}] =
        Concat(step_.extended ? "premise " : "hint ", id,
               id > ids_.largest() ? " does not exist yet" : " is deleted or never existed");
  }

  // Solvers write no step at all for a formula that holds the empty clause.
  bool CiteEmptyInputClause() {
    Step last;
    for (StepNumber number{1}; proof_.steps.IsInput(number); number = Next(number)) {
      if (columns_.ToRows(formula_.clauses[InputIndexOf(number)], last.rows) && last.rows.empty()) {
        last.hints = {number};
        AppendRoot(last);
        return true;
      }
    }
    return false;
  }

  // Their negations form a tautology, for which a standard proof has no step.
  bool CiteContradictingAssumptions(size_t count) {
    Echelon assumed(columns_.end());
    Step last;
    Rows rows;
    for (StepNumber number{1}; proof_.steps.IsInput(number); number = Next(number)) {
      const size_t index = InputIndexOf(number);
      if (index + count < formula_.clauses.size() ||
          !columns_.ToRows(formula_.clauses[index], rows))
        continue;
      const Row reduced = assumed.Reduce(rows.front().Negation());
      if (reduced.blocks.empty() && !reduced.parity) continue;
      if (!proof_.is_trace) last.hints.push_back(number);
      if (reduced.blocks.empty()) {
        AppendRoot(last);
        return true;
      }
      assumed.Append(reduced, reduced.Highest());
    }
    return false;
  }

  void AppendRoot(Step& step) {
    proof_.steps.Append(step);
    roots_.push_back(true);
    proof_.is_premise.push_back(false);
  }

  const Formula& formula_;
  Columns& columns_;
  InputProof& proof_;
  LiveIds ids_;
  Table<StepNumber, bool> roots_;
  bool complete_ = false;
  Step step_;
};

absl::Status ReadSteps(const Formula& formula, const OpenedProof& opened, Columns& columns,
                       InputProof& proof) {
  Reader reader(formula, columns, proof);
  ProofStep step;
  for (uint64_t count = 0;; ++count) {
    if (StopRequested()) return StoppedError();
    if (count % kStepsPerProgressReport == 0) {
      ShowProgress(Concat("reading: ", proof.size.lemmas, " lemmas"));
    }
    XNF_ASSIGN_OR_RETURN(const bool more, opened.steps->Next(step));
    if (!more) return reader.Finish(opened.assumption_count);
    XNF_RETURN_IF_ERROR(reader.Take(step));
  }
}

}  // namespace

absl::Status InputProof::WrongStep(const Step& step, std::string_view cause) const {
  return WrongProofError(Concat(Locate(name, step.position), ": step ", step.id, ": ", cause,
                                foreign ? " (the trace was made for another formula)" : ""));
}

absl::Status InputProof::HintNotLive(const Step& step, size_t group) const {
  return WrongStep(step, bad_hints.at(std::pair(step.number, group)));
}

absl::Status InputProof::HintOpen(const Step& step, ClauseId id) const {
  return WrongStep(step, Concat("hint ", id, " is neither satisfied, unit nor falsified"));
}

absl::Status InputProof::NoConflict(const Step& step, std::string_view detail) const {
  return WrongStep(step, Concat("the hints end without a conflict", detail));
}

void OpenedProof::NoteFormula(const Formula& formula) {
  foreign = steps->fingerprint() && *steps->fingerprint() != formula.summary.fingerprint;
}

absl::StatusOr<OpenedProof> OpenSteps(Input& input, std::optional<ProofFormat> format,
                                      uint64_t input_clause_count) {
  auto steps = OpenProof(
      input, {.format = format, .input_clause_count = input_clause_count, .keep_packed = true});
  XNF_RETURN_IF_ERROR(BlameProof(steps.status()));
  const ProofFormat found = (*steps)->format();
  // Text LRUP(⊕) and text LRAT share one syntax, so RAT is ruled out only on request.
  return OpenedProof{.steps = *std::move(steps),
                     .name = input.name(),
                     .may_have_rat = found == ProofFormat::kLrat ||
                                     found == ProofFormat::kLratBinary ||
                                     (found == ProofFormat::kLrup && !format)};
}

absl::Status ReadProof(const Formula& formula, OpenedProof& opened, Columns& columns,
                       InputProof& proof) {
  proof.name = opened.name;
  proof.is_trace = opened.steps->format() == ProofFormat::kTrace;
  proof.may_have_rat = opened.may_have_rat;
  proof.foreign = opened.foreign;
  return BlameProof(ReadSteps(formula, opened, columns, proof));
}

absl::Status WrongProofError(std::string_view message) {
  return absl::FailedPreconditionError(ToAbsl(message));
}

bool IsWrongProof(const absl::Status& status) { return absl::IsFailedPrecondition(status); }

absl::Status BlameProof(const absl::Status& status) {
  return IsMalformed(status) || IsCutOff(status) ? WrongProofError(MessageOf(status)) : status;
}

}  // namespace xnfkit::trim
