#include "solver/search/decoder/stern.h"

#include <bit>
#include <iterator>
#include <numeric>
#include <utility>

#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

// A structured code can have far more pairs in a window than the plan expects.
constexpr Ticks kCostToGiveUp = 2 * Plan::kMaxSearchCost;

// Exact if it is below `enough`.
[[gnu::always_inline]] inline size_t WeightOfSum(const uint64_t* first, const uint64_t* second,
                                                 size_t blocks, size_t enough, size_t& reads) {
  size_t weight = 0;
  for (size_t block = 0; block < blocks && weight < enough; ++block, ++reads)
    weight += std::popcount(first[block] ^ second[block]);
  return weight;
}

Ticks ShuffleNumbers(size_t count, Random& random, std::vector<uint32_t>& numbers) {
  numbers.resize(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  Shuffle(numbers, random);
  return cost::kShuffleItem * count;
}

}  // namespace

void Stern::Sums::AppendRowsOf(uint32_t sum, std::vector<uint32_t>& out) const {
  for (; sum != 0; sum = origins[sum].earlier) out.push_back(rows[origins[sum].end - 1]);
}

void Stern::WeighSingleRows() {
  const size_t blocks = code_->blocks();
  const uint64_t* const offset = code_->Offset();
  size_t weight = 0;
  for (size_t block = 0; block < blocks; ++block) weight += std::popcount(offset[block]);
  if (weight < words_->weight_below && code_->PassesScreen(offset[blocks])) Offer(weight, {});
  size_t reads = 0;
  for (const uint32_t row : row_order_) {
    const uint64_t* const bits = code_->Row(row);
    weight = 1 + WeightOfSum(offset, bits, blocks, words_->weight_below, reads);
    if (weight < words_->weight_below && code_->PassesScreen(offset[blocks] ^ bits[blocks]))
      Offer(weight, {&row, 1});
  }
  ticks_ += cost::kWeighSum.fixed * row_order_.size() + cost::kWeighSum.per_item * reads;
}

// A key is linear in the window. One of a sparse code has more columns than the key has bits.
void Stern::ChooseKeys(const Plan& plan, Random& random) {
  ticks_ += ShuffleNumbers(code_->column_count(), random, column_order_);
  row_keys_.assign(code_->dimension() + 1, 0);
  for (size_t index = 0; index < plan.window; ++index) {
    const uint32_t key = index < plan.key_bits ? 1U << index : random.Below(1U << plan.key_bits);
    const size_t block = column_order_[index] / BitRow::kWordBits;
    const size_t bit = column_order_[index] % BitRow::kWordBits;
    for (size_t row = 0; row < row_keys_.size(); ++row)
      row_keys_[row] ^= key * static_cast<uint32_t>(code_->Row(row)[block] >> bit & 1);
  }
  ticks_ += cost::kTestBit * plan.window * row_keys_.size();
}

// `first` is the sum of no rows, or null for 0.
void Stern::List(const uint64_t* first, uint32_t first_key, size_t most_rows, Sums& sums) {
  const size_t stride = code_->blocks() + 1;
  const auto row_count = static_cast<uint32_t>(sums.rows.size());
  size_t count = 1;
  for (size_t taken = 0, ways = 1; taken < most_rows && taken < row_count; ++taken)
    count += ways = ways * (row_count - taken) / (taken + 1);
  sums.origins.resize(count);
  sums.row_counts.resize(count);
  sums.keys.resize(count);
  sums.bits.resize(count * stride);
  sums.keys[0] = first_key;
  for (size_t block = 0; block < stride; ++block) sums.bits[block] = first ? first[block] : 0;

  for (uint32_t earlier = 0, next = 1; next < count; ++earlier) {
    const uint32_t start = next;
    const uint64_t* const from = &sums.bits[earlier * stride];
    const uint32_t key = sums.keys[earlier];
    for (uint32_t place = sums.origins[earlier].end; place < row_count; ++place, ++next) {
      const uint32_t row = sums.rows[place];
      const uint64_t* const added = code_->Row(row);
      uint64_t* const to = &sums.bits[next * stride];
      for (size_t block = 0; block < stride; ++block) to[block] = from[block] ^ added[block];
      sums.keys[next] = key ^ row_keys_[row];
      sums.origins[next] = {.earlier = earlier, .end = place + 1};
    }
    std::fill_n(sums.row_counts.begin() + start, next - start, sums.row_counts[earlier] + 1);
  }
  ticks_ += cost::kListSum(code_->blocks()) * count;
}

// Whether a list goes on cannot be predicted, so these two functions never branch on it. They keep
// a pair for each right sum, and move all of them one step along their lists at a time.
void Stern::FindFirstPairs(size_t key_bits) {
  first_with_key_.assign(size_t{1} << key_bits, kEnd);
  next_with_key_.resize(left_.keys.size());
  for (uint32_t left = 0; left < left_.keys.size(); ++left)
    next_with_key_[left] = std::exchange(first_with_key_[left_.keys[left]], left);
  pairs_.resize(right_.keys.size());
  size_t count = 0;
  for (uint32_t right = 0; right < right_.keys.size(); ++right) {
    const uint32_t left = first_with_key_[right_.keys[right]];
    pairs_[count] = {.left = left, .right = right};
    count += left != kEnd ? 1 : 0;
  }
  pairs_.resize(count);
}

[[gnu::always_inline]] inline void Stern::WeighPairs() {
  const size_t blocks = code_->blocks();
  std::vector<uint32_t> rows;
  while (!pairs_.empty() && ticks_ < kCostToGiveUp) {
    size_t count = 0;
    size_t reads = 0;
    for (const auto [left, right] : pairs_) {
      pairs_[count] = {.left = next_with_key_[left], .right = right};
      count += next_with_key_[left] != kEnd ? 1 : 0;
      const uint64_t* const first = &left_.bits[left * (blocks + 1)];
      const uint64_t* const second = &right_.bits[right * (blocks + 1)];
      const size_t weight = WeightOfSum(first, second, blocks, words_->weight_below, reads);
      if (weight >= words_->weight_below) continue;
      const size_t row_count = left_.row_counts[left] + right_.row_counts[right];
      if (row_count < 2 || weight + row_count >= words_->weight_below ||
          !code_->PassesScreen(first[blocks] ^ second[blocks])) {
        continue;
      }
      rows.clear();
      left_.AppendRowsOf(left, rows);
      right_.AppendRowsOf(right, rows);
      Offer(weight + row_count, rows);
    }
    ticks_ += cost::kWeighSum.fixed * pairs_.size() + cost::kWeighSum.per_item * reads;
    pairs_.resize(count);
  }
}

// The first processors of x86-64 lack that instruction, so a portable build calls a function.
#ifdef __x86_64__
[[gnu::target("popcnt")]] void Stern::WeighPairsWithPopcnt() { WeighPairs(); }
#endif

void Stern::Offer(size_t weight, std::span<const uint32_t> rows) {
  Word word = code_->WordOf(rows);
  ticks_ += cost::kKeepWord(word.words().size());
  if (words_->unwanted.contains(word)) return;
  std::multimap<size_t, Word>& kept = words_->by_weight;
  kept.emplace(weight, std::move(word));
  if (kept.size() > words_->capacity) kept.erase(std::prev(kept.end()));
  if (kept.size() == words_->capacity) words_->weight_below = kept.rbegin()->first;
}

Ticks Stern::Run(const SystematicCode& code, const Plan& plan, Random& random, LightWords& words) {
  code_ = &code;
  words_ = &words;
  ticks_ = cost::kRound + ShuffleNumbers(code.dimension(), random, row_order_);
  WeighSingleRows();
  if (plan.rows == 0) return ticks_;
  ChooseKeys(plan, random);
  left_.rows = std::span(row_order_).first(code.dimension() / 2);
  right_.rows = std::span(row_order_).subspan(code.dimension() / 2);
  List(code.Offset(), row_keys_.back(), plan.rows, left_);
  List(nullptr, 0, plan.rows, right_);
  FindFirstPairs(plan.key_bits);
#ifdef __x86_64__
  if (__builtin_cpu_supports("popcnt")) {
    WeighPairsWithPopcnt();
    return ticks_;
  }
#endif
  WeighPairs();
  return ticks_;
}

}  // namespace xnfkit::solver::decoder
