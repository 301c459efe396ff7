// The kernel for any number of columns. The lanes hold a hash of each row, so what they suggest is
// confirmed on the real rows: a collision can cost time or hide a unit, but never a conflict.
//
// The state is kept three ways:
//   clauses_   each row over the original columns; it never changes
//   basis_     each original column as a free part and an expansion. Summing these gives any one
//              row in the trail's basis, for Confirm and for conflict analysis
//   matrix_    all rows in that basis, stored by columns. It tells which rows a pivot changes, and
//              keeps their signatures. It lags behind the trail during a round of propagation
// A signature is the sum of hashes_ over a free part. The constant hashes to 1 and no column has
// that bit, so a false row signs 0, a true row 1, and opposite rows differ in the last bit. Adding
// an equation to a row adds its signature, so no hash is ever computed afresh.
#include <algorithm>
#include <cassert>
#include <memory>
#include <vector>

#include "solver/search/parity/costs.h"
#include "solver/search/parity/kernel.h"
#include "solver/search/parity/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/search/parity/matrix_kernel.cc"
#include "hwy/foreach_target.h"
// The per-target headers must follow foreach_target.h.
#include "solver/search/parity/active_chooser-inl.h"
#include "solver/search/parity/analysis-inl.h"
#include "solver/search/parity/column_matrix-inl.h"
#include "solver/search/parity/matrix_echelon-inl.h"
#include "solver/search/parity/score_chooser-inl.h"
#include "solver/search/parity/trail_basis-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {
namespace {

// Conflicts are dear here, so a decision weighs all parities of the leading binary clauses. Going
// on to every open clause made the trees on codes and ciphers larger.
constexpr size_t kMatrixCandidates = 48;

class MatrixKernel final : public Kernel {
 public:
  MatrixKernel(const Options& options, uint32_t column_count)
      : Kernel(options, column_count),
        matrix_(blocks_, column_count),
        basis_(column_count),
        hashes_(column_count + 1, 1),
        is_free_(column_count + 1, true),
        equations_(column_count, column_count),
        steps_(column_count),
        echelon_(column_count),
        lemma_(0, column_count),
        scratch_(2, column_count),
        evaluated_(1, column_count),
        score_chooser_(options, kMatrixCandidates) {
    Random random(options.seed);
    const uint64_t hash_mask = (uint64_t{1} << options.hash_bits) - 2;
    for (uint32_t column = 1; column <= column_count; ++column)
      hashes_[column] = random.Next() & hash_mask;
  }

  void Reserve(size_t row_count) override { matrix_.Reserve(row_count); }

  void Add(ClauseRef ref, ClauseView clause) override {
    CatchUp();
    has_new_clauses_ = true;
    const Slot slot = Place(ref, clause);
    uint32_t index = 0;
    for (LineralView row : clause) {
      matrix_.CountRow(row.variables);
      basis_.Expansion(row, scratch_[0]);
      WritePositions(slot, index, scratch_[0]);
      basis_.FreePart(row, scratch_[0]);
      WriteFreePart(slot, index++, scratch_[0]);
    }
  }

  void Remove(std::span<const ClauseRef> refs) override {
    uint32_t first_strip = blocks_.strip_count();
    for (ClauseRef ref : refs) {
      first_strip = std::min(first_strip, blocks_.BlockOf(blocks_.SlotOf(ref)).first_strip);
      blocks_.Release(ref);
    }
    if (!refs.empty()) matrix_.ClearDeadLanes(first_strip, ticks_);
  }

  Clause Read(ClauseRef ref) override { return clauses_[ref.value()]; }

  Truth Evaluate(LineralView lineral) const override {
    uint64_t* const row = evaluated_[0];
    basis_.FreePart(lineral, row);
    const bool constant = HasBit(row, 0);
    if (constant) FlipBit(row, 0);
    return evaluated_.IsZero(row) ? static_cast<Truth>(constant) : Truth::kOpen;
  }

  bool IsFree(Column column) const override { return is_free_[column.value()]; }

  void Assume(LineralView lineral) override {
    basis_.FreePart(lineral, NextEquation());
    FlipBit(NextEquation(), 0);
    Push(kNoClause);
  }

  bool Decide(DecisionOrder order, Random& random) override {
    assert(in_matrix_ == trail_.size());
    const Signatures<uint32_t> signatures{blocks_, matrix_.signatures(), ~uint32_t{0}};
    Choice<uint32_t> choice;
    if (order == DecisionOrder::kScore) choice = score_chooser_.Choose(signatures, ticks_);
    if (choice.slot == kNoSlot) {
      open_.clear();
      for (const Block& block : blocks_.blocks()) open_.push_back(OpenLanes(signatures, block));
      ticks_ += cost::FindOpenLanes(blocks_.live_strip_count(), sizeof(uint32_t));
      choice = active_chooser_.Choose(signatures, open_, options_.intersections, random, ticks_);
    }
    if (choice.slot == kNoSlot) return false;
    choice.signature ^= PhaseConstant(options_.phase, random);
    BuildEquation(choice);
    trail_.OpenLevel();
    Push(kNoClause);
    return true;
  }

  // Units often contradict each other, so those of a round go into basis_ alone. Only if they are
  // consistent does the matrix catch up, to show the next round's.
  ClauseRef Propagate() override {
    do {
      CatchUp();
      matrix_.TakeSuspects(suspects_, ticks_);
      for (const Slot slot : suspects_) {
        if (PropagateClause(blocks_.ClauseAt(slot))) continue;
        // One that was added on a higher level may still force something after the backjump.
        if (has_new_clauses_) matrix_.MarkChanged(suspects_);
        return blocks_.ClauseAt(slot);
      }
    } while (in_matrix_ != trail_.size());
    has_new_clauses_ = false;
    return kNoClause;
  }

  // The level was propagated before, so no block needs another look.
  void Backtrack(uint32_t level) override {
    const uint32_t size = trail_.SizeAt(level);
    for (uint32_t position = trail_.size(); position-- > size;) ToggleBasis(position);
    while (in_matrix_ > size) ToggleMatrix<false>(--in_matrix_);
    trail_.ShrinkTo(level);
  }

  void Analyze(ClauseRef conflict, Lemma& lemma) override {
    echelon_.Clear(FirstLemmaPosition(), trail_.size());
    for (LineralView row : clauses_[conflict.value()]) echelon_.Insert(Expansion(row));
    LearnAssertingClause(trail_, conflict, options_.minimize, *this, lemma);
    echelon_.CopyTo(lemma_);
    lemma_clause_.clear();
    ticks_ += cost::AnalyzeRows(echelon_.TakeSteps(), Lines());
  }

  ClauseView LemmaClause() override {
    if (!lemma_clause_.empty()) return lemma_clause_;
    for (size_t i = 0; i < lemma_.size(); ++i) {
      equations_.Sum(lemma_.List(lemma_[i], buffer_), scratch_[0]);
      lemma_clause_.Add(AsLineral(scratch_[0], buffer_));
    }
    return lemma_clause_;
  }

  void Assert(const Lemma& lemma, ClauseRef ref, bool keep) override {
    const Slot slot = keep ? Place(ref, LemmaClause()) : kNoSlot;
    Backtrack(lemma.backjump_level);
    assert(in_matrix_ == trail_.size());
    const uint32_t position = trail_.size();

    // The positions that were just undone make up the free part of the top row.
    uint64_t* top = lemma_[lemma_.size() - 1];
    const std::span<const uint32_t> positions = lemma_.List(top, buffer_);
    const std::span<const uint32_t> undone(
        std::lower_bound(positions.begin(), positions.end(), position), positions.end());
    equations_.Sum(undone, scratch_[0]);
    for (uint32_t bit : undone) FlipBit(top, bit);
    if (keep) {
      for (uint32_t i = 0; i < lemma_.size(); ++i) WritePositions(slot, i, lemma_[i]);
      WriteFreePart(slot, lemma.rank - 1, scratch_[0]);
    }
    FlipBit(top, position);
    FlipBit(scratch_[0], 0);
    equations_.Copy(scratch_[0], NextEquation());
    Push(ref);
    steps_[position].lemma_rows.assign(lemma_[0], lemma_[lemma_.size()]);
  }

  Lineral EquationAt(uint32_t position) const override {
    const LineralView row = AsLineral(equations_[position], buffer_);
    return {{row.variables.begin(), row.variables.end()}, !row.negated};
  }

  void MarkExpansion(LineralView lineral, std::vector<bool>& marks) override {
    Mark(Expansion(lineral), marks);
  }

  void MarkReason(uint32_t position, std::vector<bool>& marks) override {
    AllReasonRows(position, [&](uint64_t* row) HWY_ATTR {
      Mark(row, marks);
      return true;
    });
  }

  bool IsConsistent() override {
    CatchUp();
    BitRows rows(2, column_count_);
    std::vector<uint32_t> buffer;
    for (uint32_t column = 1; column <= column_count_; ++column) {
      basis_.FreePart({{&column, 1}}, rows[0]);
      if (!AreFree(AsLineral(rows[0], buffer).variables)) return false;
      basis_.Expansion({{&column, 1}}, rows[1]);
      for (uint32_t position : rows.List(rows[1], buffer)) {
        if (position >= trail_.size()) return false;
        rows.Add(equations_[position], rows[0]);
      }
      FlipBit(rows[0], column);
      if (!rows.IsZero(rows[0])) return false;
    }
    for (ClauseRef ref(0); ref.value() < clauses_.size(); ++ref) {
      if (blocks_.SlotOf(ref) == kNoSlot) continue;
      size_t index = blocks_.RowIndex(blocks_.SlotOf(ref));
      for (LineralView row : clauses_[ref.value()]) {
        basis_.FreePart(row, rows[0]);
        if (matrix_.signatures()[index] != SignatureOf(AsLineral(rows[0], buffer))) return false;
        index += kBlockLanes;
      }
    }
    return true;
  }

  // For LearnAssertingClause.
  HWY_INLINE uint32_t HighestLeadBelow(uint32_t position) const {
    return echelon_.HighestLeadBelow(position);
  }
  HWY_INLINE void Resolve(uint32_t position) {
    AllReasonRows(position, [this](uint64_t* row) HWY_ATTR {
      echelon_.Insert(row);
      return true;
    });
    echelon_.Drop(position);
  }
  HWY_INLINE bool DropIfImplied(uint32_t position) {
    const bool implied =
        AllReasonRows(position, [this](uint64_t* row) HWY_ATTR { return echelon_.Spans(row); });
    if (implied) echelon_.Drop(position);
    return implied;
  }

 private:
  // What a trail position did, so that it can be undone.
  struct Step {
    uint32_t pivot = 0;
    uint32_t signature = 0;
    std::vector<uint32_t> others;
    // If the reason is the lemma that was learned for it: its rows, over trail positions.
    AlignedVector<uint64_t> lemma_rows;
  };

  size_t Lines() const { return scratch_.words() / kLineWords; }
  HWY_INLINE uint64_t* NextEquation() { return equations_[trail_.size()]; }

  HWY_INLINE LineralView AsLineral(const uint64_t* row, std::vector<uint32_t>& buffer) const {
    const bool constant = HasBit(row, 0);
    return {scratch_.List(row, buffer).subspan(constant), constant};
  }

  bool AreFree(std::span<const uint32_t> columns) const {
    for (uint32_t column : columns) {
      if (!is_free_[column]) return false;
    }
    return true;
  }

  HWY_INLINE uint32_t SignatureOf(LineralView row) const {
    uint32_t signature = row.negated;
    for (uint32_t column : row.variables) signature ^= hashes_[column];
    return signature;
  }

  Slot Place(ClauseRef ref, ClauseView clause) {
    if (ref.value() >= clauses_.size()) clauses_.resize(ref.value() + 1);
    clauses_[ref.value()] = Clause(clause);
    const Slot slot = blocks_.Place(ref, static_cast<uint32_t>(clause.CountLinerals()));
    matrix_.Prepare(slot);
    ticks_ += cost::kPlaceClauseWords(clause.words().size());
    return slot;
  }

  HWY_INLINE void WritePositions(Slot slot, uint32_t index, const uint64_t* positions) {
    for (uint32_t position : scratch_.List(positions, buffer_))
      matrix_.SetBit(slot, index, steps_[position].pivot);
  }

  HWY_INLINE void WriteFreePart(Slot slot, uint32_t index, const uint64_t* free_part) {
    const LineralView row = AsLineral(free_part, buffer_);
    for (uint32_t column : row.variables) matrix_.SetBit(slot, index, column);
    matrix_.SetSignature(slot, index, SignatureOf(row));
  }

  // Assumes NextEquation(). The lightest column as the pivot changes the fewest rows.
  HWY_INLINE void Push(ClauseRef reason) {
    const uint32_t position = trail_.size();
    const LineralView equation = AsLineral(equations_[position], buffer_);
    assert(!equation.variables.empty() && AreFree(equation.variables));
    Step& step = steps_[position];
    step.signature = SignatureOf(equation);
    step.others.assign(equation.variables.begin(), equation.variables.end());
    auto lightest = step.others.begin();
    for (auto column = lightest + 1; column != step.others.end(); ++column) {
      if (matrix_.WeightOf(*column) <= matrix_.WeightOf(*lightest)) lightest = column;
    }
    step.pivot = std::exchange(*lightest, step.others.back());
    step.others.pop_back();
    step.lemma_rows.clear();
    ToggleBasis(position);
    trail_.Push(reason);
  }

  void ToggleBasis(uint32_t position) {
    const Step& step = steps_[position];
    is_free_[step.pivot].flip();
    ticks_ += basis_.Toggle(position, equations_[position], step.pivot, step.others) * Lines();
  }

  template <bool kFlag>
  void ToggleMatrix(uint32_t position) {
    const Step& step = steps_[position];
    matrix_.Toggle<kFlag>(step.pivot, step.others, step.signature, ticks_);
  }

  HWY_INLINE void CatchUp() {
    while (in_matrix_ < trail_.size()) ToggleMatrix<true>(in_matrix_++);
  }

  // False if it is falsified.
  HWY_INLINE bool PropagateClause(ClauseRef ref) {
    const Forced forced = Confirm(clauses_[ref.value()]);
    if (forced == Forced::kUnit) {
      equations_.Copy(scratch_[1], NextEquation());
      Push(ref);
    }
    return forced != Forced::kConflict;
  }

  enum class Forced { kNothing, kUnit, kConflict };

  // Algorithm 2 on the real rows. Leaves a unit's equation in scratch_[1].
  Forced Confirm(ClauseView clause) {
    ticks_ += cost::Confirm(clause.words().size(), Lines());
    uint64_t* const row = scratch_[0];
    uint64_t* const unit = scratch_[1];
    bool found = false;
    for (LineralView lineral : clause) {
      basis_.FreePart(lineral, row);
      if (scratch_.IsZero(row)) continue;
      if (found && !scratch_.Equal(row, unit)) return Forced::kNothing;
      scratch_.Copy(row, unit);
      found = true;
    }
    if (!found) return Forced::kConflict;
    FlipBit(unit, 0);
    return scratch_.IsZero(unit) ? Forced::kNothing : Forced::kUnit;
  }

  // Makes NextEquation() a sum of the chosen clause's rows, and perhaps the constant, that has the
  // chosen signature. That is above 1, so the sum is not constant.
  void BuildEquation(const Choice<uint32_t>& choice) {
    SignatureBasis<uint32_t> basis;
    std::array<uint32_t, 32> parts{};
    std::array<LineralView, 32> rows;
    const auto reduce = [&](uint32_t signature, uint32_t& used) HWY_ATTR {
      for (uint32_t i = 0; i < basis.size; ++i) {
        if ((signature ^ basis.elements[i]) >= signature) continue;
        signature ^= basis.elements[i];
        used ^= parts[i];
      }
      return signature;
    };
    const uint32_t* signature = matrix_.signatures() + blocks_.RowIndex(choice.slot);
    for (LineralView row : clauses_[blocks_.ClauseAt(choice.slot).value()]) {
      uint32_t used = 1U << basis.size;
      const uint32_t reduced = reduce(*signature, used);
      signature += kBlockLanes;
      if (reduced <= 1) continue;
      rows[basis.size] = row;
      parts[basis.size] = used;
      basis.elements[basis.size++] = reduced;
    }
    uint32_t used = 0;
    const bool constant = reduce(choice.signature, used) != 0;
    basis_.FreePart({{}, constant}, NextEquation());
    for (; used != 0; used &= used - 1) {
      basis_.FreePart(rows[std::countr_zero(used)], scratch_[0]);
      scratch_.Add(scratch_[0], NextEquation());
    }
  }

  HWY_INLINE uint64_t* Expansion(LineralView row) {
    basis_.Expansion(row, scratch_[0]);
    ticks_ += cost::Expand(row.variables.size(), Lines());
    return scratch_[0];
  }

  // Whether `test`, which may overwrite a row, holds for each of the reason's rows over positions.
  template <typename Test>
  HWY_INLINE bool AllReasonRows(uint32_t position, Test test) {
    const AlignedVector<uint64_t>& saved = steps_[position].lemma_rows;
    if (saved.empty()) {
      for (LineralView row : clauses_[trail_.ReasonOf(position).value()]) {
        if (!test(Expansion(row))) return false;
      }
    }
    for (size_t first = 0; first < saved.size(); first += scratch_.words()) {
      scratch_.Copy(&saved[first], scratch_[0]);
      ticks_ += cost::kCopySavedRow;
      if (!test(scratch_[0])) return false;
    }
    return true;
  }

  void Mark(const uint64_t* positions, std::vector<bool>& marks) {
    for (uint32_t position : scratch_.List(positions, buffer_)) marks[position] = true;
  }

  ColumnMatrix matrix_;
  TrailBasis basis_;
  // By clause: its rows over the original columns.
  std::vector<Clause> clauses_;
  // By column.
  std::vector<uint32_t> hashes_;
  std::vector<bool> is_free_;
  // By trail position.
  BitRows equations_;
  std::vector<Step> steps_;
  // The positions that matrix_ has.
  uint32_t in_matrix_ = 0;
  // Since the last fixed point.
  bool has_new_clauses_ = false;

  MatrixEchelon echelon_;
  BitRows lemma_;
  // Empty until someone asks for it.
  Clause lemma_clause_;
  BitRows scratch_;
  mutable BitRows evaluated_;
  mutable std::vector<uint32_t> buffer_;

  std::vector<Slot> suspects_;
  // By block.
  std::vector<uint32_t> open_;
  ActiveChooser<uint32_t> active_chooser_;
  ScoreChooser<uint32_t> score_chooser_;
};

}  // namespace

std::unique_ptr<Kernel> NewMatrixKernel(const Options& options, uint32_t column_count) {
  return std::make_unique<MatrixKernel>(options, column_count);
}

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xnfkit::solver::parity {

std::unique_ptr<Kernel> MakeMatrixKernel(const Options& options, uint32_t column_count) {
  return ForTarget(options.simd, HWY_CHOOSE_AVX3(NewMatrixKernel), HWY_CHOOSE_AVX2(NewMatrixKernel),
                   &HWY_STATIC_DISPATCH(NewMatrixKernel))(options, column_count);
}

}  // namespace xnfkit::solver::parity
#endif
