#include "checker/trim/replay.h"

#include <algorithm>

namespace xnfkit::trim {

Replay::Replay(size_t column_count) : word_sized_(column_count <= 64), echelon_(column_count) {
  // Facts are independent, so there are fewer of them than columns.
  history_.Reserve(column_count);
}

bool Replay::Assume(const Rows& lemma) {
  Clear();
  return word_sized_ ? AssumeWords(lemma) : AssumeBlocks(lemma);
}

Replay::Outcome Replay::Propagate(const Rows& hint) {
  Outcome outcome = word_sized_ ? PropagateWords(hint) : PropagateBlocks(hint);
  if (outcome == Outcome::kUnit || outcome == Outcome::kConflict) {
    first_records_.push_back(records_.size());
    return outcome;
  }
  records_.resize(first_records_.back());
  if (outcome == Outcome::kStuck && Contradicts(hint)) outcome = Outcome::kSatisfied;
  return outcome;
}

void Replay::Clear() {
  fact_count_ = 0;
  assumed_rows_.clear();
  first_records_.assign(1, 0);
  records_.clear();
  reasons_.clear();
  word_pivots_ = 0;
  echelon_.Truncate(0);
  row_facts_.clear();
  row_fact_starts_.assign(1, 0);
}

// A hint may be true under the facts although none of its linerals is.
bool Replay::Contradicts(const Rows& hint) {
  Rows open;
  for (const Row row : hint) {
    Block block;
    Row reduced;
    if (word_sized_) {
      const uint64_t equation = ReduceWord(row).equation;
      block.bits = equation & ~uint64_t{1};
      reduced = {{&block, block.bits == 0 ? 0U : 1U}, (equation & 1) != 0};
    } else {
      reduced = echelon_.Reduce(row);
    }
    if (!reduced.blocks.empty()) {
      open.Add(reduced);
    } else if (reduced.parity) {
      return true;
    }
  }
  // The open rows hold no pivot, so they can join the echelon for a moment.
  const uint32_t size = echelon_.size();
  bool contradicts = false;
  for (const Row row : open) {
    const Row reduced = echelon_.Reduce(row);
    if (!reduced.blocks.empty()) echelon_.Append(reduced, reduced.Highest());
    contradicts |= reduced.blocks.empty() && reduced.parity;
  }
  echelon_.Truncate(size);
  return contradicts;
}

Replay::Word Replay::ReduceWord(Row row) const {
  Word sum = {row.blocks[0].bits | static_cast<uint64_t>(row.parity), 0};
  for (uint64_t bits = sum.equation & word_pivots_; bits != 0; bits &= bits - 1) {
    const Word& word = words_[std::countr_zero(bits)];
    sum.equation ^= word.equation;
    sum.facts ^= word.facts;
  }
  return sum;
}

void Replay::AppendWord(Word word) {
  word.facts ^= BitOf(fact_count_++);
  const int pivot = 63 - std::countl_zero(word.equation);
  // Each row leads with its pivot, so only those above can hold the new one.
  for (uint64_t bits = word_pivots_ >> pivot << pivot; bits != 0; bits &= bits - 1) {
    Word& other = words_[std::countr_zero(bits)];
    const uint64_t mask = -(other.equation >> pivot & 1);
    other.equation ^= word.equation & mask;
    other.facts ^= word.facts & mask;
  }
  words_[pivot] = word;
  word_pivots_ |= uint64_t{1} << pivot;
}

bool Replay::AssumeWords(const Rows& lemma) {
  uint32_t position = 0;
  for (const Row row : lemma) {
    const Word word = ReduceWord(row);
    if (word.equation == 1) return false;
    if (word.equation != 0) {
      AppendWord(word);
      assumed_rows_.push_back(position);
    }
    ++position;
  }
  return true;
}

Replay::Outcome Replay::PropagateWords(const Rows& hint) {
  Word first_open;
  for (const Row row : hint) {
    Word word = ReduceWord(row);
    if (word.equation == 1) return Outcome::kSatisfied;
    if (word.equation != 0) {
      if (first_open.equation == 0) first_open = word;
      if (word.equation != first_open.equation) return Outcome::kStuck;
      word.facts ^= first_open.facts;
    }
    records_.push_back({reasons_.size(), word.facts == 0 ? 0U : 1U, word.equation != 0});
    reasons_.push_back({word.facts, 0, 0});
  }
  if (first_open.equation == 0) return Outcome::kConflict;
  AppendWord({first_open.equation ^ 1, first_open.facts});
  return Outcome::kUnit;
}

std::span<const Block> Replay::FactsOfRow(uint32_t index) const {
  return {row_facts_.data() + row_fact_starts_[index],
          row_facts_.data() + row_fact_starts_[index + 1]};
}

void Replay::RecordRow(std::span<const Block> facts, bool open) {
  records_.push_back({reasons_.size(), static_cast<uint32_t>(facts.size()), open});
  for (const Block& block : facts) reasons_.push_back(block);
}

Row Replay::ReduceBlocks(Row row) {
  const Row reduced = echelon_.Reduce(row);
  for (const uint32_t index : echelon_.used()) history_.Add(FactsOfRow(index));
  return reduced;
}

void Replay::AppendBlocks(Row reduced, std::span<const Block> facts) {
  row_facts_.insert(row_facts_.end(), facts.begin(), facts.end());
  if (facts.empty() || facts.back().index != BlockOf(fact_count_)) {
    row_facts_.push_back({0, BlockOf(fact_count_), 0});
  }
  row_facts_.back().bits |= BitOf(fact_count_++);
  row_fact_starts_.push_back(row_facts_.size());
  echelon_.Append(reduced, reduced.Highest());
}

bool Replay::AssumeBlocks(const Rows& lemma) {
  uint32_t position = 0;
  for (const Row row : lemma) {
    const Row reduced = ReduceBlocks(row);
    history_.Take(facts_);
    if (!reduced.blocks.empty()) {
      AppendBlocks(reduced, facts_);
      assumed_rows_.push_back(position);
    } else if (reduced.parity) {
      return false;
    }
    ++position;
  }
  return true;
}

Replay::Outcome Replay::PropagateBlocks(const Rows& hint) {
  Row first_open;
  for (const Row row : hint) {
    // The common case in a Boolean step.
    if (const std::optional<uint32_t> twin = echelon_.FindTwin(row)) {
      if (echelon_[*twin].parity != row.parity) return Outcome::kSatisfied;
      RecordRow(FactsOfRow(*twin), false);
      continue;
    }
    const Row reduced = ReduceBlocks(row);
    const bool open = !reduced.blocks.empty();
    if (open && !first_open.blocks.empty()) history_.Add(open_facts_);
    history_.Take(facts_);
    if (!open && reduced.parity) return Outcome::kSatisfied;
    if (open && first_open.blocks.empty()) {
      open_blocks_.assign(reduced.blocks.begin(), reduced.blocks.end());
      first_open = {open_blocks_, reduced.parity};
      open_facts_.swap(facts_);
      facts_.clear();
    } else if (open && reduced != first_open) {
      return Outcome::kStuck;
    }
    RecordRow(facts_, open);
  }
  if (first_open.blocks.empty()) return Outcome::kConflict;
  AppendBlocks(first_open.Negation(), open_facts_);
  return Outcome::kUnit;
}

std::span<const uint32_t> Replay::NeededHints() {
  needed_facts_.assign(fact_count_ / 64 + 1, 0);
  // The conflict takes the place of one more fact.
  needed_facts_.back() = BitOf(fact_count_);
  needed_hints_.clear();
  for (auto hint = static_cast<uint32_t>(first_records_.size() - 1); hint-- > 0;) {
    const auto fact = static_cast<uint32_t>(assumed_rows_.size() + hint);
    if ((needed_facts_[BlockOf(fact)] & BitOf(fact)) == 0) continue;
    needed_hints_.push_back(hint);
    for (size_t row = 0; row < first_records_[hint + 1] - first_records_[hint]; ++row) {
      for (const Block& block : ReasonFor(hint, row).facts) {
        needed_facts_[block.index] |= block.bits;
      }
    }
  }
  std::ranges::reverse(needed_hints_);
  return needed_hints_;
}

Replay::Reason Replay::ReasonFor(uint32_t hint, size_t row) const {
  const Record& record = records_[first_records_[hint] + row];
  return {{reasons_.data() + record.begin, record.size}, record.open};
}

}  // namespace xnfkit::trim
