// Decisions by scoring: a few parities from the narrowest open clauses are each weighed by all the
// clauses that they would narrow, in either branch.
#if defined(XNFKIT_PARITY_SCORE_CHOOSER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_SCORE_CHOOSER_INL_H_
#undef XNFKIT_PARITY_SCORE_CHOOSER_INL_H_
#else
#define XNFKIT_PARITY_SCORE_CHOOSER_INL_H_
#endif

#include <algorithm>
#include <array>
#include <vector>

#include "solver/core/context.h"
#include "solver/core/random.h"
#include "solver/parity/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

template <typename Word>
class ScoreChooser {
 public:
  explicit ScoreChooser(const Options& options) : options_(options) {}

  // The choice has no slot if no narrow clause is open.
  Choice<Word> Choose(const Signatures<Word>& signatures, Random& random, Ticks& ticks) {
    CollectOpenClauses(signatures, ticks);
    FindCandidates(random);
    Choice<Word> best;
    uint64_t best_score = 0;
    for (size_t first = 0; first < candidates_.size(); first += kLanes<Word>) {
      const size_t count = std::min<size_t>(kLanes<Word>, candidates_.size() - first);
      alignas(kCacheLineBytes) Word parities[kLanes<Word>] = {};
      for (size_t i = 0; i < count; ++i) parities[i] = candidates_[first + i].signature;
      Gains gains;
      ForEachWidth([&](auto width)
                       HWY_ATTR { AddGains<width>(hn::Load(kTag, parities), gains, ticks); });
      alignas(kCacheLineBytes) Word same[kLanes<Word>];
      alignas(kCacheLineBytes) Word opposite[kLanes<Word>];
      hn::Store(gains.same, kTag, same);
      hn::Store(gains.opposite, kTag, opposite);
      for (size_t i = 0; i < count; ++i) {
        const uint64_t offset = options_.score_offset;
        const uint64_t score = (same[i] + offset) * (opposite[i] + offset);
        if (score > best_score) {
          best_score = score;
          best = candidates_[first + i];
          if (options_.score_flip && opposite[i] > same[i]) best.signature ^= 1;
        }
      }
    }
    return best;
  }

 private:
  using Vector = StripVector<Word>;
  static constexpr StripTag<Word> kTag{};
  static constexpr uint32_t kMaxWidth = 6;
  static constexpr Word kEmptyClauseWeight = 1 << 16;

  // The open clauses of one width, side by side and in echelon form.
  struct Group {
    std::array<std::vector<Word>, kMaxWidth> rows;
    std::vector<Word> weights;
    std::vector<Word> slots;
    size_t size = 0;
  };
  struct Gains {
    HWY_INLINE Gains() : same(hn::Zero(kTag)), opposite(hn::Zero(kTag)) {}
    Vector same;
    Vector opposite;
  };

  template <typename Visit>
  static HWY_INLINE void ForEachWidth(Visit visit) {
    visit(std::integral_constant<uint32_t, 2>());
    visit(std::integral_constant<uint32_t, 3>());
    visit(std::integral_constant<uint32_t, 4>());
    visit(std::integral_constant<uint32_t, 5>());
    visit(std::integral_constant<uint32_t, 6>());
  }

  void CollectOpenClauses(const Signatures<Word>& signatures, Ticks& ticks) {
    const std::span<const Block> blocks = signatures.blocks.blocks();
    const size_t capacity = (blocks.size() + 1) * kBlockLanes;
    for (Group& group : groups_) {
      group.size = 0;
      if (group.weights.size() >= capacity) continue;
      for (std::vector<Word>& rows : group.rows) rows.resize(capacity);
      group.weights.resize(capacity);
      group.slots.resize(capacity);
    }
    Vector heaviest = hn::Zero(kTag);
    for (uint32_t index = 0; index < blocks.size(); ++index) {
      if (blocks[index].live == 0) continue;
      ForEachWidth([&](auto width) HWY_ATTR {
        if (blocks[index].width != width) return;
        CollectBlock<width>(signatures, index, heaviest);
        ticks += width * sizeof(Word) / 2;
      });
    }
    heaviest_ = hn::GetLane(hn::MaxOfLanes(kTag, heaviest));
  }

  template <uint32_t kWidth>
  HWY_INLINE void CollectBlock(const Signatures<Word>& signatures, uint32_t index,
                               Vector& heaviest) {
    const Block& block = signatures.blocks.blocks()[index];
    Group& group = groups_[kWidth];
    const Word* strips = signatures.strips + size_t{block.first_strip} * kBlockLanes;
    for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<Word>) {
      Vector rows[kWidth];
      Vector weight = hn::Set(kTag, kEmptyClauseWeight);
      auto open = MaskOf(kTag, block.live >> lane);
      HWY_UNROLL(8)
      for (uint32_t i = 0; i < kWidth; ++i) {
        Vector row = hn::And(hn::Load(kTag, strips + i * kBlockLanes + lane),
                             hn::Set(kTag, signatures.mask));
        HWY_UNROLL(8)
        for (uint32_t j = 0; j < i; ++j) row = hn::Min(row, hn::Xor(row, rows[j]));
        rows[i] = row;
        open = hn::And(open, hn::Ne(row, hn::Set(kTag, 1)));
        weight = hn::IfThenElse(hn::Ne(row, hn::Zero(kTag)),
                                hn::ShiftRightSame(weight, options_.score_shift), weight);
      }
      open = hn::And(open, hn::Ne(weight, hn::Set(kTag, kEmptyClauseWeight)));
      HWY_UNROLL(8)
      for (uint32_t i = 0; i < kWidth; ++i) {
        hn::StoreU(hn::Compress(rows[i], open), kTag, &group.rows[i][group.size]);
      }
      hn::StoreU(hn::Compress(weight, open), kTag, &group.weights[group.size]);
      hn::StoreU(hn::Compress(hn::Iota(kTag, index * kBlockLanes + lane), open), kTag,
                 &group.slots[group.size]);
      group.size += hn::CountTrue(kTag, open);
      heaviest = hn::Max(heaviest, hn::IfThenElseZero(open, weight));
    }
  }

  void FindCandidates(Random& /*random*/) {
    candidates_.clear();
    const size_t limit = options_.score_candidates;
    for (int pass = 0; pass < options_.score_passes; ++pass) {
      const Word wanted = heaviest_ >> (pass * options_.score_shift);
      for (uint32_t width = 2; width <= kMaxWidth; ++width) {
        const Group& group = groups_[width];
        for (size_t first = 0; first < group.size; first += kLanes<Word>) {
          const auto matches =
              hn::Eq(hn::LoadU(kTag, &group.weights[first]), hn::Set(kTag, wanted));
          for (uint32_t lanes = BitsOf(kTag, matches); lanes != 0; lanes &= lanes - 1) {
            const size_t index = first + std::countr_zero(lanes);
            if (index >= group.size) break;
            AddCandidates(group, width, index, limit);
            if (candidates_.size() >= limit) return;
          }
        }
      }
    }
  }

  // The sums of the clause's rows.
  HWY_INLINE void AddCandidates(const Group& group, uint32_t width, size_t index, size_t limit) {
    const size_t first = candidates_.size();
    const Slot slot = static_cast<Slot>(group.slots[index]);
    for (uint32_t i = 0; i < width; ++i) {
      const Word row = group.rows[i][index];
      if (row == 0) continue;
      const size_t end = candidates_.size();
      if (end >= limit) return;
      candidates_.push_back({slot, row});
      for (size_t j = first; j < end && candidates_.size() < limit; ++j) {
        candidates_.push_back({slot, static_cast<Word>(candidates_[j].signature ^ row)});
      }
    }
  }

  template <uint32_t kWidth>
  HWY_INLINE void AddGains(Vector parities, Gains& gains, Ticks& ticks) const {
    const Group& group = groups_[kWidth];
    for (size_t index = 0; index < group.size; ++index) {
      Vector rest = parities;
      HWY_UNROLL(8)
      for (uint32_t i = 0; i < kWidth; ++i) {
        rest = hn::Min(rest, hn::Xor(rest, hn::Set(kTag, group.rows[i][index])));
      }
      const Vector weight = hn::Set(kTag, group.weights[index]);
      gains.same =
          hn::IfThenElse(hn::Eq(rest, hn::Zero(kTag)), hn::Add(gains.same, weight), gains.same);
      gains.opposite = hn::IfThenElse(hn::Eq(rest, hn::Set(kTag, 1)),
                                      hn::Add(gains.opposite, weight), gains.opposite);
    }
    ticks += group.size * (kWidth + 2) / 4;
  }

  const Options& options_;
  std::array<Group, kMaxWidth + 1> groups_;
  Word heaviest_ = 0;
  std::vector<Choice<Word>> candidates_;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
