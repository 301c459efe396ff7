#include "checker/trim/elaborate_boolean.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "checker/trim/literal_trail.h"
#include "checker/trim/live_clauses.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::trim {
namespace {

struct BooleanClause {
  // Without repeats, and in their order. None for a tautology.
  std::vector<Literal> literals;
  // In the user's proof, and in the new one.
  ClauseId id = 0;
  StepNumber number = kNoStep;
  bool tautology = false;
};

class BooleanElaborator {
 public:
  BooleanElaborator(const Formula& formula, Columns& columns, InputProof& input, UnitStyle style,
                    StepFile& proof)
      : formula_(formula),
        columns_(columns),
        input_(input),
        style_(style),
        proof_(proof),
        clauses_(input.steps.last()),
        trail_(columns.end()),
        seen_(2 * columns.end()) {}

  absl::Status Run() {
    XNF_RETURN_IF_ERROR(input_.steps.Read("checking", [this](Step& step) { return Take(step); }));
    Table<StepNumber, bool> roots(size_t{Raw(proof_.last())} + 1);
    roots[proof_.last()] = true;
    return proof_.Trim(roots);
  }

 private:
  absl::Status Take(Step& step) {
    BooleanClause lemma = ClauseOf(step.rows, step.id);
    lemma.tautology |= step.kind == Step::Kind::kTautology;
    if (!lemma.tautology) {
      XNF_RETURN_IF_ERROR(Check(step, lemma));
      if (style_ == UnitStyle::kImplicit) LeaveUnitsUnnamed();
      for (auto* list : {&written_.hints, &written_.unnamed}) {
        for (StepNumber& hint : *list) hint = Find(hint).number;
      }
      std::swap(written_.rows, step.rows);
      lemma.number = proof_.Append(written_);
    }
    if (has_occurrences_) NoteOccurrences(lemma, step.number);
    clauses_.Insert(step.number) = std::move(lemma);
    for (const StepNumber hint : step.hints) {
      if (input_.steps.LastUse(hint) == step.number) clauses_.Erase(hint);
    }
    return proof_.status();
  }

  // Leaves the needed hints in `written_`, still numbered as in `input_`.
  absl::Status Check(const Step& step, const BooleanClause& lemma) {
    assert(trail_.size() == 0);
    written_.hints.clear();
    written_.candidates.clear();
    trail_.Falsify(lemma.literals);
    XNF_ASSIGN_OR_RETURN(const StepNumber conflict, Propagate(step, 0, step.LeadingHints()));
    if (conflict != kNoStep) {
      written_.kind = Step::Kind::kLemma;
      trail_.Backtrack(0, written_.hints);
      written_.hints.push_back(conflict);
      return absl::OkStatus();
    }
    if (lemma.literals.empty()) return input_.NoConflict(step);
    if (!input_.may_have_rat) {
      return input_.NoConflict(step, step.candidates.empty() ? "" : ", and LRUP(⊕) has no RAT");
    }
    XNF_RETURN_IF_ERROR(CheckCandidates(step, NegationOf(lemma.literals.front())));
    // Only now is it known which of the leading hints the candidates needed.
    written_.kind = Step::Kind::kRat;
    leading_.clear();
    trail_.Backtrack(0, leading_);
    written_.hints.insert(written_.hints.begin(), leading_.begin(), leading_.end());
    for (uint32_t& index : written_.candidates) index += static_cast<uint32_t>(leading_.size());
    return absl::OkStatus();
  }

  // Returns the falsified hint, or kNoStep if the hints run out.
  absl::StatusOr<StepNumber> Propagate(const Step& step, size_t group,
                                       std::span<const StepNumber> hints) {
    for (const StepNumber hint : hints) {
      if (hint == kNoStep) return input_.HintNotLive(step, group);
      const BooleanClause& clause = Find(hint);
      if (clause.tautology) continue;
      const HintEffect effect = trail_.Propagate(clause.literals, hint);
      if (effect == HintEffect::kConflict) return hint;
      if (effect == HintEffect::kOpen) return input_.HintOpen(step, clause.id);
    }
    return kNoStep;
  }

  // The candidates come from the occurrence lists; the step only supplies their hints.
  absl::Status CheckCandidates(const Step& step, Literal clashing) {
    if (!has_occurrences_) BuildOccurrences(step.number);
    listed_.clear();
    for (size_t index = 0; index < step.candidates.size(); ++index) {
      listed_.emplace_back(step.CandidateAt(index).clause, index);
    }
    std::ranges::sort(listed_);
    std::vector<StepNumber>& candidates = occurrences_[clashing];
    std::erase_if(candidates,
                  [&](StepNumber clause) { return !input_.steps.IsLiveAt(clause, step.number); });
    const size_t shared = trail_.size();
    for (const StepNumber candidate : candidates) {
      if (StopRequested()) return StoppedError();
      written_.candidates.push_back(static_cast<uint32_t>(written_.hints.size()));
      written_.hints.push_back(candidate);
      StepNumber conflict = kNoStep;
      if (trail_.Falsify(Find(candidate).literals, clashing)) {
        XNF_ASSIGN_OR_RETURN(conflict, RefuteCandidate(step, candidate));
      }
      trail_.Backtrack(shared, written_.hints);
      if (conflict != kNoStep) written_.hints.push_back(conflict);
    }
    return absl::OkStatus();
  }

  // For a candidate that is not blocked. Returns the falsified hint.
  absl::StatusOr<StepNumber> RefuteCandidate(const Step& step, StepNumber candidate) {
    const auto entry = std::ranges::lower_bound(listed_, std::pair(candidate, size_t{0}));
    if (entry == listed_.end() || entry->first != candidate) {
      return input_.NoConflict(
          step, Concat(", and clause ", Find(candidate).id, " is not listed as a RAT candidate"));
    }
    const size_t index = entry->second;
    XNF_ASSIGN_OR_RETURN(const StepNumber conflict,
                         Propagate(step, index + 1, step.CandidateAt(index).hints));
    if (conflict != kNoStep) return conflict;
    return input_.NoConflict(step, Concat(" for the RAT candidate ", Find(candidate).id));
  }

  void BuildOccurrences(StepNumber now) {
    has_occurrences_ = true;
    occurrences_.resize(2 * columns_.end());
    for (StepNumber clause{1}; clause < now; clause = Next(clause)) {
      if (input_.steps.IsLiveAt(clause, now)) NoteOccurrences(Find(clause), clause);
    }
  }

  void NoteOccurrences(const BooleanClause& clause, StepNumber number) {
    for (const Literal literal : clause.literals) occurrences_[literal].push_back(number);
  }

  void LeaveUnitsUnnamed() {
    written_.unnamed.clear();
    // No trace can hold a RAT step, so its form does not matter.
    if (written_.kind == Step::Kind::kRat) return;
    std::erase_if(written_.hints, [this](StepNumber hint) {
      if (Find(hint).literals.size() != 1) return false;
      written_.unnamed.push_back(hint);
      return true;
    });
  }

  const BooleanClause& Find(StepNumber number) {
    if (const BooleanClause* known = clauses_.Find(number)) return *known;
    assert(proof_.IsInput(number));
    columns_.ToRows(formula_.clauses[InputIndexOf(number)], input_rows_);
    BooleanClause& clause = clauses_.Insert(number) = ClauseOf(input_rows_, Raw(number));
    clause.number = number;
    return clause;
  }

  BooleanClause ClauseOf(const Rows& rows, ClauseId id) {
    BooleanClause clause;
    clause.id = id;
    clause.literals.reserve(rows.blocks().size());
    for (const Row row : rows) {
      const Literal literal = LiteralOf(row);
      clause.tautology |= seen_[NegationOf(literal)] != 0;
      if (std::exchange(seen_[literal], 1) == 0) clause.literals.push_back(literal);
    }
    for (const Literal literal : clause.literals) seen_[literal] = 0;
    if (clause.tautology) clause.literals.clear();
    return clause;
  }

  const Formula& formula_;
  Columns& columns_;
  InputProof& input_;
  UnitStyle style_;
  StepFile& proof_;
  // By their numbers in `input_`.
  LiveClauses<BooleanClause> clauses_;
  // From the first RAT step on: rising, with every live clause and some that no longer are.
  Table<Literal, std::vector<StepNumber>> occurrences_;
  bool has_occurrences_ = false;

  // The step at hand.
  LiteralTrail trail_;
  Table<Literal, uint8_t> seen_;
  // The candidates that it lists, sorted, each with its place among them.
  std::vector<std::pair<StepNumber, size_t>> listed_;
  std::vector<StepNumber> leading_;
  Rows input_rows_;
  Step written_;
};

}  // namespace

absl::Status ElaborateBoolean(const Formula& formula, Columns& columns, InputProof& input,
                              UnitStyle style, StepFile& proof) {
  assert(formula.summary.plain_cnf && input.steps.kept().boolean && !input.is_trace);
  return BooleanElaborator(formula, columns, input, style, proof).Run();
}

}  // namespace xnfkit::trim
