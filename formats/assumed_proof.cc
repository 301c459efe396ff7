#include <algorithm>
#include <optional>
#include <utility>

#include "common/hash_map.h"
#include "formats/added_clause.h"
#include "formats/assumptions.h"

namespace xnfkit {
namespace {

class AssumedProofReader final : public ProofReader {
 public:
  AssumedProofReader(std::unique_ptr<ProofReader> proof, uint64_t input_count,
                     std::span<const Lineral> assumptions, bool needs_none)
      : proof_(std::move(proof)),
        input_count_(input_count),
        assumptions_(assumptions.begin(), assumptions.end()),
        max_id_(input_count + assumptions.size()) {
    if (needs_none) {
      ProofStep& deletion = own_step_.emplace();
      deletion.kind = ProofStep::Kind::kDelete;
      for (ClauseId id = input_count + 1; id <= max_id_; ++id) deletion.ids.push_back(id);
      return;
    }
    ClauseId id = input_count;
    for (const Lineral& lineral : assumptions_) {
      unit_ids_.emplace(Key(lineral.variables, !lineral.negated), ++id);
    }
  }

  absl::StatusOr<bool> Next(ProofStep& step) override {
    if (own_step_) {
      step = *std::exchange(own_step_, std::nullopt);
      return true;
    }
    absl::StatusOr<bool> has_step = proof_->Next(step);
    // Only at its end is a file known to be intact.
    while (concluded_ && has_step.ok() && *has_step) has_step = proof_->Next(step);
    if (!has_step.ok() || !*has_step) return has_step;
    for (ClauseId& id : step.ids) id = Shifted(id);
    if (step.kind == ProofStep::Kind::kDelete) return true;
    step.id = Shifted(step.id);
    max_id_ = std::max(max_id_, step.id);
    if (step.kind == ProofStep::Kind::kAdd) {
      if (step.is_packed) Unpack(step.packed, unpacked_);
      ConcludeFrom(step, step.is_packed ? unpacked_ : step.clause);
    } else if (const std::optional<Clause> lemma = ClauseAddedBy(step.extended(), nullptr)) {
      // Relaxations need no look, since a fresh variable is not assumed.
      ConcludeFrom(step, *lemma);
    }
    return true;
  }

  ProofFormat format() const override { return proof_->format(); }
  bool is_extended_trace() const override { return proof_->is_extended_trace(); }

  std::optional<FormulaFingerprint> fingerprint() const override {
    Formula formula;
    if (!proof_->fingerprint()) return std::nullopt;
    formula.summary.fingerprint = *proof_->fingerprint();
    AppendAssumptions(assumptions_, formula);
    return formula.summary.fingerprint;
  }

 private:
  using Key = std::pair<absl::Span<const Variable>, bool>;

  // The last ids, which no real proof reaches, collide rather than wrap around.
  ClauseId Shifted(ClauseId id) const {
    if (id <= input_count_) return id;
    return std::min<ClauseId>(id, UINT64_MAX - 1 - assumptions_.size()) + assumptions_.size();
  }

  void ConcludeFrom(const ProofStep& step, ClauseView lemma) {
    std::vector<ClauseId> hints;
    for (const LineralView lineral : lemma) {
      if (lineral.variables.empty() && !lineral.negated) continue;
      const auto unit = unit_ids_.find(
          Key({lineral.variables.data(), lineral.variables.size()}, lineral.negated));
      if (unit == unit_ids_.end()) return;
      hints.push_back(unit->second);
    }
    concluded_ = true;
    if (hints.empty()) return;
    if (format() == ProofFormat::kTrace) hints.clear();
    hints.push_back(step.id);
    ProofStep& empty = own_step_.emplace();
    empty.position = step.position;
    empty.id = max_id_ + 1;
    empty.ids = std::move(hints);
  }

  const std::unique_ptr<ProofReader> proof_;
  const uint64_t input_count_;
  const std::vector<Lineral> assumptions_;
  // By the negation of the assumption.
  FlatHashMap<Key, ClauseId> unit_ids_;
  ClauseId max_id_;
  Clause unpacked_;
  bool concluded_ = false;
  // Goes before the proof's next step.
  std::optional<ProofStep> own_step_;
};

}  // namespace

std::unique_ptr<ProofReader> RefuteAssumptions(std::unique_ptr<ProofReader> proof,
                                               uint64_t input_count,
                                               std::span<const Lineral> assumptions,
                                               bool needs_none) {
  if (assumptions.empty()) return proof;
  return std::make_unique<AssumedProofReader>(std::move(proof), input_count, assumptions,
                                              needs_none);
}

}  // namespace xnfkit
