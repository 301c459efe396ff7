// One round of Stern's search for light words. The rows of a code in systematic form are split in
// two halves, and some of its columns are a window. With a fair chance a light word is the offset
// plus a few rows of each half, and is 0 in the window. So a round lists the sums of a few rows for
// each half, and weighs only the pairs that agree in the window.
//
// It also weighs the offset plus each single row, which is what finds most words of a sparse code.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "solver/core/random.h"
#include "solver/core/ticks.h"
#include "solver/search/decoder/plan.h"
#include "solver/search/decoder/systematic_code.h"

namespace xnfkit::solver::decoder {

// The lightest words so far.
struct LightWords {
  // Of the pivots and columns. It falls when there are enough words.
  size_t weight_below = 0;
  size_t capacity = 0;
  const FlatHashSet<Word>& unwanted;
  std::multimap<size_t, Word> by_weight = {};
};

// An object only keeps its memory from round to round.
class Stern {
 public:
  // Offers the words that it meets, if they pass the code's screen.
  Ticks Run(const SystematicCode& code, const Plan& plan, Random& random, LightWords& words);

 private:
  static constexpr uint32_t kEnd = UINT32_MAX;

  // The sums of few rows of one half, by their number of rows. Each is an earlier one plus a row.
  struct Sums {
    struct Origin {
      uint32_t earlier = 0;
      // Its rows stand before this place in `rows`, and the last one just before.
      uint32_t end = 0;
    };
    void AppendRowsOf(uint32_t sum, std::vector<uint32_t>& out) const;

    std::span<const uint32_t> rows;
    std::vector<Origin> origins;
    std::vector<uint8_t> row_counts;
    // Equal where the sums agree in the window.
    std::vector<uint32_t> keys;
    // As in the code's rows.
    std::vector<uint64_t> bits;
  };
  struct Pair {
    uint32_t left = 0;
    uint32_t right = 0;
  };

  void WeighSingleRows();
  void ChooseKeys(const Plan& plan, Random& random);
  void List(const uint64_t* first, uint32_t first_key, size_t most_rows, Sums& sums);
  void FindFirstPairs(size_t key_bits);
  void WeighPairs();
  void WeighPairsWithPopcnt();
  void Offer(size_t weight, std::span<const uint32_t> rows);

  // Of the current round.
  const SystematicCode* code_ = nullptr;
  LightWords* words_ = nullptr;
  Ticks ticks_ = 0;

  std::vector<uint32_t> row_order_;
  std::vector<uint32_t> column_order_;
  // By row, and last for the offset.
  std::vector<uint32_t> row_keys_;
  Sums left_;
  Sums right_;
  // The left sums of each key, as linked lists.
  std::vector<uint32_t> first_with_key_;
  std::vector<uint32_t> next_with_key_;
  std::vector<Pair> pairs_;
};

}  // namespace xnfkit::solver::decoder
