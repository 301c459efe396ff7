#include "solver/search/decoder/information_sets.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <functional>
#include <map>

#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

void AddTo(std::span<uint64_t> sum, std::span<const uint64_t> addend) {
  std::ranges::transform(sum, addend, sum.begin(), std::bit_xor());
}

bool IsSumLight(const uint64_t* first, const uint64_t* second, size_t words, size_t weight) {
  size_t total = 0;
  for (size_t index = 0; index < words && total <= weight; ++index)
    total += std::popcount(first[index] ^ second[index]);
  return total <= weight;
}

size_t NthBit(std::span<const uint64_t> word, size_t rank) {
  size_t index = 0;
  for (; rank >= static_cast<size_t>(std::popcount(word[index])); ++index)
    rank -= std::popcount(word[index]);
  uint64_t bits = word[index];
  for (; rank > 0; --rank) bits &= bits - 1;
  return 64 * index + std::countr_zero(bits);
}

size_t WeightOf(std::span<const uint64_t> word) {
  size_t weight = 0;
  for (const uint64_t bits : word) weight += std::popcount(bits);
  return weight;
}

}  // namespace

InformationSets::InformationSets(std::span<const Lineral> linerals, Ticks& ticks)
    : length_(linerals.size()), words_(length_ / 64 + 1), rows_(words_) {
  std::map<Variable, Word> row_of_variable;
  for (size_t bit = 0; bit < length_; ++bit) {
    const uint64_t mask = uint64_t{1} << bit % 64;
    if (linerals[bit].negated) rows_[bit / 64] |= mask;
    for (const Variable variable : linerals[bit].variables)
      row_of_variable.try_emplace(variable, words_).first->second[bit / 64] |= mask;
  }
  for (const auto& [variable, row] : row_of_variable) {
    Insert(row);
    ticks += dimension() * cost::kAddRow(words_);
  }
}

void InformationSets::Insert(Word row) {
  for (size_t index = 0; index < pivots_.size(); ++index) {
    if (Has(row, pivots_[index])) AddTo(row, Row(index + 1));
  }
  if (WeightOf(row) == 0) return;
  rows_.insert(rows_.end(), row.begin(), row.end());
  pivots_.emplace_back();
  MakePivot(pivots_.size(), NthBit(row, 0));
}

void InformationSets::MakePivot(size_t index, size_t bit) {
  assert(index > 0 && Has(Row(index), bit));
  pivots_[index - 1] = bit;
  for (size_t other = 0; other <= pivots_.size(); ++other) {
    if (other != index && Has(Row(other), bit)) AddTo(Row(other), Row(index));
  }
}

// The bits of the word fall one by one, on a pivot or elsewhere.
double InformationSets::Chance(size_t weight) const {
  std::array<double, 3> by_hits = {1, 0, 0};
  for (size_t fallen = 0; fallen < weight; ++fallen) {
    const auto places = static_cast<double>(length_ - fallen);
    for (size_t hits = by_hits.size(); hits-- > 0;) {
      const double pivots = static_cast<double>(dimension()) - static_cast<double>(hits);
      const double hit = std::clamp(pivots / places, 0.0, 1.0);
      if (hits + 1 < by_hits.size()) by_hits[hits + 1] += by_hits[hits] * hit;
      by_hits[hits] *= 1 - hit;
    }
  }
  return by_hits[0] + by_hits[1] + by_hits[2];
}

Ticks InformationSets::RoundCost() const {
  const size_t rows = dimension() + 1;
  return rows * (ExchangesInARound() * cost::kAddRow(words_) + rows * cost::kWeighSum(words_) / 2);
}

void InformationSets::RunRound(size_t weight, size_t limit, Random& random,
                               std::vector<Word>& found) {
  Word partial(words_);
  for (size_t first = 0; first <= dimension(); ++first) {
    std::ranges::copy(Row(first), partial.begin());
    if (first > 0) AddTo(partial, Row(0));
    if (WeightOf(partial) <= weight && found.size() < limit) found.push_back(partial);
    for (size_t second = 1; second < first; ++second) {
      if (IsSumLight(partial.data(), Row(second).data(), words_, weight) && found.size() < limit)
        AddTo(found.emplace_back(partial), Row(second));
    }
  }
  for (size_t done = 0; done < ExchangesInARound() && dimension() > 0; ++done) {
    const size_t index = 1 + random.Below(static_cast<uint32_t>(dimension()));
    MakePivot(index, NthBit(Row(index), random.Below(static_cast<uint32_t>(WeightOf(Row(index))))));
  }
}

}  // namespace xnfkit::solver::decoder
