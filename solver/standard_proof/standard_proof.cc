#include "solver/standard_proof/standard_proof.h"

#include <cassert>
#include <optional>
#include <span>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/hash_map.h"
#include "formats/added_clause.h"
#include "solver/core/linerals.h"
#include "solver/standard_proof/traced_system.h"

namespace xnfkit::solver {
namespace {

using Effect = TracedSystem::Effect;

// Clauses go by the trace's ids here, and get their standard ones on the way out.
class Adapter : public StandardProofAdapter {
 public:
  Adapter(ProofWriter& standard, const ClauseList& input, const Objective* objective)
      : standard_(standard), input_(input), objective_(objective), last_standard_id_(input.size()) {
    for (size_t index = 0; index < input.size(); ++index) AssumeIfUnit(index + 1, input[index]);
  }

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override;
  void Delete(std::span<const ClauseId> ids) override;
  void AddExtended(ClauseId id, const ExtendedStepView& step) override;
  const absl::Status& status() const override { return status_; }

 private:
  struct Lemma {
    // 0 for a tautology, which is left out unless a tree cites it: no strict hint can use it.
    ClauseId standard_id = 0;
    // Empty for a bound.
    Clause clause;
  };

  bool IsInput(ClauseId id) const { return id >= 1 && id <= input_.size(); }
  bool IsKnown(ClauseId id) const { return IsInput(id) || lemmas_.contains(id); }
  ClauseView ClauseCalled(ClauseId id) const {
    return IsInput(id) ? input_[id - 1] : lemmas_.at(id).clause.view();
  }
  ClauseId StandardId(ClauseId id) const { return IsInput(id) ? id : lemmas_.at(id).standard_id; }

  void AssumeIfUnit(ClauseId id, ClauseView clause);
  absl::Status Replay(ClauseView clause, std::span<const ClauseId> hints);
  void DropRedundantUnits(ClauseView clause);

  ProofWriter& standard_;
  const ClauseList& input_;
  const Objective* objective_;
  ClauseId last_standard_id_;
  FlatHashMap<ClauseId, Lemma> lemmas_;
  absl::Status status_;
  bool is_finished_ = false;

  // Holds the units between steps.
  TracedSystem system_;
  // What the last replay needed.
  std::vector<ClauseId> units_;
  std::vector<ClauseId> hints_;
};

void Adapter::AssumeIfUnit(ClauseId id, ClauseView clause) {
  if (IsUnit(clause) && !system_.is_contradictory()) system_.Propagate(id, clause);
}

void Adapter::Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) {
  if (is_finished_) return;
  if (const absl::Status replay = Replay(clause, hints); !replay.ok()) {
    status_ = absl::InternalError(
        absl::StrCat("internal error: proof step ", id, " does not replay: ", replay.message()));
    is_finished_ = true;
    return;
  }
  hints_.insert(hints_.begin(), units_.begin(), units_.end());
  for (ClauseId& hint : hints_) hint = StandardId(hint);
  const ClauseId standard_id = hints_.empty() ? 0 : ++last_standard_id_;
  if (standard_id != 0) standard_.Add(standard_id, clause, hints_);
  lemmas_[id] = {standard_id, Clause(clause)};
  AssumeIfUnit(id, clause);
  is_finished_ = clause.empty();
}

void Adapter::AddExtended(ClauseId id, const ExtendedStepView& step) {
  if (is_finished_) return;
  hints_.clear();
  for (const ClauseId cited : step.ids) {
    assert(IsKnown(cited));
    if (StandardId(cited) == 0) {
      lemmas_.at(cited).standard_id = ++last_standard_id_;
      standard_.Add(last_standard_id_, ClauseCalled(cited), {});
    }
    hints_.push_back(StandardId(cited));
  }
  standard_.AddExtended(++last_standard_id_, {step.rule, step.linerals, hints_, step.numbers});
  const std::optional<Clause> clause = ClauseAddedBy(step, objective_);
  lemmas_[id] = {last_standard_id_, clause.value_or(Clause())};
  if (clause) AssumeIfUnit(id, *clause);
  is_finished_ = clause && clause->empty();
}

absl::Status Adapter::Replay(ClauseView clause, std::span<const ClauseId> hints) {
  const size_t unit_rows = system_.size();
  system_.AssumeFalse(clause);
  const bool is_independent =
      !system_.is_contradictory() && system_.size() == unit_rows + clause.CountLinerals();
  for (ClauseId hint : hints) {
    if (system_.is_contradictory()) break;
    if (!IsKnown(hint)) return absl::InternalError(absl::StrCat("hint ", hint, " is not live"));
    if (system_.Propagate(hint, ClauseCalled(hint)) == Effect::kOpen) {
      return absl::InternalError(absl::StrCat("hint ", hint, " does not propagate"));
    }
  }
  if (!system_.is_contradictory()) return absl::InternalError("its hints lead to no conflict");
  system_.Explain(unit_rows, units_, hints_);
  system_.ShrinkTo(unit_rows);
  if (!is_independent) DropRedundantUnits(clause);
  return absl::OkStatus();
}

// A standard step assumes the lemma's negation before the units rather than after them, and may
// then find some of them satisfied, or meet the conflict sooner.
void Adapter::DropRedundantUnits(ClauseView clause) {
  if (units_.empty()) return;
  TracedSystem system;
  system.AssumeFalse(clause);
  size_t kept = 0;
  for (ClauseId unit : units_) {
    if (system.is_contradictory()) break;
    if (system.Propagate(unit, ClauseCalled(unit)) != Effect::kSatisfied) units_[kept++] = unit;
  }
  units_.resize(kept);
}

void Adapter::Delete(std::span<const ClauseId> ids) {
  if (is_finished_) return;
  std::vector<ClauseId> standard_ids;
  for (ClauseId id : ids) {
    if (!IsKnown(id) || IsUnit(ClauseCalled(id))) continue;
    if (StandardId(id) != 0) standard_ids.push_back(StandardId(id));
    lemmas_.erase(id);
  }
  if (!standard_ids.empty()) standard_.Delete(standard_ids);
}

}  // namespace

std::unique_ptr<StandardProofAdapter> MakeStandardProofAdapter(ProofWriter& standard,
                                                               const ClauseList& input,
                                                               const Objective* objective) {
  return std::make_unique<Adapter>(standard, input, objective);
}

}  // namespace xnfkit::solver
