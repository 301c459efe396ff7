#include "checker/trim/elaborate.h"

#include <algorithm>
#include <cassert>
#include <optional>

#include "checker/trim/column_uses.h"
#include "checker/trim/live_clauses.h"
#include "checker/trim/replay.h"
#include "checker/trim/units.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::trim {
namespace {

// A standard proof may end by summing very many XORs in one step. Past this many, they are treated
// as level-0 units, which are summed in a good order.
constexpr size_t kMaxXorsInLastStep = 64;

// A clause in its present form, and as a trace names it: not at all (kNoStep) if it is a unit.
struct Citation {
  StepNumber number;
  StepNumber name;
};

struct LiveClause {
  Rows rows;
  // In the new proof: the clause as it was first stated, and in its present form. A premise of an
  // extended step is first stated as the user's proof has it, even if it is satisfied.
  StepNumber original = kNoStep;
  StepNumber number = kNoStep;
  // The rank of the units when it was last reduced.
  uint32_t rank = 0;
  bool satisfied = false;
  // As first stated.
  bool unit = false;
  // It is no clause at all, and has only `original` and `id`.
  bool is_bound = false;
  // In the user's proof.
  ClauseId id = 0;

  Citation Cite() const { return {number, unit ? kNoStep : original}; }
};

// Two numberings meet here. A Step that is read, and so the keys of `clauses_`, use that of
// `input_.steps`. All that LiveClause, Citation and `units_` hold is numbered as in `proof_`.
//
// Between steps, `clauses_` has every lemma that a later step cites, and those of the input clauses
// to be cited that were cited before. The rows of each are equivalent, under the eliminated units,
// to the clause as it was stated, and `proof_` derives them as `number`. Pending units count for
// nothing until a step fails without them.
class Elaborator {
 public:
  Elaborator(const Formula& formula, Columns& columns, InputProof& input, UnitStyle style,
             const Table<Column, uint64_t>& column_uses, StepFile& proof)
      : formula_(formula),
        columns_(columns),
        input_(input),
        style_(style),
        proof_(proof),
        is_trace_(input.is_trace),
        replay_(columns.end()),
        units_(column_uses, proof),
        clauses_(input.steps.last()) {}

  absl::Status Run() {
    if (is_trace_) XNF_RETURN_IF_ERROR(AddInputUnits());
    XNF_RETURN_IF_ERROR(input_.steps.Read(
        "checking", [this](Step& step) { return Take(step); }, done_));
    assert(done_);
    Table<StepNumber, bool> roots(size_t{Raw(proof_.last())} + 1);
    roots[empty_clause_] = true;
    return proof_.Trim(roots);
  }

 private:
  absl::Status AddInputUnits() {
    Rows rows;
    for (StepNumber number{1}; proof_.IsInput(number); number = Next(number)) {
      if (StopRequested()) return StoppedError();
      if (columns_.ToRows(formula_.clauses[InputIndexOf(number)], rows) && rows.IsUnit()) {
        units_.Add(rows, number);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Take(Step& step) {
    if (step.extended) {
      XNF_RETURN_IF_ERROR(PassOn(step));
    } else if (step.kind == Step::Kind::kTautology) {
      NoteSatisfied(step);
    } else {
      XNF_RETURN_IF_ERROR(Check(step));
    }
    for (const StepNumber hint : step.hints) {
      if (input_.steps.LastUse(hint) == step.number) clauses_.Erase(hint);
    }
    return proof_.status();
  }

  // The step is taken on trust. Its clause is then treated like one of the formula.
  absl::Status PassOn(Step& step) {
    if (std::ranges::count(step.hints, kNoStep) > 0) return input_.HintNotLive(step);
    std::vector<StepNumber> premises;
    for (const StepNumber premise : step.hints) premises.push_back(Find(premise).original);
    assert(std::ranges::count(premises, kNoStep) == 0);
    std::swap(step.hints, premises);
    const StepNumber number = proof_.Append(step);
    std::swap(step.hints, premises);
    if (step.kind == Step::Kind::kLemma && step.rows.empty()) {
      empty_clause_ = number;
      done_ = true;
    }
    const bool unit = step.rows.IsUnit();
    if (unit && is_trace_) units_.Add(step.rows, number);
    if (IsCitedLater(step)) {
      clauses_.Insert(step.number) = {.rows = step.rows,
                                      .original = number,
                                      .number = number,
                                      .satisfied = step.kind == Step::Kind::kTautology,
                                      .unit = unit,
                                      .is_bound = step.kind == Step::Kind::kBound,
                                      .id = step.id};
    }
    return absl::OkStatus();
  }

  absl::Status Check(Step& step) {
    if (!is_trace_ && step.rows.empty() && step.candidates.empty()) TreatXorsAsUnits(step);
    while (!TryStep(step)) {
      if (StopRequested()) return StoppedError();
      if (!units_.HasPending()) return Rejection(step);
      XNF_RETURN_IF_ERROR(units_.EliminatePending());
      if (units_.refutation() != kNoStep) {
        Finish({units_.refutation(), kNoStep});
        break;
      }
    }
    return absl::OkStatus();
  }

  bool IsCitedLater(const Step& step) const {
    return input_.steps.LastUse(step.number) != step.number;
  }

  void NoteSatisfied(const Step& step) {
    if (!IsCitedLater(step)) return;
    const StepNumber original = input_.is_premise[step.number] ? Restate(step, kNoStep) : kNoStep;
    clauses_.Insert(step.number) = {.rows = {}, .original = original, .satisfied = true};
  }

  // Derives the lemma as it was written, from the units and from its reduced form `lemma_`, which
  // has the number `reduced`. That is kNoStep if the units alone imply the lemma.
  StepNumber Restate(const Step& step, StepNumber reduced) {
    Step restated;
    restated.kind = reduced == kNoStep ? step.kind : Step::Kind::kHelper;
    restated.rows = step.rows;
    restated.linerals = step.linerals;
    if (step.kind == Step::Kind::kTautology || !replay_.Assume(step.rows)) {
      return proof_.Append(restated);
    }
    std::vector<StepNumber> cited;
    bool has_conflict = false;
    const auto propagate = [&](const Rows& hint, StepNumber number) {
      if (has_conflict) return;
      const HintEffect effect = replay_.Propagate(hint);
      if (effect != HintEffect::kSatisfied) cited.push_back(number);
      has_conflict = effect == HintEffect::kConflict;
    };
    units_.ForEachUnitFor(step.rows, propagate);
    if (reduced != kNoStep) propagate(lemma_, reduced);
    // A signal cuts the reduction of the units short, and ends the run before anything is written.
    assert(has_conflict || StopRequested());
    if (has_conflict) {
      auto& hints = style_ == UnitStyle::kExplicit ? restated.hints : restated.unnamed;
      for (const uint32_t index : replay_.NeededHints()) hints.push_back(cited[index]);
    }
    return proof_.Append(restated);
  }

  void TreatXorsAsUnits(Step& step) {
    const auto is_xor = [this](StepNumber hint) {
      return hint != kNoStep && Find(hint).unit && Find(hint).rows.front().Weight() > 1;
    };
    if (static_cast<size_t>(std::ranges::count_if(step.hints, is_xor)) <= kMaxXorsInLastStep) {
      return;
    }
    for (const StepNumber hint : step.hints) {
      if (is_xor(hint)) units_.Add(Find(hint).rows, Find(hint).number);
    }
    std::erase_if(step.hints, is_xor);
  }

  // Whether the step holds under the units eliminated so far; if so, it joins the new proof.
  bool TryStep(const Step& step) {
    stuck_at_.reset();
    if (!units_.Reduce(step.rows, lemma_, lemma_units_) || !replay_.Assume(lemma_)) {
      NoteSatisfied(step);
      return true;
    }
    cited_.clear();
    for (const StepNumber hint : step.LeadingHints()) {
      stuck_at_ = hint;
      if (hint == kNoStep || StopRequested()) return false;
      const LiveClause& clause = Reduced(hint);
      if (clause.is_bound) return false;
      if (clause.satisfied) continue;
      if (clause.rows.empty() && clause.number != clause.original) {
        Finish(clause.Cite());
        return true;
      }
      const HintEffect effect = replay_.Propagate(clause.rows);
      if (effect == HintEffect::kOpen) return false;
      if (effect == HintEffect::kSatisfied) continue;
      cited_.push_back(clause.Cite());
      if (effect == HintEffect::kConflict) {
        Accept(step);
        return true;
      }
    }
    stuck_at_.reset();
    return false;
  }

  void Accept(const Step& step) {
    const bool is_explicit = style_ == UnitStyle::kExplicit;
    written_.kind = Step::Kind::kLemma;
    written_.rows = is_explicit ? lemma_ : step.rows;
    written_.hints.clear();
    written_.unnamed.clear();
    if (!is_explicit) written_.unnamed = lemma_units_;
    for (const uint32_t index : replay_.NeededHints()) {
      const Citation& citation = cited_[index];
      (is_explicit ? written_.hints : written_.unnamed).push_back(citation.number);
      if (!is_explicit && citation.name != kNoStep) written_.hints.push_back(citation.name);
    }
    const StepNumber number = proof_.Append(written_);
    const bool unit = step.rows.IsUnit();
    if (written_.rows.empty()) {
      empty_clause_ = number;
      done_ = true;
    } else if (lemma_.empty()) {
      Finish({number, unit ? kNoStep : number});
    } else if (unit && is_trace_) {
      units_.Add(lemma_, number);
    }
    if (IsCitedLater(step) && !done_) {
      const bool restates = is_explicit && !lemma_units_.empty() && input_.is_premise[step.number];
      const StepNumber original = restates ? Restate(step, number) : number;
      clauses_.Insert(step.number) = {.rows = lemma_,
                                      .original = original,
                                      .number = number,
                                      .rank = units_.rank(),
                                      .unit = unit,
                                      .id = step.id};
    }
  }

  // `refutation` is empty modulo the units. A trace has to say so in a step of its own.
  void Finish(Citation refutation) {
    done_ = true;
    empty_clause_ = refutation.number;
    if (style_ == UnitStyle::kExplicit) return;
    Step last;
    if (refutation.name != kNoStep) last.hints = {refutation.name};
    last.unnamed = {refutation.number};
    empty_clause_ = proof_.Append(last);
  }

  LiveClause& Find(StepNumber number) {
    if (LiveClause* known = clauses_.Find(number)) return *known;
    assert(proof_.IsInput(number));
    LiveClause& clause = clauses_.Insert(number);
    clause.satisfied = !columns_.ToRows(formula_.clauses[InputIndexOf(number)], clause.rows);
    clause.original = clause.number = number;
    clause.unit = !clause.satisfied && clause.rows.IsUnit();
    clause.id = Raw(number);
    return clause;
  }

  const LiveClause& Reduced(StepNumber number) {
    LiveClause& clause = Find(number);
    if (clause.satisfied || clause.rank == units_.rank()) return clause;
    clause.rank = units_.rank();
    if (!units_.CanReduce(clause.rows)) return clause;
    clause.satisfied = !units_.Reduce(clause.rows, written_.rows, written_.hints);
    if (clause.satisfied) return clause;
    written_.kind = Step::Kind::kHelper;
    written_.hints.push_back(clause.number);
    written_.unnamed.clear();
    clause.rows = written_.rows;
    clause.number = proof_.Append(written_);
    return clause;
  }

  absl::Status Rejection(const Step& step) {
    if (stuck_at_ == kNoStep) return input_.HintNotLive(step);
    if (stuck_at_ && Find(*stuck_at_).is_bound) {
      return input_.WrongStep(
          step, Concat("hint ", Find(*stuck_at_).id, " is a bound, which only a tree can cite"));
    }
    if (stuck_at_) return input_.HintOpen(step, Find(*stuck_at_).id);
    return input_.NoConflict(
        step, step.candidates.empty()
                  ? ""
                  : ", and RAT is allowed only if the formula and the lemmas are plain CNF");
  }

  const Formula& formula_;
  Columns& columns_;
  InputProof& input_;
  UnitStyle style_;
  StepFile& proof_;
  bool is_trace_;
  Replay replay_;
  Units units_;
  LiveClauses<LiveClause> clauses_;
  StepNumber empty_clause_ = kNoStep;
  bool done_ = false;

  // The step at hand.
  Rows lemma_;
  std::vector<StepNumber> lemma_units_;
  std::vector<Citation> cited_;
  std::optional<StepNumber> stuck_at_;
  Step written_;
};

}  // namespace

absl::Status Elaborate(const Formula& formula, Columns& columns, InputProof& input, UnitStyle style,
                       StepFile& proof) {
  // A standard proof has level-0 units in its last step at most.
  Table<Column, uint64_t> column_uses(columns.end());
  if (input.is_trace) {
    XNF_ASSIGN_OR_RETURN(column_uses, CountColumnUses(formula, columns, input.steps));
  }
  return Elaborator(formula, columns, input, style, column_uses, proof).Run();
}

}  // namespace xnfkit::trim
