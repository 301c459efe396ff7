#include "checker/trim/elaborate.h"

#include <algorithm>
#include <optional>

#include "checker/trim/replay.h"
#include "checker/trim/units.h"
#include "common/hash_map.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::trim {
namespace {

// A standard proof may end by summing very many XORs in one step. Past this many, they are treated
// as level-0 units, which are summed in a good order.
constexpr size_t kMaxXorsInLastStep = 64;

// A clause in its present form, and as a trace names it: not at all (0) if it is a unit.
struct Citation {
  StepNumber number;
  StepNumber name;
};

struct LiveClause {
  Rows rows;
  // In the new proof: the clause as it was first stated, and in its present form.
  StepNumber original = 0;
  StepNumber number = 0;
  // The rank of the units when it was last reduced.
  uint32_t rank = 0;
  bool satisfied = false;
  // As first stated.
  bool unit = false;

  Citation Cite() const { return {number, unit ? 0 : original}; }
};

class Elaborator {
 public:
  Elaborator(const Formula& formula, Columns& columns, Intake& intake, UnitStyle style,
             Spool& proof)
      : formula_(formula),
        columns_(columns),
        intake_(intake),
        style_(style),
        proof_(proof),
        is_trace_(intake.format == ProofFormat::kTrace),
        replay_(columns.end()),
        units_(intake.last_mentions, proof) {}

  absl::Status Run() {
    if (is_trace_) XNF_RETURN_IF_ERROR(AddInputUnits());
    XNF_RETURN_IF_ERROR(intake_.steps.Read(
        "checking", [this](Step& step) { return Take(step); }, done_));
    std::vector<bool> roots(size_t{proof_.last()} + 1);
    roots[empty_clause_] = true;
    return proof_.Trim(roots);
  }

 private:
  absl::Status AddInputUnits() {
    Rows rows;
    for (StepNumber number = 1; number <= proof_.input_count(); ++number) {
      if (StopRequested()) return StoppedError();
      if (columns_.ToRows(formula_.clauses[number - 1], rows) && rows.IsUnit()) {
        units_.Add(rows, number);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Take(Step& step) {
    if (step.kind == Step::Kind::kTautology) {
      clauses_[step.number].satisfied = true;
      return absl::OkStatus();
    }
    if (!is_trace_ && step.rows.empty()) PromoteXors(step);
    while (!TryStep(step)) {
      if (StopRequested()) return StoppedError();
      if (!units_.HasWaiting()) return Rejection(step);
      XNF_RETURN_IF_ERROR(units_.Absorb(step.number));
      if (units_.refutation() != 0) {
        Finish({units_.refutation(), 0});
        break;
      }
    }
    for (const StepNumber hint : step.hints) {
      if (intake_.steps.LastUse(hint) == step.number) clauses_.erase(hint);
    }
    return proof_.status();
  }

  void PromoteXors(Step& step) {
    const auto is_xor = [this](StepNumber hint) {
      return hint != 0 && Find(hint).unit && Find(hint).rows.front().Weight() > 1;
    };
    if (static_cast<size_t>(std::ranges::count_if(step.hints, is_xor)) <= kMaxXorsInLastStep)
      return;
    for (const StepNumber hint : step.hints) {
      if (is_xor(hint)) units_.Add(Find(hint).rows, Find(hint).number);
    }
    std::erase_if(step.hints, is_xor);
  }

  // Whether the step holds under the units absorbed so far; if so, it joins the new proof.
  bool TryStep(const Step& step) {
    stuck_at_.reset();
    if (!units_.Reduce(step.rows, lemma_, lemma_units_) || !replay_.Assume(lemma_)) {
      clauses_[step.number].satisfied = true;
      return true;
    }
    cited_.clear();
    for (const StepNumber hint : step.hints) {
      stuck_at_ = hint;
      if (hint == 0 || StopRequested()) return false;
      const LiveClause& clause = Reduced(hint);
      if (clause.satisfied) continue;
      if (clause.rows.empty() && clause.number != clause.original) {
        Finish(clause.Cite());
        return true;
      }
      const Replay::Outcome outcome = replay_.Propagate(clause.rows);
      if (outcome == Replay::Outcome::kStuck) return false;
      if (outcome == Replay::Outcome::kSatisfied) continue;
      cited_.push_back(clause.Cite());
      if (outcome == Replay::Outcome::kConflict) {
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
      if (!is_explicit && citation.name != 0) written_.hints.push_back(citation.name);
    }
    const StepNumber number = proof_.Append(written_);
    const bool unit = step.rows.IsUnit();
    if (written_.rows.empty()) {
      empty_clause_ = number;
      done_ = true;
    } else if (lemma_.empty()) {
      Finish({number, unit ? 0 : number});
    } else if (unit && is_trace_) {
      units_.Add(lemma_, number);
    }
    if (intake_.steps.LastUse(step.number) != step.number) {
      clauses_[step.number] = {lemma_, number, number, units_.rank(), false, unit};
    }
  }

  // `refutation` is empty modulo the units. A trace has to say so in a step of its own.
  void Finish(Citation refutation) {
    done_ = true;
    empty_clause_ = refutation.number;
    if (style_ == UnitStyle::kExplicit) return;
    Step last;
    if (refutation.name != 0) last.hints = {refutation.name};
    last.unnamed = {refutation.number};
    empty_clause_ = proof_.Append(last);
  }

  LiveClause& Find(StepNumber number) {
    const auto [entry, is_new] = clauses_.try_emplace(number);
    LiveClause& clause = entry->second;
    if (is_new) {
      clause.satisfied = !columns_.ToRows(formula_.clauses[number - 1], clause.rows);
      clause.original = clause.number = number;
      clause.unit = !clause.satisfied && clause.rows.IsUnit();
    }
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

  absl::Status Rejection(const Step& step) const {
    std::string cause = "the hints end without a conflict";
    if (stuck_at_ == 0) {
      cause = intake_.bad_hints.at(step.number);
    } else if (stuck_at_) {
      cause = Concat("hint ", intake_.ids.IdOf(*stuck_at_),
                     " is neither satisfied, unit nor falsified");
    }
    return WrongProofError(
        Locate(intake_.name, step.position),
        Concat("step ", intake_.ids.IdOf(step.number), ": ", cause,
               intake_.foreign ? " (the trace was made for another formula)" : ""));
  }

  const Formula& formula_;
  Columns& columns_;
  Intake& intake_;
  UnitStyle style_;
  Spool& proof_;
  bool is_trace_;
  Replay replay_;
  Units units_;
  FlatHashMap<StepNumber, LiveClause> clauses_;
  StepNumber empty_clause_ = 0;
  bool done_ = false;

  // The step at hand.
  Rows lemma_;
  std::vector<StepNumber> lemma_units_;
  std::vector<Citation> cited_;
  std::optional<StepNumber> stuck_at_;
  Step written_;
};

}  // namespace

absl::Status Elaborate(const Formula& formula, Columns& columns, Intake& intake, UnitStyle style,
                       Spool& proof) {
  return Elaborator(formula, columns, intake, style, proof).Run();
}

}  // namespace xnfkit::trim
