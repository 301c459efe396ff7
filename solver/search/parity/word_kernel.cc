// The kernel for at most 63 columns: each row is one word in a vector lane. Pivots are queued, and
// one sweep undoes the old ones, applies the new ones and finds the next units.
//
// Bit 0 of a row is the constant, and bit c is column c. An equation's pivot is its highest bit.
// The stored rows lag behind the trail: they become current when all of queue_ is applied to them.
//
//     trail, by position    h0  h1  h2'         after a backjump over h2 and h3
//     stored rows have      h0  h1  h2  h3
//     queue_                h3  h2  h2'         a pivot applied again undoes itself
//     swept_                2                   the positions on which the two agree
//
// Conflict analysis numbers bits by trail position instead of by column; PositionsOf converts.
#include <array>
#include <cassert>
#include <memory>
#include <vector>

#include "solver/search/parity/costs.h"
#include "solver/search/parity/kernel.h"
#include "solver/search/parity/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/search/parity/word_kernel.cc"
#include "hwy/foreach_target.h"
// The per-target headers must follow foreach_target.h.
#include "solver/search/parity/active_chooser-inl.h"
#include "solver/search/parity/analysis-inl.h"
#include "solver/search/parity/score_chooser-inl.h"
#include "solver/search/parity/word_echelon-inl.h"
#include "solver/search/parity/word_strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {
namespace {

template <typename Word>
class WordKernel final : public Kernel {
 public:
  WordKernel(const Options& options, uint32_t column_count)
      : Kernel(options, column_count),
        free_(static_cast<Word>((uint64_t{2} << column_count) - 1)),
        score_chooser_(options, /*usual_candidates=*/kBlockLanes) {}

  void Add(ClauseRef ref, ClauseView clause) override {
    if (!queue_.empty()) Sweep();
    // Dependent rows go, so that a clause never has more than a word has bits.
    SignatureBasis<Word> basis;
    WordRows<Word> rows;
    for (LineralView lineral : clause) {
      const Word row = InTrailBasis(RowOf(lineral), 0);
      const Word reduced = basis.Reduce(row);
      if (reduced == 0) continue;
      basis.elements[basis.size++] = reduced;
      rows.rows[rows.count++] = row;
    }
    Store(ref, rows);
  }

  void Remove(std::span<const ClauseRef> refs) override {
    for (ClauseRef ref : refs) blocks_.Release(ref);
  }

  Clause Read(ClauseRef ref) override {
    if (!queue_.empty()) Sweep();
    const Slot slot = blocks_.SlotOf(ref);
    std::vector<PackedLineral> rows;
    for (uint32_t i = 0; i < blocks_.BlockOf(slot).width; ++i) {
      Word row = strips_.Read(slot, i);
      for (uint32_t position = trail_.size(); position-- > 0;) row = PivotAt(position)(row);
      if (row != 0) rows.push_back(row);
    }
    Clause clause;
    Unpack(rows, clause);
    return clause;
  }

  Truth Evaluate(LineralView lineral) const override {
    const Word reduced = InTrailBasis(RowOf(lineral), 0) & free_;
    return reduced > 1 ? Truth::kOpen : static_cast<Truth>(reduced);
  }

  bool IsFree(Column column) const override { return (free_ >> column.value() & 1) != 0; }

  void Assume(LineralView lineral) override {
    Push((InTrailBasis(RowOf(lineral), 0) & free_) ^ 1, kNoClause);
  }

  bool Decide(DecisionOrder order, Random& random) override {
    assert(queue_.empty());
    const Signatures<Word> signatures{blocks_, strips_.data(), free_};
    Choice<Word> choice;
    if (order == DecisionOrder::kScore) choice = score_chooser_.Choose(signatures, ticks_);
    if (choice.slot == kNoSlot) {
      open_.clear();
      for (const Block& block : blocks_.blocks()) open_.push_back(OpenLanes(signatures, block));
      ticks_ += cost::FindOpenLanes(blocks_.live_strip_count(), sizeof(Word));
      choice = active_chooser_.Choose(signatures, open_, options_.intersections, random, ticks_);
    }
    if (choice.slot == kNoSlot) return false;
    trail_.OpenLevel();
    Push(choice.signature ^ PhaseConstant(options_.phase, random), kNoClause);
    return true;
  }

  ClauseRef Propagate() override {
    do {
      const std::span<const ForcingClause<Word>> found = Sweep();
      for (const ForcingClause<Word>& clause : found) {
        if (clause.row == 0) return blocks_.ClauseAt(clause.slot);
      }
      // Units often contradict each other, which saves the sweep that would apply them.
      for (const ForcingClause<Word>& clause : found) {
        const Word row = InTrailBasis(clause.row, swept_) & free_;
        if (row == 0) return blocks_.ClauseAt(clause.slot);
        if (row != 1) Push(row ^ 1, blocks_.ClauseAt(clause.slot));
      }
    } while (!queue_.empty());
    return kNoClause;
  }

  void Backtrack(uint32_t level) override {
    const uint32_t size = trail_.SizeAt(level);
    for (uint32_t position = trail_.size(); position-- > size;) {
      free_ |= pivot_bits_[position];
      if (position >= swept_) {
        queue_.pop_back();
      } else {
        queue_.push_back(PivotAt(position));
      }
    }
    swept_ = std::min(swept_, size);
    from_lemma_ &= (Word{1} << size) - 1;
    trail_.ShrinkTo(level);
  }

  void Analyze(ClauseRef conflict, Lemma& lemma) override {
    echelon_.Clear(trail_.size());
    echelon_.Insert(Expansion(conflict));
    LearnAssertingClause(trail_, conflict, options_.minimize, *this, lemma);
    echelon_.CopyTo(lemma_);
    const size_t clauses = lemma.antecedents.size() + (options_.minimize ? lemma.rank / 2 : 0);
    ticks_ += cost::AnalyzeWords(clauses, sizeof(Word));
  }

  std::span<const PackedLineral> PackedLemma() override {
    SumLemmaRows(0);
    std::copy_n(scratch_.rows.begin(), lemma_.count, packed_.begin());
    return {packed_.data(), lemma_.count};
  }

  ClauseView LemmaClause() override {
    Unpack(PackedLemma(), unpacked_);
    return unpacked_;
  }

  void Assert(const Lemma& lemma, ClauseRef ref, bool keep) override {
    if (keep) {
      SumLemmaRows(swept_);
      Store(ref, scratch_);
    }
    Backtrack(lemma.backjump_level);
    const uint32_t position = trail_.size();
    const Word assigned = (Word{1} << position) - 1;
    const Word top = lemma_.rows[lemma_.count - 1];
    Word equation = 1;
    for (Word rest = top & ~assigned; rest != 0; rest &= rest - 1) {
      equation ^= equations_[std::countr_zero(rest)];
    }
    lemma_reasons_[position] = lemma_;
    lemma_reasons_[position].rows[lemma_.count - 1] = (top & assigned) | (assigned + 1);
    from_lemma_ |= assigned + 1;
    Push(equation, ref);
  }

  Lineral EquationAt(uint32_t position) const override {
    Lineral lineral{.variables = {}, .negated = (equations_[position] & 1) == 0};
    for (Word rest = equations_[position] & ~Word{1}; rest != 0; rest &= rest - 1) {
      lineral.variables.push_back(std::countr_zero(rest));
    }
    return lineral;
  }

  void MarkExpansion(LineralView lineral, std::vector<bool>& marks) override {
    Mark(PositionsOf(InTrailBasis(RowOf(lineral), 0)), marks);
  }

  void MarkReason(uint32_t position, std::vector<bool>& marks) override {
    const WordRows<Word>& reason = ReasonRows(position);
    for (uint32_t i = 0; i < reason.count; ++i) Mark(reason.rows[i], marks);
  }

  // Rows are stored only in the trail's basis, so there is no second copy to compare them with.
  bool IsConsistent() override {
    Word unused = static_cast<Word>((uint64_t{2} << column_count_) - 1);
    for (uint32_t position = 0; position < trail_.size(); ++position) {
      const Word equation = equations_[position];
      if ((equation & ~unused) != 0 || pivot_bits_[position] != std::bit_floor(equation))
        return false;
      unused ^= pivot_bits_[position];
    }
    if (unused != free_ || swept_ > trail_.size()) return false;
    for (uint32_t column = 1; column <= column_count_; ++column) {
      const Word row = InTrailBasis(Word{1} << column, 0);
      Word sum = row & free_;
      for (uint32_t position = 0; position < trail_.size(); ++position) {
        if ((row & pivot_bits_[position]) != 0) sum ^= equations_[position];
      }
      if (sum != Word{1} << column) return false;
    }
    return true;
  }

  // For LearnAssertingClause.
  HWY_INLINE uint32_t HighestLeadBelow(uint32_t position) const {
    return echelon_.HighestLeadBelow(position);
  }
  HWY_INLINE void Resolve(uint32_t position) {
    echelon_.Insert(ReasonRows(position));
    echelon_.Drop(position);
  }
  HWY_INLINE bool DropIfImplied(uint32_t position) {
    if (!echelon_.Spans(ReasonRows(position))) return false;
    echelon_.Drop(position);
    return true;
  }

 private:
  static constexpr StripTag<Word> kTag{};

  static Word RowOf(LineralView lineral) {
    Word row = lineral.negated;
    for (Variable column : lineral.variables) row |= Word{1} << column;
    return row;
  }

  static void Mark(Word positions, std::vector<bool>& marks) {
    for (; positions != 0; positions &= positions - 1) marks[std::countr_zero(positions)] = true;
  }

  HWY_INLINE Pivot<Word> PivotAt(uint32_t position) const {
    return {pivot_bits_[position], static_cast<Word>(equations_[position] ^ pivot_bits_[position])};
  }

  // `row` is in the basis of the first `from` positions.
  HWY_INLINE Word InTrailBasis(Word row, uint32_t from) const {
    for (uint32_t position = from; position < trail_.size(); ++position)
      row = PivotAt(position)(row);
    return row;
  }

  HWY_INLINE void Push(Word equation, ClauseRef reason) {
    assert(equation > 1 && (equation & ~free_) == 0);
    const uint32_t position = trail_.size();
    equations_[position] = equation;
    pivot_bits_[position] = std::bit_floor(equation);
    free_ ^= pivot_bits_[position];
    queue_.push_back(PivotAt(position));
    trail_.Push(reason);
  }

  HWY_INLINE std::span<const ForcingClause<Word>> Sweep() {
    const std::span<const ForcingClause<Word>> found = strips_.Sweep(queue_, free_, ticks_);
    queue_.clear();
    swept_ = trail_.size();
    return found;
  }

  HWY_INLINE void Store(ClauseRef ref, const WordRows<Word>& rows) {
    strips_.Write(blocks_.Place(ref, rows.count), {rows.rows.data(), rows.count});
  }

  // Moves each pivot's bit to its trail position.
  HWY_INLINE Word PositionsOf(Word row) const {
    Word positions = 0;
    for (uint32_t i = 0; i < trail_.size(); i += kLanes<Word>) {
      const auto pivots = hn::Load(kTag, &pivot_bits_[i]);
      const auto has_pivot = hn::Ne(hn::And(hn::Set(kTag, row), pivots), hn::Zero(kTag));
      positions |= Word{BitsOf(kTag, has_pivot)} << i;
    }
    return positions & ((Word{1} << trail_.size()) - (Word{1} << FirstLemmaPosition()));
  }

  // The clause's rows over trail positions.
  HWY_INLINE const WordRows<Word>& Expansion(ClauseRef ref) {
    assert(queue_.size() == trail_.size() - swept_ && "an undoing is queued");
    const Slot slot = blocks_.SlotOf(ref);
    scratch_.Reset(blocks_.BlockOf(slot).width);
    for (uint32_t i = 0; i < scratch_.count; ++i) {
      scratch_.rows[i] = PositionsOf(InTrailBasis(strips_.Read(slot, i), swept_));
    }
    return scratch_;
  }

  HWY_INLINE const WordRows<Word>& ReasonRows(uint32_t position) {
    if ((from_lemma_ >> position & 1) != 0) return lemma_reasons_[position];
    return Expansion(trail_.ReasonOf(position));
  }

  // Puts into scratch_ the lemma in the basis of the first `size` positions.
  HWY_INLINE void SumLemmaRows(uint32_t size) {
    scratch_.count = lemma_.count;
    for (uint32_t i = 0; i < lemma_.count; i += kLanes<Word>) {
      const auto rows = hn::Load(kTag, &lemma_.rows[i]);
      auto sums = hn::Zero(kTag);
      auto bit = hn::Set(kTag, 1);
      for (uint32_t position = 0; position < trail_.size(); ++position, bit = hn::Add(bit, bit)) {
        const Word* image = position < size ? &pivot_bits_[position] : &equations_[position];
        sums = AddWhere(rows, bit, sums, hn::Set(kTag, *image));
      }
      hn::Store(sums, kTag, &scratch_.rows[i]);
    }
  }

  WordStrips<Word> strips_{blocks_};
  // The free columns and the constant.
  Word free_;
  // By trail position.
  alignas(kCacheLineBytes) std::array<Word, kWordBits<Word>> pivot_bits_{};
  std::array<Word, kWordBits<Word>> equations_{};
  // The pivots that strips_ still lacks: undoings first, then those from position swept_ on.
  std::vector<Pivot<Word>> queue_;
  uint32_t swept_ = 0;

  WordEchelon<Word> echelon_;
  WordRows<Word> lemma_;
  WordRows<Word> scratch_;
  // The rows of each lemma that is still the reason it was learned as, and their positions.
  std::array<WordRows<Word>, kWordBits<Word>> lemma_reasons_;
  Word from_lemma_ = 0;
  std::array<PackedLineral, kWordBits<Word>> packed_{};
  Clause unpacked_;

  std::vector<uint32_t> open_;
  ActiveChooser<Word> active_chooser_;
  ScoreChooser<Word> score_chooser_;
};

}  // namespace

std::unique_ptr<Kernel> NewWordKernel(const Options& options, uint32_t column_count) {
  assert(column_count <= kMaxWordColumns);
  if (column_count < kWordBits<uint32_t>) {
    return std::make_unique<WordKernel<uint32_t>>(options, column_count);
  }
  return std::make_unique<WordKernel<uint64_t>>(options, column_count);
}

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xnfkit::solver::parity {

std::unique_ptr<Kernel> MakeWordKernel(const Options& options, uint32_t column_count) {
  return ForTarget(options.simd, HWY_CHOOSE_AVX3(NewWordKernel), HWY_CHOOSE_AVX2(NewWordKernel),
                   &HWY_STATIC_DISPATCH(NewWordKernel))(options, column_count);
}

}  // namespace xnfkit::solver::parity
#endif
