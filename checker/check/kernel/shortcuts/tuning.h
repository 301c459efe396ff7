// When the quick algebra takes which shortcut. Every answer leads to the same verdict.
// Tests lower the thresholds, to send their small proofs down every path.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace xnfkit::check {

// How often each choice was made.
struct SparsePathCounts {
  uint64_t held_by_values = 0;
  uint64_t left_by_values = 0;
  uint64_t cached_clauses = 0;
  uint64_t tables_not_tried = 0;
  uint64_t tables_tried = 0;
  uint64_t tables_abandoned = 0;
  uint64_t reordered_runs = 0;
  uint64_t compactions = 0;
  uint64_t large_batches = 0;
  uint64_t sparse_rounds = 0;
  uint64_t dense_batches = 0;
};

// What most defaults were fitted on is not recorded. bench/checker.py measures a change.
struct SparseTuning {
  // A try by values may visit so many kept units for each hint. On the public industrial formulas
  // 4 to 100 do equally well.
  size_t unit_visits_per_hint = 16;
  // While tries fail, the pause between them grows up to so many steps. 0 means no tries at all.
  size_t max_value_pause = 64;
  // A clause keeps its reduced rows if its linerals have more variables than this on average.
  size_t long_lineral = 4;
  // A lemma of plain literals gets a dense table only up to this many hints. A table pays for each
  // row, where the substitution passes over false literals at once.
  size_t few_hints = 48;
  // A table costs its width for each row that an assumption passes, so its size counts squared.
  size_t max_table_blocks = 24;
  size_t max_table_rows = 4096;
  // So many unit hints in a row are assumed in an order that limits fill-in.
  size_t long_run = 64;
  // Compaction outdates all cached rows. It waits until units have defined this many more columns,
  // plus a share of the free ones, and also a share of all.
  size_t min_newly_defined = 64;
  size_t free_columns_divisor = 4;
  size_t all_columns_divisor = 8;
  // With more free columns than this, rows stay sparse however they are numbered.
  size_t max_compacted_columns = size_t{1} << 14;
  // So many equations at once are eliminated in rounds, which count all columns anew.
  size_t large_batch = 1024;
  // The rounds leave the rest to a dense matrix once this holds no more bits for each entry.
  size_t dense_bits_per_entry = 64;

  // For tests.
  SparsePathCounts* counts = nullptr;

  size_t UnitVisits(size_t hints) const { return unit_visits_per_hint * (hints + 1); }
  bool ShouldCacheRows(size_t linerals, size_t variables) const {
    return Count(&SparsePathCounts::cached_clauses,
                 linerals > 1 && variables > linerals * long_lineral);
  }
  bool ShouldTryTable(bool lemma_has_sums, size_t hints) const {
    const bool tried = hints > 0 && (lemma_has_sums || hints <= few_hints);
    Count(&SparsePathCounts::tables_not_tried, !tried && hints > 0);
    return Count(&SparsePathCounts::tables_tried, tried);
  }
  bool FitsTable(size_t blocks, size_t rows) const {
    return !Count(&SparsePathCounts::tables_abandoned,
                  blocks > max_table_blocks || rows > max_table_rows);
  }
  bool ShouldReorderRun(size_t length) const {
    return Count(&SparsePathCounts::reordered_runs, length >= long_run);
  }
  bool ShouldCompact(size_t columns, size_t free_columns, size_t newly_defined) const {
    return Count(&SparsePathCounts::compactions,
                 free_columns <= max_compacted_columns &&
                     newly_defined > min_newly_defined + free_columns / free_columns_divisor &&
                     newly_defined > columns / all_columns_divisor);
  }
  bool ShouldEliminateInRounds(size_t rows) const {
    return Count(&SparsePathCounts::large_batches, rows >= large_batch);
  }
  bool IsSparse(size_t rows, size_t columns, size_t entries) const {
    return Count(&SparsePathCounts::sparse_rounds, rows * columns > dense_bits_per_entry * entries);
  }

  bool Count(uint64_t SparsePathCounts::*counter, bool chosen) const {
    if (counts != nullptr) counts->*counter += chosen;
    return chosen;
  }
};

// Steps that values decide come in long runs, and so do those that they do not.
class ValueTries {
 public:
  bool ShouldTry(const SparseTuning& tuning) {
    if (steps_to_wait_ == 0) return tuning.max_value_pause > 0;
    --steps_to_wait_;
    return false;
  }
  void Note(bool held, const SparseTuning& tuning) {
    tuning.Count(&SparsePathCounts::held_by_values, held);
    if (tuning.Count(&SparsePathCounts::left_by_values, !held)) {
      steps_to_wait_ = std::min(failures_++ / kFailuresPerStep, tuning.max_value_pause);
    } else {
      failures_ = std::min(failures_, kFailuresPerStep * tuning.max_value_pause) / 2;
    }
  }

 private:
  static constexpr size_t kFailuresPerStep = 4;

  size_t failures_ = 0;
  size_t steps_to_wait_ = 0;
};

}  // namespace xnfkit::check
