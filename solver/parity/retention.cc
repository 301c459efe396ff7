#include "solver/parity/retention.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace xnfkit::solver::parity {

namespace {

// A lemma of at most this glue may idle for 2^(kGraceGlue - glue) reductions.
constexpr uint32_t kGraceGlue = 6;
// The widest lemmas that a scored search keeps. Fitted on random XNF, ciphers and the public
// formulas; with 5 to 8, those from elliptic curves took over twice the conflicts.
constexpr uint32_t kMaxScoredRank = 4;

// Scored decisions never come from a wide lemma, and propagating it costs more than it saves.
// The other orders steer by their lemmas, and restarts rely on them.
uint32_t MaxRank(const Options& options, DecisionOrder order, uint32_t column_count) {
  if (order != DecisionOrder::kScore || !options.reduce || options.restarts) return column_count;
  return kMaxScoredRank;
}

}  // namespace

Retention::Retention(const Options& options, DecisionOrder order, uint32_t column_count)
    : options_(options), max_rank_(MaxRank(options, order, column_count)) {}

std::vector<ClauseRef> Retention::SelectForDeletion(const ClauseTable& clauses, Kernel& kernel,
                                                    uint64_t conflicts) {
  const auto interval = static_cast<uint64_t>(options_.reduce_interval +
                                              options_.reduce_factor * std::sqrt(conflicts));
  next_reduction_ = conflicts + interval;

  std::vector<bool> is_reason(clauses.size());
  const Trail& trail = kernel.trail();
  for (uint32_t position = trail.SizeAt(0); position < trail.size(); ++position) {
    if (trail.ReasonOf(position) != kNoClause) is_reason[trail.ReasonOf(position).value()] = true;
  }
  std::vector<std::pair<float, ClauseRef>> idle;
  for (ClauseRef ref(0); ref < clauses.end(); ++ref) {
    const ClauseInfo& info = clauses[ref];
    const Slot slot = kernel.blocks().SlotOf(ref);
    if (slot == kNoSlot || info.origin == Origin::kGiven || is_reason[ref.value()]) continue;
    const uint64_t grace = info.glue > kGraceGlue ? 0 : interval << (kGraceGlue - info.glue);
    if (conflicts - info.last_used >= grace)
      idle.emplace_back(kernel.blocks().activities()[slot], ref);
  }
  std::sort(idle.begin(), idle.end());
  std::vector<ClauseRef> selected(idle.size() / 2);
  for (size_t i = 0; i < selected.size(); ++i) selected[i] = idle[i].second;
  return selected;
}

}  // namespace xnfkit::solver::parity
