#include "solver/parity/retention.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace xnfkit::solver::parity {

bool Retention::Keeps(const Lemma& lemma) const {
  return lemma.rank > 1 && lemma.rank <= options_.keep_rank;
}

std::vector<ClauseRef> Retention::SelectForDeletion(const ClauseTable& clauses, Kernel& kernel,
                                                    uint64_t conflicts) {
  const auto interval =
      static_cast<uint64_t>(options_.reduce_base + options_.reduce_factor * std::sqrt(conflicts));
  next_reduction_ = conflicts + interval;

  std::vector<bool> is_reason(clauses.size());
  const Trail& trail = kernel.trail();
  for (uint32_t position = trail.SizeAt(0); position < trail.size(); ++position) {
    if (trail.ReasonOf(position) != kNoClause) is_reason[trail.ReasonOf(position)] = true;
  }
  std::vector<std::pair<float, ClauseRef>> idle;
  for (ClauseRef ref = 0; ref < clauses.size(); ++ref) {
    const ClauseInfo& info = clauses[ref];
    const Slot slot = kernel.blocks().SlotOf(ref);
    if (slot == kNoSlot || info.origin == Origin::kGiven || is_reason[ref]) continue;
    const uint64_t grace =
        info.glue > options_.grace_glue ? 0 : interval << (options_.grace_glue - info.glue);
    if (conflicts - info.last_used >= grace)
      idle.emplace_back(kernel.blocks().activities()[slot], ref);
  }
  std::sort(idle.begin(), idle.end());
  std::vector<ClauseRef> selected(idle.size() * options_.reduce_share);
  for (size_t i = 0; i < selected.size(); ++i) selected[i] = idle[i].second;
  return selected;
}

}  // namespace xnfkit::solver::parity
