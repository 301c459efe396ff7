#include "solver/api/replay.h"

namespace xnfkit::api {

ClauseId Replay::ForFile(ClauseId id) const {
  return id > record_.last_input_id() ? id - record_.last_input_id() + clauses_.size() : id;
}

std::span<const ClauseId> Replay::ForFile(std::span<const ClauseId> ids) {
  ids_.clear();
  for (const ClauseId id : ids) ids_.push_back(ForFile(id));
  return ids_;
}

void Replay::Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) {
  last_id_ = ForFile(id);
  writer_.Add(last_id_, problem_.variables.ForFile(clause, clause_), ForFile(hints));
  is_complete_ = clause.empty();
}

// Its variables are too small to be renumbered.
void Replay::AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                       std::span<const ClauseId> hints) {
  last_id_ = ForFile(id);
  writer_.AddPacked(last_id_, clause, ForFile(hints));
  is_complete_ = clause.empty();
}

void Replay::AddExtended(ClauseId id, const ExtendedStepView& step) {
  last_id_ = ForFile(id);
  writer_.AddExtended(last_id_, {.rule = step.rule,
                                 .linerals = problem_.variables.ForFile(step.linerals, clause_),
                                 .ids = ForFile(step.ids),
                                 .numbers = step.numbers});
  is_complete_ = step.rule == ExtendedRule::kTree && step.numbers.front() == 0;
}

bool Replay::CopyRecord(const std::function<bool()>& should_stop) {
  constexpr size_t kStepsBetweenPolls = 1024;
  size_t steps = 0;
  bool is_stopped = false;
  record_.Replay([&](const ProofStep& step) {
    if (step.kind == ProofStep::Kind::kDelete) {
      Delete(step.ids);
    } else if (step.kind == ProofStep::Kind::kExtended) {
      AddExtended(step.id, step.extended());
    } else if (step.is_packed) {
      AddPacked(step.id, step.packed, step.ids);
    } else {
      Add(step.id, step.clause, step.ids);
    }
    is_stopped = !is_complete_ && ++steps % kStepsBetweenPolls == 0 && should_stop();
    return !is_complete_ && !is_stopped;
  });
  return !is_stopped;
}

void Replay::RefuteUnits() {
  if (is_complete_) return;
  // An assumption that is the constant false is no unit, and has to be named.
  std::vector<ClauseId> hints;
  for (size_t index = clauses_.size() - problem_.unit_count; index < clauses_.size(); ++index) {
    if ((*clauses_[index].begin()).variables.empty()) hints.push_back(index + 1);
  }
  hints.push_back(last_id_);
  writer_.Add(last_id_ + 1, {}, hints);
}

}  // namespace xnfkit::api
