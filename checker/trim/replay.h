// Replays one proof step by unit propagation over equations, and remembers why each row held.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/echelon.h"
#include "checker/trim/rows.h"

namespace xnfkit::trim {

// The facts of a step are numbered as they arise: the lemma's independent rows, then one for each
// hint that propagates, which says that the first open row of that hint is false.
class Replay {
 public:
  enum class Outcome { kSatisfied, kUnit, kConflict, kStuck };

  // A row that is closed is the sum of `facts`. An open one is that plus the hint's first open row.
  struct Reason {
    std::span<const Block> facts;
    bool open = false;
  };

  explicit Replay(size_t column_count);

  // Starts a step. False if the rows contradict one another, so that the lemma is a tautology.
  bool Assume(const Rows& lemma);
  Outcome Propagate(const Rows& hint);

  // The rest is for use after a conflict, and numbers only the hints that gave a unit or the
  // conflict. First, those on which the conflict depends, rising.
  std::span<const uint32_t> NeededHints();
  Reason ReasonFor(uint32_t hint, size_t row) const;
  // For each of the first facts, the position of its row in the lemma.
  std::span<const uint32_t> assumed_rows() const { return assumed_rows_; }

 private:
  struct Record {
    size_t begin;
    uint32_t size;
    bool open;
  };
  // A reduced equation with its parity in bit 0, and the facts that it sums.
  struct Word {
    uint64_t equation = 0;
    uint64_t facts = 0;
  };

  void Clear();
  bool AssumeWords(const Rows& lemma);
  bool AssumeBlocks(const Rows& lemma);
  Outcome PropagateWords(const Rows& hint);
  Outcome PropagateBlocks(const Rows& hint);
  bool Contradicts(const Rows& hint);

  Word ReduceWord(Row row) const;
  void AppendWord(Word word);
  std::span<const Block> FactsOfRow(uint32_t index) const;
  void RecordRow(std::span<const Block> facts, bool open);
  // Adds the facts that it uses to `history_`.
  Row ReduceBlocks(Row row);
  void AppendBlocks(Row reduced, std::span<const Block> facts);

  bool word_sized_;
  uint32_t fact_count_ = 0;
  std::vector<uint32_t> assumed_rows_;
  // For each hint the index of its first record, and one more at the end.
  std::vector<size_t> first_records_;
  std::vector<Record> records_;
  std::vector<Block> reasons_;
  std::vector<uint64_t> needed_facts_;
  std::vector<uint32_t> needed_hints_;

  // Up to 63 variables: reduced echelon form, by pivot.
  std::array<Word, 64> words_;
  uint64_t word_pivots_ = 0;

  // Any number of variables: the equations, and the facts that each of them sums.
  Echelon echelon_;
  std::vector<Block> row_facts_;
  std::vector<size_t> row_fact_starts_;
  Accumulator history_;
  std::vector<Block> facts_;
  std::vector<Block> open_blocks_;
  std::vector<Block> open_facts_;
};

}  // namespace xnfkit::trim
