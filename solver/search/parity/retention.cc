#include "solver/search/parity/retention.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace xnfkit::solver::parity {

namespace {

// A lemma of at most this glue may idle for 2^(kGraceGlue - glue) reductions.
constexpr uint32_t kGraceGlue = 6;
// On random clauses of long sums in a word kernel, lemmas up to kMaxScoredRank save no conflict.
constexpr uint32_t kMaxDenseRank = 2;
constexpr size_t kEntriesPerDenseRow = 4;

}  // namespace

// Scored decisions never come from a wide lemma, and propagating it costs more than it saves.
// The other orders steer by their lemmas, and restarts rely on them.
Retention::Retention(const Options& options, DecisionOrder order, uint32_t column_count)
    : options_(options),
      keeps_all_ranks_(order != DecisionOrder::kScore || !options.reduce || options.restarts),
      column_count_(column_count) {}

void Retention::NoteGiven(ClauseView clause) {
  const size_t rows = clause.CountLinerals();
  ++given_count_;
  given_rows_ += rows;
  given_entries_ += clause.words().size() - rows;
}

uint32_t Retention::MaxRank() const {
  if (keeps_all_ranks_) return column_count_;
  const bool is_dense =
      column_count_ <= kMaxWordColumns && given_entries_ >= kEntriesPerDenseRow * given_rows_;
  return is_dense ? kMaxDenseRank : kMaxScoredRank;
}

// As many narrow lemmas as there are given clauses at most double the cost of a pivot, which the
// matrix kernel wins back: it takes 40 % fewer conflicts on the distances of codes.
bool Retention::ReductionIsDue(uint64_t conflicts, size_t lemma_count) const {
  const bool has_room =
      !keeps_all_ranks_ && column_count_ > kMaxWordColumns && lemma_count < given_count_;
  return options_.reduce && conflicts >= next_reduction_ && !has_room;
}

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
