#include "checker/trim/boolean_output.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "checker/trim/clausal_log.h"
#include "checker/trim/literal_trail.h"
#include "checker/trim/live_clauses.h"
#include "common/stop.h"

namespace xnfkit::trim {
namespace {

class BooleanWriter {
 public:
  BooleanWriter(const Formula& formula, Columns& columns, StepFile& proof, ClausalLog& log)
      : formula_(formula),
        columns_(columns),
        proof_(proof),
        log_(log),
        clauses_(proof.last()),
        clashes_(2 * columns.end()),
        seen_(2 * columns.end()) {}

  absl::Status FindPivots() {
    return proof_.Read("finding pivots", [this](const Step& step) {
      if (step.kind == Step::Kind::kRat) clashes_[NegationOf(LiteralOf(step.rows.front()))] = true;
      return absl::OkStatus();
    });
  }

  absl::Status TakeInputClauses() {
    Rows rows;
    for (StepNumber number{1}; proof_.IsInput(number); number = Next(number)) {
      if (StopRequested()) return StoppedError();
      const bool in_core = proof_.LastUse(number) != kNoStep;
      if (!in_core && proof_.kept().rat_lemmas == 0) continue;
      columns_.ToRows(formula_.clauses[InputIndexOf(number)], rows);
      Convert(rows);
      LineId id = Raw(number);
      if (!in_core) {
        // No RAT step was checked against it.
        if (may_be_candidate_) log_.DeleteCandidate(id, literals_);
        continue;
      }
      // cake_lpr refuses a hint that repeats its unit literal, so a copy takes its place.
      if (log_.has_ids() && literals_.size() < rows.blocks().size()) {
        id = log_.Add(literals_, std::array{id});
        log_.Delete(Raw(number), literals_);
      }
      Remember(number, id);
    }
    return absl::OkStatus();
  }

  void Take(const Step& step) {
    hints_.clear();
    AddHints(step.LeadingHints());
    if (!step.candidates.empty()) AddCandidates(step);
    Convert(step.rows);
    log_.FlushDeletions();
    Remember(step.number, log_.Add(literals_, hints_));
    if (step.rows.empty()) return;
    for (const StepNumber hint : step.hints) {
      if (proof_.LastUse(hint) == step.number) Delete(hint);
    }
  }

 private:
  struct WrittenClause {
    LineId id = 0;
    // Only for DRAT.
    std::vector<int32_t> literals;
    bool may_be_candidate = false;
  };

  // Keeps the order, since a pivot comes first, but no repeats: cake_lpr reads a lemma that repeats
  // its first literal as a PR step.
  void Convert(const Rows& rows) {
    literals_.clear();
    may_be_candidate_ = false;
    for (const Row row : rows) {
      if (std::exchange(seen_[LiteralOf(row)], 1) != 0) continue;
      const auto variable = static_cast<int32_t>(columns_.VariableOf(LowestOf(row.blocks[0])));
      literals_.push_back(row.parity ? -variable : variable);
      may_be_candidate_ |= clashes_[LiteralOf(row)];
    }
    for (const Row row : rows) seen_[LiteralOf(row)] = 0;
  }

  // Of the clause last converted.
  void Remember(StepNumber number, LineId id) {
    WrittenClause& clause = clauses_.Insert(number);
    clause.id = id;
    clause.may_be_candidate = may_be_candidate_;
    if (!log_.has_ids()) clause.literals = literals_;
  }

  LineId IdOf(StepNumber number) {
    assert(clauses_.Find(number) != nullptr);
    return clauses_.Find(number)->id;
  }

  void AddHints(std::span<const StepNumber> hints) {
    for (const StepNumber hint : hints) hints_.push_back(IdOf(hint));
  }

  // Checkers want them by rising id, which the copies of input clauses disturb.
  void AddCandidates(const Step& step) {
    candidates_.clear();
    for (size_t index = 0; index < step.candidates.size(); ++index) {
      const StepNumber clause = step.CandidateAt(index).clause;
      if (proof_.IsLiveAt(clause, step.number)) candidates_.emplace_back(IdOf(clause), index);
    }
    std::ranges::sort(candidates_);
    for (const auto& [id, index] : candidates_) {
      hints_.push_back(-id);
      AddHints(step.CandidateAt(index).hints);
    }
  }

  // A RAT step may cite a clause more than once.
  void Delete(StepNumber number) {
    const WrittenClause* clause = clauses_.Find(number);
    if (clause == nullptr) return;
    if (clause->may_be_candidate) {
      log_.DeleteCandidate(clause->id, clause->literals);
    } else {
      log_.Delete(clause->id, clause->literals);
    }
    clauses_.Erase(number);
  }

  const Formula& formula_;
  Columns& columns_;
  StepFile& proof_;
  ClausalLog& log_;
  LiveClauses<WrittenClause> clauses_;
  // The negations of the pivots of all RAT steps.
  Table<Literal, bool> clashes_;

  // The clause at hand.
  Table<Literal, uint8_t> seen_;
  std::vector<int32_t> literals_;
  bool may_be_candidate_ = false;
  std::vector<LineId> hints_;
  std::vector<std::pair<LineId, size_t>> candidates_;
};

}  // namespace

absl::StatusOr<WrittenSize> WriteBooleanProof(const Formula& formula, Columns& columns,
                                              StepFile& proof, ProofFormat format, Output& output) {
  assert(formula.summary.plain_cnf && proof.kept().boolean);
  ClausalLog log(output, format, formula.clauses.size());
  BooleanWriter writer(formula, columns, proof, log);
  if (proof.kept().rat_lemmas > 0) XNF_RETURN_IF_ERROR(writer.FindPivots());
  XNF_RETURN_IF_ERROR(writer.TakeInputClauses());
  XNF_RETURN_IF_ERROR(proof.Read("writing", [&](const Step& step) {
    writer.Take(step);
    return output.status();
  }));
  return log.size();
}

}  // namespace xnfkit::trim
