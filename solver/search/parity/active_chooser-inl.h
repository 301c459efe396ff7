// Decisions from the most active open clauses, by sampling and intersection.
#if defined(XNFKIT_PARITY_ACTIVE_CHOOSER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_ACTIVE_CHOOSER_INL_H_
#undef XNFKIT_PARITY_ACTIVE_CHOOSER_INL_H_
#else
#define XNFKIT_PARITY_ACTIVE_CHOOSER_INL_H_
#endif

#include <algorithm>
#include <array>
#include <vector>

#include "solver/core/context.h"
#include "solver/core/random.h"
#include "solver/search/parity/costs.h"
#include "solver/search/parity/top_clauses-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

// A basis of signatures. Each element lacks the highest bit of every earlier one.
template <typename Word>
struct SignatureBasis {
  std::array<Word, 8 * sizeof(Word)> elements;
  uint32_t size = 0;

  HWY_INLINE Word Reduce(Word signature) const {
    for (uint32_t i = 0; i < size; ++i)
      signature = std::min<Word>(signature, signature ^ elements[i]);
    return signature;
  }
};

// A basis of the clause's signatures, less the constant.
template <typename Word>
HWY_INLINE SignatureBasis<Word> OpenRows(const Signatures<Word>& signatures, Slot slot) {
  SignatureBasis<Word> basis;
  const Word* row = signatures.strips + signatures.blocks.RowIndex(slot);
  const uint32_t width = signatures.blocks.BlockOf(slot).width;
  for (uint32_t i = 0; i < width; ++i, row += kBlockLanes) {
    const Word signature = *row & signatures.mask;
    if (signature == 0) continue;
    const Word reduced = basis.Reduce(signature);
    if (reduced > 1) basis.elements[basis.size++] = reduced;
  }
  return basis;
}

template <typename Word>
class ActiveChooser {
 public:
  // `open` has the open lanes of each block. The choice has no slot if there are none.
  Choice<Word> Choose(const Signatures<Word>& signatures, std::span<const uint32_t> open,
                      uint32_t intersections, Random& random, Ticks& ticks) {
    TopClauses top_clauses;
    for (uint32_t block = 0; block < open.size(); ++block) {
      for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<float>) {
        top_clauses.Offer(block, lane, MaskOf(TopClauses::kTag, open[block] >> lane),
                          hn::Load(TopClauses::kTag,
                                   &signatures.blocks.activities()[block * kBlockLanes + lane]));
      }
    }
    ticks += cost::kRankBlocks(open.size());
    const Slot first = top_clauses.Pop();
    if (first == kNoSlot) return {};

    SignatureBasis<Word> common = OpenRows(signatures, first);
    for (uint32_t tried = 0; tried < intersections && common.size > 1; ++tried) {
      const Slot next = top_clauses.Pop();
      if (next == kNoSlot) break;
      ticks += cost::kIntersectRows(signatures.blocks.BlockOf(next).width);
      Intersect(common, signatures, next);
    }
    return {first, RandomElement(common, random)};
  }

 private:
  // Keeps the part of `common` that, up to the constant, also lies in the clause in `slot`,
  // unless nothing would be left. The result is a basis, but no longer in echelon form.
  static HWY_INLINE void Intersect(SignatureBasis<Word>& common, const Signatures<Word>& signatures,
                                   Slot slot) {
    const SignatureBasis<Word> other = OpenRows(signatures, slot);
    SignatureBasis<Word> residues;
    std::array<Word, 8 * sizeof(Word)> sources;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < common.size; ++i) {
      Word source = common.elements[i];
      Word residue = other.Reduce(source) >> 1;
      for (uint32_t j = 0; j < residues.size; ++j) {
        const bool shrinks = (residue ^ residues.elements[j]) < residue;
        residue ^= shrinks ? residues.elements[j] : 0;
        source ^= shrinks ? sources[j] : 0;
      }
      if (residue == 0) {
        common.elements[kept++] = source;
      } else {
        sources[residues.size] = source;
        residues.elements[residues.size++] = residue;
      }
    }
    if (kept > 0) common.size = kept;
  }

  static HWY_INLINE Word RandomElement(const SignatureBasis<Word>& basis, Random& random) {
    Word element = 0;
    while (element == 0) {
      const uint64_t bits = random.Next();
      for (uint32_t i = 0; i < basis.size; ++i)
        element ^= (bits >> i & 1) != 0 ? basis.elements[i] : 0;
    }
    return element;
  }
};

// The open lanes of one block.
template <typename Word>
HWY_INLINE uint32_t OpenLanes(const Signatures<Word>& signatures, const Block& block) {
  if (block.live == 0) return 0;
  constexpr StripTag<Word> tag;
  uint32_t open = 0;
  for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<Word>) {
    const Word* rows = signatures.strips + size_t{block.first_strip} * kBlockLanes + lane;
    RowRange<Word> range;
    for (uint32_t i = 0; i < block.width; ++i, rows += kBlockLanes) {
      range.Add(hn::And(hn::Load(tag, rows), hn::Set(tag, signatures.mask)));
    }
    open |= range.Open() << lane;
  }
  return open & block.live;
}

// What to add to a row of a clause so that the equation "row = 0" has the wanted effect on it.
HWY_INLINE uint32_t PhaseConstant(Phase phase, Random& random) {
  return phase == Phase::kSatisfy || (phase == Phase::kRandom && random.Flip()) ? 1 : 0;
}

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
