// The one place where the solver's reasoning becomes proof steps, under the rules of traces: a
// unit stays assumed once it is logged and is never named, so a clause keeps its id when it is
// rewritten modulo units. Whoever logs a lemma owns it, and only the owner deletes it.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "formats/proof_writer.h"
#include "solver/core/statistics.h"
#include "solver/core/variable_map.h"

namespace xnfkit::solver {

// Marks the id, in a proof that threads share, of a clause that this solver got from another.
inline constexpr ClauseId kForeignClause = ClauseId{1} << 62;

// The lemmas of a solver that takes late clauses have the ids after this one, so that those clauses
// can have the ids after the formula's.
inline constexpr ClauseId kLastLateClause = ClauseId{1} << 40;

class ProofLog {
 public:
  ProofLog(const VariableMap& variables, Statistics& statistics)
      : variables_(variables), statistics_(statistics) {}

  // Null stops the logging.
  void SetWriter(ProofWriter* writer) { writer_ = writer; }
  // Also hears of each lemma that has only the user's variables.
  void SetListener(std::function<void(ClauseView)> listener) { listener_ = std::move(listener); }
  // If not, ids are still handed out, and callers may skip building lemmas and hints.
  bool enabled() const { return writer_ != nullptr || listener_; }
  // Extended steps are only for a writer.
  bool is_written() const { return writer_ != nullptr; }
  ClauseId last_id() const { return last_id_; }
  // Takes the next `count` ids, for input clauses, and returns the first.
  ClauseId TakeIds(uint64_t count = 1) { return std::exchange(last_id_, last_id_ + count) + 1; }

  // `hints` are in the order of propagation, the falsified clause last.
  ClauseId Add(ClauseView lemma, std::span<const ClauseId> hints);
  ClauseId AddPacked(std::span<const PackedLineral> lemma, std::span<const ClauseId> hints);
  // These two are in the user's variables, and the listener does not hear of them.
  ClauseId AddOuter(ClauseView lemma, std::span<const ClauseId> hints);
  ClauseId AddExtended(const ExtendedStepView& step);
  void Delete(ClauseId id) {
    if (writer_ != nullptr) deleted_.push_back(id);
  }

 private:
  bool AreKnown(std::span<const ClauseId> hints) const;
  ClauseId BeginLemma();

  const VariableMap& variables_;
  Statistics& statistics_;
  ProofWriter* writer_ = nullptr;
  std::function<void(ClauseView)> listener_;
  ClauseId last_id_ = 0;
  // Held back until the next lemma, to share one step.
  std::vector<ClauseId> deleted_;
};

}  // namespace xnfkit::solver
