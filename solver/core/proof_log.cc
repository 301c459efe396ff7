#include "solver/core/proof_log.h"

#include <algorithm>
#include <cassert>

namespace xnfkit::solver {

bool ProofLog::AreKnown(std::span<const ClauseId> hints) const {
  return std::ranges::all_of(
      hints, [this](ClauseId id) { return id != 0 && (id <= last_id_ || id > kForeignClause); });
}

ClauseId ProofLog::BeginLemma() {
  ++statistics_.lemmas;
  if (!deleted_.empty()) {
    writer_->Delete(deleted_);
    deleted_.clear();
  }
  return TakeIds();
}

ClauseId ProofLog::Add(ClauseView lemma, std::span<const ClauseId> hints) {
  if (!enabled()) return TakeIds();
  assert(AreKnown(hints));
  const ClauseId id = BeginLemma();
  Clause renamed;
  if (!variables_.is_identity()) lemma = renamed = variables_.ToOuter(lemma);
  if (writer_ != nullptr) writer_->Add(id, lemma, hints);
  if (listener_ && !variables_.HasDefined(lemma)) listener_(lemma);
  return id;
}

ClauseId ProofLog::AddOuter(ClauseView lemma, std::span<const ClauseId> hints) {
  if (!is_written()) return TakeIds();
  assert(AreKnown(hints));
  const ClauseId id = BeginLemma();
  writer_->Add(id, lemma, hints);
  return id;
}

ClauseId ProofLog::AddExtended(const ExtendedStepView& step) {
  if (!is_written()) return TakeIds();
  assert(AreKnown(step.ids));
  const ClauseId id = BeginLemma();
  writer_->AddExtended(id, step);
  return id;
}

ClauseId ProofLog::AddPacked(std::span<const PackedLineral> lemma,
                             std::span<const ClauseId> hints) {
  if (!enabled()) return TakeIds();
  if (!variables_.is_identity() || listener_) {
    Clause clause;
    Unpack(lemma, clause);
    return Add(clause, hints);
  }
  assert(AreKnown(hints));
  const ClauseId id = BeginLemma();
  writer_->AddPacked(id, lemma, hints);
  return id;
}

}  // namespace xnfkit::solver
