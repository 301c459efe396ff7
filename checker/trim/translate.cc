#include "checker/trim/translate.h"

#include <algorithm>
#include <cassert>

#include "checker/trim/clausal_log.h"
#include "checker/trim/gate_encoding.h"
#include "checker/trim/live_clauses.h"
#include "checker/trim/propagation.h"
#include "checker/trim/replay.h"
#include "checker/trim/sums.h"
#include "common/hash_map.h"
#include "common/stop.h"

namespace xnfkit::trim {
namespace {

// A collection takes time in all that is live, so the next waits until that has grown by a quarter.
constexpr size_t kCollectionIntervalDivisor = 4;

struct GateClause {
  Rows rows;
  // The same rows, as values of gates.
  std::vector<Fact> facts;
  LineId id = 0;
};

// A CNF's header may promise variables that never occur, and checkers size arrays by the largest.
Variable LastVariableInUse(const Formula& formula, const GateEncoding& encoding) {
  return formula.summary.plain_cnf ? formula.summary.max_variable : encoding.variable_count;
}

class Translator {
 public:
  Translator(const Formula& formula, GateEncoding& encoding, Columns& columns,
             const StepFile& proof, size_t cache_size, ClausalLog& log)
      : formula_(formula),
        gates_(encoding.gates),
        columns_(columns),
        proof_(proof),
        log_(log),
        sums_(gates_, LastVariableInUse(formula, encoding), log),
        propagation_(gates_, sums_),
        replay_(columns.end()),
        cache_size_(cache_size),
        collect_at_(sums_.size() + cache_size),
        clauses_(proof.last()) {}

  absl::Status Take(Step& step) {
    GateClause lemma = {std::move(step.rows), {}, 0};
    NameRows(lemma);
    XNF_RETURN_IF_ERROR(Propagate(lemma, step.hints));
    lemma.id = log_.Add(LiteralsDenying(lemma.facts), propagation_.hints());
    if (sums_.out_of_variables()) return OutOfVariablesError();
    if (lemma.rows.empty()) return absl::OkStatus();
    clauses_.Insert(step.number) = std::move(lemma);
    DeleteAfter(step);
    log_.FlushDeletions();
    return absl::OkStatus();
  }

  uint64_t gates_defined() const { return sums_.gates_defined(); }

 private:
  void NameRows(GateClause& clause) {
    for (const Row row : clause.rows) {
      const std::span<const Variable> variables = columns_.VariablesOf(row);
      if (variables.back() > formula_.summary.max_variable) RenameForeign(variables);
      clause.facts.push_back({gates_.Of(variables), row.parity});
    }
  }

  // A lemma may hold a variable that the formula lacks, whose number a gate may have.
  void RenameForeign(std::span<const Variable> variables) {
    for (const Variable& variable : variables) {
      if (variable > formula_.summary.max_variable && foreign_.insert(variable).second) {
        const Node leaf = gates_.Of({&variable, 1});
        gates_[leaf].variable = sums_.NewVariable();
      }
    }
  }

  // Without repeats, which cake_lpr refuses. Valid until the next call.
  std::span<const int32_t> LiteralsDenying(std::span<const Fact> facts) {
    literals_.clear();
    for (const Fact fact : facts) literals_.push_back(sums_.Literal(fact.Negation()));
    std::ranges::sort(literals_);
    literals_.erase(std::unique(literals_.begin(), literals_.end()), literals_.end());
    return literals_;
  }

  const GateClause& Find(StepNumber number) {
    if (const GateClause* known = clauses_.Find(number)) return *known;
    assert(proof_.IsInput(number));
    GateClause& clause = clauses_.Insert(number);
    columns_.ToRows(formula_.clauses[InputIndexOf(number)], clause.rows);
    NameRows(clause);
    clause.id = Raw(number);
    if (LiteralsDenying(clause.facts).size() < clause.facts.size()) {
      clause.id = log_.Add(literals_, std::array{clause.id});
    }
    return clause;
  }

  absl::Status Propagate(const GateClause& lemma, std::span<const StepNumber> hints) {
    bool valid = replay_.Assume(lemma.rows);
    propagation_.Clear();
    for (const uint32_t row : replay_.assumed_rows()) propagation_.AddFact(lemma.facts[row]);
    for (const Fact fact : lemma.facts) propagation_.Assign(fact);
    for (uint32_t index = 0; valid && index < hints.size(); ++index) {
      const GateClause& hint = Find(hints[index]);
      const bool last = index + 1 == hints.size();
      valid = replay_.Propagate(hint.rows) == (last ? HintEffect::kConflict : HintEffect::kUnit);
      if (valid) Follow(hint);
      if (StopRequested()) return StoppedError();
    }
    return valid ? absl::OkStatus()
                 : absl::InternalError("xnf-trim: a rewritten step is not strict");
  }

  void Follow(const GateClause& hint) {
    Fact open;
    premises_.clear();
    links_.clear();
    for (size_t row = 0; row < hint.facts.size(); ++row) {
      const Fact fact = hint.facts[row];
      const RowReason reason = replay_.ReasonFor(row);
      if (!reason.open) {
        propagation_.Reach(fact, reason.facts);
        premises_.push_back(fact);
      } else if (open.node == kNoNode) {
        open = fact;
        premises_.push_back(fact);
      } else if (fact.node != open.node) {
        const Fact difference = {gates_.Sum(open.node, fact.node), open.value != fact.value};
        propagation_.Reach(difference, reason.facts);
        premises_.push_back(difference);
        links_.push_back(sums_.Against(open, difference, fact.Negation()));
      }
    }
    propagation_.AddHint(links_.empty() ? hint.id : MergeOpenRows(hint.id));
    if (open.node != kNoNode) propagation_.AddFact(open.Negation());
  }

  // Open rows that are equal under the facts are several literals to a Boolean checker. This
  // variant of the hint has their differences from the first one in their place.
  LineId MergeOpenRows(LineId hint) {
    std::ranges::sort(links_);
    links_.erase(std::unique(links_.begin(), links_.end()), links_.end());
    links_.push_back(hint);
    const LineId id = log_.Add(LiteralsDenying(premises_), links_);
    variants_.emplace_back(id, literals_);
    return id;
  }

  void DeleteAfter(const Step& step) {
    for (const auto& [id, literals] : variants_) log_.Delete(id, literals);
    variants_.clear();
    for (const StepNumber hint : step.hints) {
      if (proof_.LastUse(hint) != step.number) continue;
      const GateClause& clause = Find(hint);
      log_.Delete(clause.id, LiteralsDenying(clause.facts));
      clauses_.Erase(hint);
    }
    if (sums_.size() < collect_at_) return;
    std::vector<Node> roots;
    for (const GateClause& clause : clauses_.records()) {
      for (const Fact fact : clause.facts) roots.push_back(fact.node);
    }
    const size_t root_count = roots.size();
    sums_.Collect(std::move(roots));
    const size_t live = std::max(sums_.size(), root_count);
    collect_at_ = sums_.size() + std::max(cache_size_, live / kCollectionIntervalDivisor);
  }

  const Formula& formula_;
  Gates& gates_;
  Columns& columns_;
  const StepFile& proof_;
  ClausalLog& log_;
  Sums sums_;
  Propagation propagation_;
  Replay replay_;
  size_t cache_size_;
  size_t collect_at_;
  LiveClauses<GateClause> clauses_;
  FlatHashSet<Variable> foreign_;

  std::vector<int32_t> literals_;
  std::vector<Fact> premises_;
  std::vector<LineId> links_;
  std::vector<std::pair<LineId, std::vector<int32_t>>> variants_;
};

}  // namespace

absl::StatusOr<WrittenSize> TranslateWithGates(const Formula& formula, Columns& columns,
                                               StepFile& proof, ProofFormat format,
                                               size_t cache_size, Output& output) {
  assert(proof.kept().rat_lemmas == 0);
  XNF_ASSIGN_OR_RETURN(GateEncoding encoding, DefineInputGates(formula));
  ClausalLog log(output, format, encoding.clause_count);
  Translator translator(formula, encoding, columns, proof, cache_size, log);
  XNF_RETURN_IF_ERROR(proof.Read("translating", [&](Step& step) {
    XNF_RETURN_IF_ERROR(translator.Take(step));
    return output.status();
  }));
  WrittenSize size = log.size();
  size.gates = translator.gates_defined();
  return size;
}

}  // namespace xnfkit::trim
