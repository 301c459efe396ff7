// Each column written in the basis of the trail. Any row is read from this in a few vector
// additions, where reading it from the column matrix would touch a cache line for every column.
#if defined(XNFKIT_PARITY_TRAIL_BASIS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_TRAIL_BASIS_INL_H_
#undef XNFKIT_PARITY_TRAIL_BASIS_INL_H_
#else
#define XNFKIT_PARITY_TRAIL_BASIS_INL_H_
#endif

#include <vector>

#include "formats/clause.h"
#include "solver/search/parity/bit_rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

class TrailBasis {
 public:
  explicit TrailBasis(uint32_t column_count)
      : free_parts_(column_count + 1, column_count),
        expansions_(column_count + 1, column_count),
        users_(column_count + 1, column_count) {
    for (uint32_t column = 1; column <= column_count; ++column) {
      FlipBit(free_parts_[column], column);
      FlipBit(users_[column], column);
    }
  }

  // Over the free columns and the constant.
  HWY_INLINE void FreePart(LineralView row, uint64_t* result) const {
    free_parts_.Sum(row.variables, result);
    if (row.negated) FlipBit(result, 0);
  }
  // Over the trail positions.
  HWY_INLINE void Expansion(LineralView row, uint64_t* result) const {
    expansions_.Sum(row.variables, result);
  }

  // Lets `pivot` stand for the equation at `position`, or undoes that. `others` are the equation's
  // other columns. Returns the number of rows that changed.
  HWY_INLINE size_t Toggle(uint32_t position, const uint64_t* equation, uint32_t pivot,
                           std::span<const uint32_t> others) {
    const std::span<const uint32_t> users = users_.List(users_[pivot], buffer_);
    for (uint32_t user : users) {
      free_parts_.Add(equation, free_parts_[user]);
      FlipBit(expansions_[user], position);
    }
    for (uint32_t column : others) users_.Add(users_[pivot], users_[column]);
    return users.size() + others.size();
  }

 private:
  BitRows free_parts_;
  BitRows expansions_;
  // The transpose: for each current column, the original columns that need it.
  BitRows users_;
  std::vector<uint32_t> buffer_;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
