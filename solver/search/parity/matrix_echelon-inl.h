// A clause over any number of trail positions, with one row for each leading position.
#if defined(XNFKIT_PARITY_MATRIX_ECHELON_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_MATRIX_ECHELON_INL_H_
#undef XNFKIT_PARITY_MATRIX_ECHELON_INL_H_
#else
#define XNFKIT_PARITY_MATRIX_ECHELON_INL_H_
#endif

#include <algorithm>
#include <vector>

#include "solver/search/parity/analysis-inl.h"
#include "solver/search/parity/bit_rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

class MatrixEchelon {
 public:
  explicit MatrixEchelon(uint32_t position_count)
      : rows_(position_count, position_count), leads_(rows_.words()) {}

  // Rows will have no bit at or above `end`; their bits below `first` do not count.
  HWY_INLINE void Clear(uint32_t first, uint32_t end) {
    std::fill(leads_.begin(), leads_.end(), 0);
    first_ = first;
    end_ = end;
  }

  HWY_INLINE uint32_t HighestLeadBelow(uint32_t position) const {
    return HighestBitBelow(leads_.data(), position);
  }

  // Both overwrite `row`.
  HWY_INLINE void Insert(uint64_t* row) {
    const uint32_t lead = Reduce(row);
    if (lead == kNoLead) return;
    rows_.Copy(row, rows_[lead]);
    FlipBit(leads_.data(), lead);
  }
  HWY_INLINE bool Spans(uint64_t* row) { return Reduce(row) == kNoLead; }

  // For the highest lead, or one whose row the others and a reason imply.
  HWY_INLINE void Drop(uint32_t lead) { FlipBit(leads_.data(), lead); }

  // Brings the rows into reduced echelon form, which thins them out, and copies them by rising
  // lead.
  HWY_INLINE void CopyTo(BitRows& copy) {
    const std::span<const uint32_t> leads = rows_.List(leads_.data(), lead_list_);
    copy.Resize(leads.size() + 1);
    for (size_t i = 0; i < leads.size(); ++i) {
      uint64_t* row = rows_[leads[i]];
      uint64_t* shared = copy[leads.size()];
      for (size_t word = 0; word < rows_.words(); ++word) shared[word] = row[word] & leads_[word];
      std::span<const uint32_t> parts = rows_.List(shared, buffer_);
      rows_.Sum(parts, shared);
      std::fill_n(shared, first_ / 64, 0);
      shared[first_ / 64] &= ~uint64_t{0} << first_ % 64;
      rows_.Copy(shared, row);
      rows_.Copy(shared, copy[i]);
      steps_ += parts.size() / 4 + 4;
    }
    copy.Resize(leads.size());
  }

  // Row additions since the last call.
  size_t TakeSteps() { return std::exchange(steps_, 0); }

 private:
  // Returns the row's first lead that no stored row has.
  HWY_INLINE uint32_t Reduce(uint64_t* row) {
    for (uint32_t lead = end_;; ++steps_) {
      lead = HighestBitBelow(row, lead);
      if (lead == kNoLead || lead < first_) return kNoLead;
      if (!HasBit(leads_.data(), lead)) return lead;
      rows_.Add(rows_[lead], row);
    }
  }

  BitRows rows_;
  AlignedVector<uint64_t> leads_;
  uint32_t first_ = 0;
  uint32_t end_ = 0;
  size_t steps_ = 0;
  std::vector<uint32_t> lead_list_;
  std::vector<uint32_t> buffer_;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
