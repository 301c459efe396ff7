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
  if (variables_.is_identity()) {
    writer_->Add(id, lemma, hints);
  } else {
    writer_->Add(id, variables_.ToOuter(lemma), hints);
  }
  return id;
}

ClauseId ProofLog::AddPacked(std::span<const PackedLineral> lemma,
                             std::span<const ClauseId> hints) {
  if (!enabled()) return TakeIds();
  if (!variables_.is_identity()) {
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
