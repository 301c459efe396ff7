#include "solver/core/proof_log.h"

namespace xnfkit::solver {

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
  const ClauseId id = BeginLemma();
  writer_->AddPacked(id, lemma, hints);
  return id;
}

}  // namespace xnfkit::solver
