// Decisions by scoring: a few parities from the narrowest and most active open clauses are each
// weighed by all the clauses that they would narrow, in either branch.
//
// Deciding p = 0 lowers the rank of a clause if p is a sum of its rows, and satisfies the clause if
// p + 1 is; deciding p = 1 does the reverse. A choice takes three passes:
//   1. CollectOpenClauses puts the rows of each open clause in echelon form, and gives it a weight.
//      In that form "r = min(r, r ^ row)" for each row in turn reduces any r.
//   2. FindCandidates lists the sums of the rows of the top clauses.
//   3. AddGains reduces all candidates by each clause, one candidate to a lane. A rest of 0 adds
//      the clause's weight to the gain of one branch, and a rest of 1 to that of the other.
// With the clauses {a, b}, {a + 1, c} and {a + b, c, d}, of weights 1, 1 and 0.2, the candidate a
// gains 1 and 1, and a + b gains 1.2 and 0. They score 3 * 3 and 3.2 * 2, so a is chosen: a product
// prefers the parity that helps in both branches.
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
#include "solver/search/parity/active_chooser-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

template <typename Word>
class ScoreChooser {
 public:
  // `usual_candidates` holds unless the options name a number.
  ScoreChooser(const Options& options, size_t usual_candidates)
      : candidate_limit_(options.score_candidates > 0 ? options.score_candidates
                                                      : usual_candidates) {}

  // The choice has no slot if no narrow clause is open.
  Choice<Word> Choose(const Signatures<Word>& signatures, Ticks& ticks) {
    TopClauses top_clauses;
    CollectOpenClauses(signatures, top_clauses, ticks);
    FindCandidates(signatures, top_clauses);
    for (uint32_t width = 2; width <= kMaxWidth; ++width) {
      ticks += cost::ScoreClauses(groups_[width].size, width) *
               RoundUp(candidate_count_, kBlockLanes) / kBlockLanes;
    }
    Choice<Word> best;
    float best_score = 0;
    for (size_t first = 0; first < candidate_count_; first += kLanes<uint32_t>) {
      const size_t count = std::min<size_t>(kLanes<uint32_t>, candidate_count_ - first);
      Gains gains;
      const Vector parities = Fold(&candidates_[first]);
      ForEachWidth([&](auto width) HWY_ATTR { AddGains<width>(parities, gains); });
      const auto offset = hn::Set(kWeightTag, kGainOffset);
      const auto scores =
          hn::IfThenElseZero(hn::FirstN(kWeightTag, count),
                             hn::Mul(hn::Add(gains.same, offset), hn::Add(gains.opposite, offset)));
      const auto most = hn::MaxOfLanes(kWeightTag, scores);
      if (hn::GetLane(most) <= best_score) continue;
      best_score = hn::GetLane(most);
      const uint32_t lane = std::countr_zero(BitsOf(kWeightTag, hn::Eq(scores, most)));
      best = {candidate_slots_[first + lane], candidates_[first + lane]};
    }
    return best;
  }

 private:
  using Vector = StripVector<uint32_t>;
  using Weights = StripVector<float>;
  static constexpr StripTag<uint32_t> kTag{};
  static constexpr StripTag<float> kWeightTag{};
  static constexpr uint32_t kMaxWidth = 6;
  static constexpr size_t kMaxCandidates = 256;
  // These four were fitted on random XNF and the generated ciphers.
  // An open clause of rank 2 weighs 1, and each further rank multiplies that by kRowFactor.
  static constexpr float kRowFactor = 0.2F;
  // With activity a, counted in uses just now, a clause offers candidates with a priority of
  // weight * (kBasePriority + a) and counts for weight * (1 + kActivityWeight * a).
  static constexpr float kBasePriority = 10;
  static constexpr float kActivityWeight = 0.02F;
  // The score is the product of the two branches' gains, each with this added.
  static constexpr float kGainOffset = 2;

  // The open clauses of one width, side by side and in echelon form.
  struct Group {
    std::array<std::vector<uint32_t>, kMaxWidth> rows;
    std::vector<float> weights;
    size_t size = 0;
  };
  // For each candidate, the weight of the clauses that hold it, or its opposite.
  struct Gains {
    HWY_INLINE Gains() : same(hn::Zero(kWeightTag)), opposite(hn::Zero(kWeightTag)) {}
    Weights same;
    Weights opposite;
  };

  template <typename Visit>
  static HWY_INLINE void ForEachWidth(Visit visit) {
    visit(std::integral_constant<uint32_t, 2>());
    visit(std::integral_constant<uint32_t, 3>());
    visit(std::integral_constant<uint32_t, 4>());
    visit(std::integral_constant<uint32_t, 5>());
    visit(std::integral_constant<uint32_t, 6>());
  }

  // Loads signatures as 32 bits, by a linear map that keeps the constant. A collision can only
  // spoil a score.
  static HWY_INLINE Vector Fold(const Word* signatures, Word mask = ~Word{0}) {
    if constexpr (sizeof(Word) == sizeof(uint32_t)) {
      return hn::And(hn::Load(kTag, signatures), hn::Set(kTag, mask));
    } else {
      Vector low;
      Vector high;
      hn::LoadInterleaved2(kTag, reinterpret_cast<const uint32_t*>(signatures), low, high);
      low = hn::And(low, hn::Set(kTag, static_cast<uint32_t>(mask)));
      high = hn::And(high, hn::Set(kTag, static_cast<uint32_t>(mask >> 32)));
      const Vector spread = hn::Xor(hn::Xor(high, hn::ShiftLeft<7>(high)),
                                    hn::Xor(hn::ShiftLeft<18>(high), hn::ShiftRight<11>(high)));
      return hn::Xor(low, hn::ShiftLeft<1>(spread));
    }
  }

  HWY_INLINE void CollectOpenClauses(const Signatures<Word>& signatures, TopClauses& top_clauses,
                                     Ticks& ticks) {
    const std::span<const Block> blocks = signatures.blocks.blocks();
    const size_t capacity = (blocks.size() + 1) * kBlockLanes;
    for (Group& group : groups_) {
      group.size = 0;
      if (group.weights.size() >= capacity) continue;
      for (std::vector<uint32_t>& rows : group.rows) rows.resize(capacity);
      group.weights.resize(capacity);
    }
    for (uint32_t index = 0; index < blocks.size(); ++index) {
      if (blocks[index].live == 0) continue;
      ForEachWidth([&](auto width) HWY_ATTR {
        if (blocks[index].width != width) return;
        CollectBlock<width>(signatures, index, top_clauses);
        ticks += cost::CollectBlock(width, sizeof(Word));
      });
    }
  }

  template <uint32_t kWidth>
  HWY_INLINE void CollectBlock(const Signatures<Word>& signatures, uint32_t index,
                               TopClauses& top_clauses) {
    const Block& block = signatures.blocks.blocks()[index];
    Group& group = groups_[kWidth];
    const Word* strips = signatures.strips + size_t{block.first_strip} * kBlockLanes;
    for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<uint32_t>) {
      Vector rows[kWidth];
      const Weights falsified = hn::Set(kWeightTag, 1 / (kRowFactor * kRowFactor));
      Weights weights = falsified;
      auto open = MaskOf(kTag, block.live >> lane);
      HWY_UNROLL(8)
      for (uint32_t i = 0; i < kWidth; ++i) {
        Vector row = Fold(strips + i * kBlockLanes + lane, signatures.mask);
        HWY_UNROLL(8)
        for (uint32_t j = 0; j < i; ++j) row = hn::Min(row, hn::Xor(row, rows[j]));
        rows[i] = row;
        open = hn::And(open, hn::Ne(row, hn::Set(kTag, 1)));
        weights = hn::IfThenElse(hn::RebindMask(kWeightTag, hn::Ne(row, hn::Zero(kTag))),
                                 hn::Mul(weights, hn::Set(kWeightTag, kRowFactor)), weights);
      }
      const auto is_open = hn::And(hn::RebindMask(kWeightTag, open), hn::Lt(weights, falsified));
      const uint32_t open_lanes = BitsOf(kWeightTag, is_open);
      const Weights activities =
          hn::Mul(hn::Load(kWeightTag, &signatures.blocks.activities()[index * kBlockLanes + lane]),
                  hn::Set(kWeightTag, 1 / signatures.blocks.activity_unit()));
      top_clauses.Offer(index, lane, is_open,
                        hn::Mul(weights, hn::Add(activities, hn::Set(kWeightTag, kBasePriority))));
      weights = hn::Mul(weights, hn::Add(hn::Mul(activities, hn::Set(kWeightTag, kActivityWeight)),
                                         hn::Set(kWeightTag, 1)));
      HWY_UNROLL(8)
      for (uint32_t i = 0; i < kWidth; ++i)
        StoreSelected(kTag, rows[i], open_lanes, &group.rows[i][group.size]);
      StoreSelected(kWeightTag, weights, open_lanes, &group.weights[group.size]);
      group.size += std::popcount(open_lanes);
    }
  }

  // The sums of the rows of the leading clauses.
  HWY_INLINE void FindCandidates(const Signatures<Word>& signatures, TopClauses& top_clauses) {
    const auto limit = candidate_limit_;
    size_t count = 0;
    while (count + 1 < limit || count == 0) {
      const Slot slot = top_clauses.Pop();
      if (slot == kNoSlot) break;
      const SignatureBasis<Word> rows = OpenRows(signatures, slot);
      const size_t end = std::min<size_t>(limit - count, (size_t{1} << rows.size) - 1);
      Word sum = 0;
      for (size_t i = 1; i <= end; ++i, ++count) {
        candidates_[count] = sum ^= rows.elements[std::countr_zero(i)];
        candidate_slots_[count] = slot;
      }
    }
    candidate_count_ = count;
  }

  template <uint32_t kWidth>
  HWY_INLINE void AddGains(Vector parities, Gains& gains) const {
    const Group& group = groups_[kWidth];
    for (size_t index = 0; index < group.size; ++index) {
      Vector rest = parities;
      HWY_UNROLL(8)
      for (uint32_t i = 0; i < kWidth; ++i)
        rest = hn::Min(rest, hn::Xor(rest, hn::Set(kTag, group.rows[i][index])));
      const Weights weight = hn::Set(kWeightTag, group.weights[index]);
      gains.same = hn::IfThenElse(hn::RebindMask(kWeightTag, hn::Eq(rest, hn::Zero(kTag))),
                                  hn::Add(gains.same, weight), gains.same);
      gains.opposite = hn::IfThenElse(hn::RebindMask(kWeightTag, hn::Eq(rest, hn::Set(kTag, 1))),
                                      hn::Add(gains.opposite, weight), gains.opposite);
    }
  }

  const size_t candidate_limit_;
  std::array<Group, kMaxWidth + 1> groups_;
  alignas(kCacheLineBytes) std::array<Word, kMaxCandidates> candidates_{};
  std::array<Slot, kMaxCandidates> candidate_slots_{};
  size_t candidate_count_ = 0;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
