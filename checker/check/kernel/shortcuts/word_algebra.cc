#include "checker/check/kernel/shortcuts/word_algebra.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <optional>

#include "checker/check/kernel/shortcuts/vectorized.h"
#include "formats/linerals.h"

namespace xnfkit::check {
namespace {

using Word = PackedLineral;

constexpr Word kContradiction = 1;

// Adds `equation` to `row` if the row has the equation's highest bit, which `shift` moves to the
// top.
inline Word Eliminate(Word equation, int shift, Word row) {
  return row ^ (equation & SpreadBit(row, shift));
}

// Eliminates from the rows `first` and later, and from a few earlier ones, which were read.
XNF_VECTORIZED void EliminateFromTable(Word equation, Word* rows, size_t first, size_t end) {
  assert(equation > kContradiction && end % kLanes == 0);
  const int shift = std::countl_zero(equation | 1);
  for (size_t block = first - first % kLanes; block < end; block += kLanes) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      rows[block + lane] = Eliminate(equation, shift, rows[block + lane]);
    }
  }
}

// Adds `equation` to `basis` unless it follows from it. A basis is inconsistent if it holds 1.
void Extend(std::vector<Word>& basis, Word equation) {
  for (const Word earlier : basis)
    equation = Eliminate(earlier, std::countl_zero(earlier), equation);
  if (equation != 0) basis.push_back(equation);
}

bool Inconsistent(std::span<const Word> rows) {
  std::vector<Word> basis;
  for (const Word row : rows) Extend(basis, row);
  return std::ranges::count(basis, kContradiction) != 0;
}

// The one value that all rows other than 0 have; 0 if there is no such row. Absent if they differ.
inline std::optional<Word> CommonRow(std::span<const Word> rows) {
  Word any = 0;
  Word all = ~Word{0};
  for (const Word row : rows) {
    any |= row;
    all &= row | -Word{row == 0};
  }
  if (any != 0 && any != all) return std::nullopt;
  return any;
}

}  // namespace

bool WordAlgebra::CanStore(ClauseView clause) {
  for (const LineralView lineral : clause) {
    assert(std::ranges::is_sorted(lineral.variables));
    if (!lineral.variables.empty() && lineral.variables.back() > kMaxPackedVariable) return false;
  }
  return true;
}

WordAlgebra::Stored WordAlgebra::Store(ClauseView clause) {
  assert(CanStore(clause));
  Stored words;
  words.reserve(clause.CountLinerals());
  for (const LineralView lineral : clause) {
    Word word = lineral.negated;
    for (const Variable variable : lineral.variables) word ^= Word{1} << variable;
    words.push_back(word);
  }
  return words;
}

Clause WordAlgebra::Restore(const Stored& clause) {
  Clause restored;
  Unpack(clause, restored);
  return restored;
}

bool WordAlgebra::Begin(const Stored& lemma, Hints hints) {
  const size_t assumed_count = units_.size() + lemma.size();
  size_t count = assumed_count;
  for (const Stored* hint : hints) count += hint->size();
  table_ = WholeVectors(count, storage_);

  auto end = std::ranges::copy(units_, table_.begin()).out;
  end = std::ranges::copy(lemma, end).out;
  for (const Stored* hint : hints) end = std::ranges::copy(*hint, end).out;

  for (next_row_ = 0; next_row_ < assumed_count;) {
    const Word row = table_[next_row_++];
    if (row == kContradiction) return true;
    if (row != 0) EliminateFromTable(row, table_.data(), next_row_, table_.size());
  }
  return false;
}

Effect WordAlgebra::Propagate(Hints hints, size_t index) {
  assert(next_row_ + hints[index]->size() <= table_.size());
  const std::span<const Word> rows = table_.subspan(next_row_, hints[index]->size());
  next_row_ += rows.size();
  const std::optional<Word> open = CommonRow(rows);
  if (!open) return Inconsistent(rows) ? Effect::kSatisfied : Effect::kOpen;
  if (*open == 0) return Effect::kFalsified;
  if (*open == kContradiction) return Effect::kSatisfied;
  EliminateFromTable(*open ^ 1, table_.data(), next_row_, table_.size());
  return Effect::kUnit;
}

void WordAlgebra::KeepIfUnit(const Stored& clause) {
  const std::optional<Word> open = CommonRow(clause);
  if (open && *open > kContradiction) Extend(units_, *open ^ 1);
}

std::vector<Lineral> WordAlgebra::KeptUnits() const {
  std::vector<Lineral> units;
  for (const LineralView unit : Restore(units_)) {
    units.push_back(CopyOf(NegationOf(unit)));
  }
  return units;
}

}  // namespace xnfkit::check
