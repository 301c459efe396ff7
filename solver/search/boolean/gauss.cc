#include "solver/search/boolean/gauss.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "solver/core/interruption.h"

namespace xnfkit::solver::boolean {
namespace {

constexpr uint64_t Bit(uint32_t column) { return uint64_t{1} << column % 64; }
bool Has(std::span<const uint64_t> set, uint32_t column) {
  return (set[column / 64] & Bit(column)) != 0;
}
uint32_t FirstColumn(size_t word_index, uint64_t word) {
  return static_cast<uint32_t>(64 * word_index) + std::countr_zero(word);
}

}  // namespace

Ticks GaussMatrix::BuildCost() const { return cost::BuildMatrix(database_.relations.size()); }

void GaussMatrix::Clear() {
  columns_.clear();
  basic_.clear();
  noted_ = ticks_ = conflicts_ = 0;
}

void GaussMatrix::Build() {
  assert(database_.trail.level() == 0 && database_.relations.size() <= kMaxRows);
  Clear();
  LoadRelations();
  Eliminate();
  watched_.assign(basic_.size(), kNoColumn);
  explanations_.assign(basic_.size(), {});
  noted_ = database_.trail.size();
  owners_.assign(atoms_.size(), 0);
  for (uint32_t row = 0; row < basic_.size(); ++row) {
    owners_[basic_[row]] = row;
    Rewatch(row, kConstantColumn);
  }
}

// Eliminated atoms get the first columns.
void GaussMatrix::LoadRelations() {
  const Sequences<Literal>& relations = database_.relations;
  const Trail& trail = database_.trail;
  columns_.assign(database_.atom_count(), kNoColumn);
  atoms_ = {AtomOf(kTrueLiteral)};
  for (bool eliminated : {true, false}) {
    for (size_t row = 0; row < relations.size(); ++row) {
      for (Literal literal : relations[row]) {
        const Atom atom = AtomOf(literal);
        if (!trail.IsOpen(literal) || columns_[atom] != kNoColumn) continue;
        if (database_.IsEliminated(atom) != eliminated) continue;
        columns_[atom] = static_cast<Column>(atoms_.size());
        atoms_.push_back(atom);
      }
    }
  }
  width_ = (atoms_.size() + 63) / 64;
  rows_.assign(relations.size() * width_, 0);
  for (size_t row = 0; row < relations.size(); ++row) {
    for (Literal literal : relations[row]) {
      const Column column = columns_[AtomOf(literal)];
      if (column != kNoColumn) Row(row)[column / 64] ^= Bit(column);
      if (column != kNoColumn ? IsNegated(literal) : trail.IsTrue(literal)) {
        Row(row)[0] ^= Bit(kConstantColumn);
      }
    }
  }
  open_columns_.assign(width_, ~Word{0});
  true_columns_.assign(width_, 0);
  open_columns_[0] ^= Bit(kConstantColumn);
  true_columns_[0] ^= Bit(kConstantColumn);
  database_.ticks += rows_.size() + database_.atom_count();
}

// A row that has an eliminated atom has one as its basic column, and only defines that atom.
void GaussMatrix::Eliminate() {
  const size_t row_count = database_.relations.size();
  Interruption interruption(database_.context);
  for (size_t row = 0; row < row_count; ++row) {
    if (interruption.After(cost::kTestRow * row_count)) return Clear();
    const Column column = FindOpenColumn(row, kNoColumn);
    if (column == kNoColumn) {
      if (Has(Row(row), kConstantColumn)) database_.Refute({});
      continue;
    }
    const bool is_kept = !database_.IsEliminated(atoms_[column]);
    const auto clear_column = [&](size_t begin, size_t end) {
      for (size_t other = begin; other < end; ++other) {
        if (Has(Row(other), column)) AddRow(row, other);
      }
      database_.ticks += cost::kTestRow * (end - begin);
    };
    clear_column(row + 1, row_count);
    if (!is_kept) continue;
    clear_column(0, basic_.size());
    if (basic_.size() != row) std::ranges::copy(Row(row), Row(basic_.size()).begin());
    basic_.push_back(column);
  }
}

void GaussMatrix::AddRow(size_t from, size_t to) {
  const std::span<const Word> source = Row(from);
  const std::span<Word> target = Row(to);
  for (size_t word = 0; word < source.size(); ++word) target[word] ^= source[word];
  database_.ticks += cost::kAddRowWords(width_);
}

GaussMatrix::Column GaussMatrix::FindOpenColumn(size_t row, Column except) {
  const std::span<const Word> words = Row(row);
  for (size_t word = 0; word < words.size(); ++word) {
    Word open = words[word] & open_columns_[word];
    if (word == except / 64) open &= ~Bit(except);
    if (open != 0) return FirstColumn(word, open);
  }
  return kNoColumn;
}

void GaussMatrix::NoteAssigned(Literal literal) {
  const Column column = ColumnOf(literal);
  if (column == kNoColumn) return;
  open_columns_[column / 64] &= ~Bit(column);
  if (!IsNegated(literal)) true_columns_[column / 64] |= Bit(column);
}

void GaussMatrix::Backtrack(size_t size) {
  for (; noted_ > size; --noted_) {
    const Column column = ColumnOf(database_.trail[noted_ - 1]);
    if (column == kNoColumn) continue;
    open_columns_[column / 64] |= Bit(column);
    true_columns_[column / 64] &= ~Bit(column);
  }
}

Reason GaussMatrix::Propagate() {
  const Trail& trail = database_.trail;
  const Ticks start = database_.ticks;
  size_t next = noted_;
  for (; noted_ < trail.size(); ++noted_) NoteAssigned(trail[noted_]);
  conflict_ = kNoReason;
  // What Conclude assigns is basic in a finished row, and concerns no other.
  for (const size_t end = noted_; next < end && conflict_ == kNoReason; ++next) {
    if (const Column column = ColumnOf(trail[next]); column != kNoColumn) Visit(column);
  }
  ticks_ += database_.ticks - start;
  return conflict_;
}

void GaussMatrix::Visit(Column column) {
  database_.ticks += cost::kVisitColumn;
  if (basic_[owners_[column]] == column) return Pivot(owners_[column], column);
  database_.ticks += cost::ScanRowWatches(watched_.size());
  for (auto watch = watched_.begin();
       (watch = std::find(watch, watched_.end(), column)) != watched_.end(); ++watch) {
    Rewatch(static_cast<size_t>(watch - watched_.begin()), column);
  }
}

void GaussMatrix::Pivot(size_t row, Column column) {
  assert(basic_[row] == column && !Has(open_columns_, column));
  const Column successor = FindOpenColumn(row, kNoColumn);
  if (successor == kNoColumn) return Conclude(row);
  basic_[row] = successor;
  owners_[successor] = static_cast<uint32_t>(row);
  database_.ticks += cost::kTestRow * basic_.size();
  for (size_t other = 0; other < basic_.size(); ++other) {
    if (other == row || !Has(Row(other), successor)) continue;
    AddRow(row, other);
    explanations_[other].clear();
    const Column watched = watched_[other];
    if (!Has(Row(other), watched) || !Has(open_columns_, watched)) Rewatch(other, column);
  }
  Rewatch(row, column);
}

// `newest` is in the row and of the current level, so that it reopens when any column does.
void GaussMatrix::Rewatch(size_t row, Column newest) {
  database_.ticks += cost::kRewatchRow;
  watched_[row] = FindOpenColumn(row, basic_[row]);
  if (watched_[row] != kNoColumn) return;
  watched_[row] = newest;
  Conclude(row);
}

// All columns of the row are assigned, except perhaps the basic one.
void GaussMatrix::Conclude(size_t row) {
  const std::span<const Word> words = Row(row);
  Word folded = 0;
  for (size_t word = 0; word < words.size(); ++word) folded ^= words[word] & true_columns_[word];
  database_.ticks += cost::kEvaluateRowWords(width_);
  const bool odd = std::popcount(folded) % 2 != 0;
  const Reason reason = Reason::MatrixRow(static_cast<uint32_t>(row));
  if (Has(open_columns_, basic_[row])) {
    const Literal implied = LiteralOf(atoms_[basic_[row]], !odd);
    database_.trail.Assign(implied, reason);
    NoteAssigned(implied);
    ++noted_;
    ++database_.context.statistics.boolean_gauss_propagations;
  } else if (odd && conflict_ == kNoReason) {
    conflict_ = reason;
    ++conflicts_;
    ++database_.context.statistics.boolean_gauss_conflicts;
  }
}

Literals GaussMatrix::Explain(Reason reason) {
  const size_t row = reason.matrix_row();
  std::vector<Literal>& explanation = explanations_[row];
  if (!explanation.empty()) return explanation;
  const std::span<const Word> words = Row(row);
  for (size_t word = 0; word < words.size(); ++word) {
    for (Word rest = words[word]; rest != 0; rest &= rest - 1) {
      explanation.push_back(LiteralOf(atoms_[FirstColumn(word, rest)]));
    }
  }
  return explanation;
}

}  // namespace xnfkit::solver::boolean
