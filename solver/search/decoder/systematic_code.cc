#include "solver/search/decoder/systematic_code.h"

#include <bit>
#include <cassert>
#include <utility>

#include "common/hash_map.h"
#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

constexpr size_t kBlockBits = BitRow::kWordBits;
// 32 MB.
constexpr size_t kMaxMatrixBlocks = size_t{1} << 22;

size_t BlocksFor(size_t columns) { return (columns + kBlockBits - 1) / kBlockBits; }

bool HasColumn(const uint64_t* row, size_t column) {
  return (row[column / kBlockBits] >> column % kBlockBits & 1) != 0;
}

void FlipColumn(uint64_t* row, size_t column) {
  row[column / kBlockBits] ^= uint64_t{1} << column % kBlockBits;
}

void AddBlocks(const uint64_t* from, uint64_t* to, size_t count) {
  for (size_t block = 0; block < count; ++block) to[block] ^= from[block];
}

template <typename Visit>
void ForEachColumn(const uint64_t* row, size_t blocks, Visit visit) {
  for (size_t block = 0; block < blocks; ++block) {
    for (uint64_t rest = row[block]; rest != 0; rest &= rest - 1)
      visit(block * kBlockBits + std::countr_zero(rest));
  }
}

}  // namespace

void Shuffle(std::span<uint32_t> items, Random& random) {
  for (auto left = static_cast<uint32_t>(items.size()); left > 1; --left)
    std::swap(items[left - 1], items[random.Below(left)]);
}

std::optional<SystematicCode> SystematicCode::Of(std::span<const Lineral> linerals,
                                                 const Screen& screen, Interruption& interruption) {
  SystematicCode code;
  if (!code.Fill(linerals, screen) || !code.GiveRowsPivots(interruption)) return std::nullopt;
  code.Compact();
  return code;
}

// Each variable gets a row. A lineral that is just that variable is its pivot, so the usual code
// needs no elimination.
bool SystematicCode::Fill(std::span<const Lineral> linerals, const Screen& screen) {
  constants_ = Word(linerals.size());
  column_of_.assign(linerals.size(), kNone);
  FlatHashMap<Variable, size_t> row_of;
  for (uint32_t position = 0; position < linerals.size(); ++position) {
    const std::vector<Variable>& variables = linerals[position].variables;
    for (const Variable variable : variables) {
      if (row_of.try_emplace(variable, pivots_.size()).second) pivots_.push_back(kNone);
    }
    if (variables.empty()) {
      if (linerals[position].negated) constants_.Set(position);
    } else if (variables.size() == 1 && pivots_[row_of[variables[0]]] == kNone) {
      pivots_[row_of[variables[0]]] = position;
    } else {
      columns_.push_back(position);
    }
  }
  blocks_ = BlocksFor(column_count());
  if ((dimension() + 1) * (blocks_ + 1) > kMaxMatrixBlocks) return false;
  matrix_.assign((dimension() + 1) * (blocks_ + 1), 0);
  rows_with_column_.resize(dimension() + 1);

  uint64_t* const offset = MutableRow(dimension());
  for (size_t column = 0; column < column_count(); ++column) {
    const Lineral& lineral = linerals[columns_[column]];
    if (lineral.negated) FlipColumn(offset, column);
    for (const Variable variable : lineral.variables)
      FlipColumn(MutableRow(row_of[variable]), column);
  }
  masks_ = screen.masks;
  offset[blocks_] = screen.constant;
  for (const auto& [variable, tag] : screen.tags) MutableRow(row_of.at(variable))[blocks_] = tag;
  for (size_t row = 0; row < dimension(); ++row) {
    if (pivots_[row] != kNone && linerals[pivots_[row]].negated)
      AddBlocks(Row(row), offset, blocks_ + 1);
  }
  return true;
}

// A row without a pivot takes one of its columns, which then stands for no position.
bool SystematicCode::GiveRowsPivots(Interruption& interruption) {
  for (uint32_t row = 0; row < dimension(); ++row) {
    Ticks work = cost::kAddRow(blocks_);
    size_t chosen = kNone;
    if (pivots_[row] == kNone) {
      ForEachColumn(Row(row), blocks_, [&](size_t column) {
        if (columns_[column] != kNone) chosen = column;
      });
    }
    if (chosen != kNone)
      work += Exchange(row, chosen, RowsWith(chosen)) + cost::kTestBit * dimension();
    if (interruption.After(work)) return false;
  }
  return true;
}

// Drops the rows that are left without a pivot, and the columns that stand for no position.
void SystematicCode::Compact() {
  std::vector<uint32_t> columns;
  for (const uint32_t position : columns_) {
    if (position == kNone) continue;
    column_of_[position] = static_cast<uint32_t>(columns.size());
    columns.push_back(position);
  }
  const size_t blocks = BlocksFor(columns.size());
  std::vector<uint64_t> matrix;
  for (size_t row = 0; row <= dimension(); ++row) {
    const uint64_t tag = Row(row)[blocks_];
    if (row < dimension() && pivots_[row] == kNone) {
      // It changes the tag but not the word, which so does not decide these clauses.
      std::erase_if(masks_, [tag](uint64_t mask) { return (tag & mask) != 0; });
      continue;
    }
    const size_t start = matrix.size();
    matrix.resize(start + blocks);
    matrix.push_back(tag);
    ForEachColumn(Row(row), blocks_, [&](size_t column) {
      if (columns_[column] != kNone) FlipColumn(&matrix[start], column_of_[columns_[column]]);
    });
  }
  std::erase(pivots_, kNone);
  columns_ = std::move(columns);
  blocks_ = blocks;
  matrix_ = std::move(matrix);
  order_ = pivots_;
  order_.insert(order_.end(), columns_.begin(), columns_.end());
  place_.resize(column_of_.size());
  settled_ = dimension();
}

double SystematicCode::Density() const {
  size_t ones = 0;
  for (size_t row = 0; row < dimension(); ++row) {
    for (size_t block = 0; block < blocks_; ++block) ones += std::popcount(Row(row)[block]);
  }
  return ones == 0 ? 0
                   : static_cast<double>(ones) / static_cast<double>(dimension() * column_count());
}

Word SystematicCode::WordOf(std::span<const uint32_t> rows) const {
  Word word = constants_;
  std::vector<uint64_t> sum(Offset(), Offset() + blocks_);
  for (const uint32_t row : rows) {
    word.Set(pivots_[row]);
    AddBlocks(Row(row), sum.data(), blocks_);
  }
  ForEachColumn(sum.data(), blocks_, [&](size_t column) { word.Set(columns_[column]); });
  return word;
}

Ticks SystematicCode::BeginRenewal(Random& random) {
  Shuffle(order_, random);
  for (uint32_t place = 0; place < order_.size(); ++place) place_[order_[place]] = place;
  visited_ = 0;
  settled_ = 0;
  return cost::kShuffleItem * order_.size();
}

// The next column replaces the latest pivot that it depends on, unless it is later still. No
// position is exchanged twice, since the latest of a dependent set is never among the first.
Ticks SystematicCode::ContinueRenewal() {
  assert(!is_renewed());
  const uint32_t position = order_[visited_++];
  const uint32_t column = column_of_[position];
  if (column == kNone) {
    ++settled_;
    return cost::kTestBit;
  }
  const std::span<const uint32_t> rows = RowsWith(column);
  const uint32_t latest =
      std::ranges::max(rows, {}, [this](uint32_t row) { return place_[pivots_[row]]; });
  const Ticks scan = cost::kTestBit * (dimension() + rows.size());
  if (place_[pivots_[latest]] < place_[position]) return scan;
  ++settled_;
  column_of_[position] = kNone;
  column_of_[pivots_[latest]] = column;
  return scan + Exchange(latest, column, rows);
}

// Never empty, since no column is constant.
std::span<const uint32_t> SystematicCode::RowsWith(size_t column) {
  const size_t stride = blocks_ + 1;
  const uint64_t* bits = matrix_.data();
  size_t count = 0;
  for (uint32_t row = 0, end = static_cast<uint32_t>(dimension()); row < end; ++row) {
    rows_with_column_[count] = row;
    count += HasColumn(bits + row * stride, column) ? 1 : 0;
  }
  assert(count > 0);
  return std::span(rows_with_column_).first(count);
}

// The column then stands for the old pivot, so whatever gains the row keeps its 1 there.
Ticks SystematicCode::Exchange(uint32_t row, size_t column,
                               std::span<const uint32_t> rows_with_column) {
  const size_t stride = blocks_ + 1;
  uint64_t* const bits = matrix_.data();
  uint64_t* const source = MutableRow(row);
  FlipColumn(source, column);
  for (const uint32_t other : rows_with_column) {
    if (other != row) AddBlocks(source, bits + other * stride, stride);
  }
  if (HasColumn(Offset(), column)) AddBlocks(source, MutableRow(dimension()), stride);
  FlipColumn(source, column);
  std::swap(pivots_[row], columns_[column]);
  return cost::kAddRow(blocks_) * rows_with_column.size();
}

}  // namespace xnfkit::solver::decoder
