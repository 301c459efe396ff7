#include "solver/search/decoder/information_sets.h"

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

bool IsSumLight(const uint64_t* first, const uint64_t* second, size_t words, size_t weight) {
  size_t total = 0;
  for (size_t index = 0; index < words && total <= weight; ++index)
    total += std::popcount(first[index] ^ second[index]);
  return total <= weight;
}

size_t RandomBit(const BitRow& word, Random& random) {
  size_t bit = word.NextBit();
  for (uint32_t rank = random.Below(static_cast<uint32_t>(word.Weight())); rank > 0; --rank)
    bit = word.NextBit(bit + 1);
  return bit;
}

}  // namespace

InformationSets::InformationSets(std::span<const Lineral> linerals, Ticks& ticks)
    : length_(linerals.size()), words_(Word(length_).words().size()), offset_(length_) {
  std::map<Variable, Word> row_of_variable;
  for (size_t bit = 0; bit < length_; ++bit) {
    if (linerals[bit].negated) offset_.Set(bit);
    for (const Variable variable : linerals[bit].variables)
      row_of_variable.try_emplace(variable, length_).first->second.Set(bit);
  }
  for (auto& [variable, row] : row_of_variable) rows_.Insert(row);
  rows_.MakeReduced();
  ticks += rows_.additions() * cost::kAddRow(words_);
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
  rows_.Reduce(offset_);
  if (offset_.Weight() <= weight && found.size() < limit) found.push_back(offset_);
  // The inner loop reads the rows from one block of memory.
  std::vector<uint64_t> earlier;
  Word partial;
  for (const Word& row : rows_.rows()) {
    partial = offset_;
    partial ^= row;
    if (partial.Weight() <= weight && found.size() < limit) found.push_back(partial);
    const uint64_t* const words = partial.words().data();
    for (size_t start = 0; start < earlier.size(); start += words_) {
      if (IsSumLight(words, &earlier[start], words_, weight) && found.size() < limit)
        found.emplace_back(partial) ^= rows_.rows()[start / words_];
    }
    earlier.insert(earlier.end(), row.words().begin(), row.words().end());
  }
  for (size_t done = 0; done < ExchangesInARound() && dimension() > 0; ++done) {
    const size_t index = random.Below(static_cast<uint32_t>(dimension()));
    rows_.Exchange(index, RandomBit(rows_.rows()[index], random));
  }
}

}  // namespace xnfkit::solver::decoder
