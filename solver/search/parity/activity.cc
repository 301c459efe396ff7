#include "solver/search/parity/activity.h"

#include <cassert>

namespace xnfkit::solver::parity {
namespace {

// The BerkMin-like and CMTF-like orders go by the time of learning or of last use. CSIDS with a
// steep decay gives the same orders but would underflow, so there the increment is a time stamp.
constexpr float kStampGrowth = 1.00001F;
constexpr float kRescaleAbove = 1e20F;
// Smaller activities become 0, because denormal numbers are slow.
constexpr float kNegligible = 1e-15F;
constexpr double kColumnDecay = 0.95;

bool UsesStamps(DecisionOrder order) {
  return order == DecisionOrder::kBerkmin || order == DecisionOrder::kCmtf;
}

}  // namespace

ClauseActivity::ClauseActivity(const Options& options, DecisionOrder order, ClauseBlocks& blocks)
    : options_(options),
      order_(order),
      blocks_(blocks),
      growth_(UsesStamps(order) ? kStampGrowth : static_cast<float>(1 / options.csids_decay)) {}

void ClauseActivity::OnLearned(ClauseRef clause) {
  const double initial = UsesStamps(order_) ? 1 : options_.csids_initial;
  blocks_.activities()[blocks_.SlotOf(clause)] =
      static_cast<float>(initial * blocks_.activity_unit());
}

void ClauseActivity::OnUsed(ClauseRef clause) {
  const Slot slot = blocks_.SlotOf(clause);
  if (slot == kNoSlot || order_ == DecisionOrder::kBerkmin) return;
  float& activity = blocks_.activities()[slot];
  activity = order_ == DecisionOrder::kCmtf
                 ? blocks_.activity_unit()
                 : activity + static_cast<float>(options_.csids_bump * blocks_.activity_unit());
}

void ClauseActivity::Decay() {
  const float unit = blocks_.activity_unit() * growth_;
  blocks_.set_activity_unit(unit < kRescaleAbove ? unit : 1);
  if (unit < kRescaleAbove) return;
  for (float& activity : blocks_.activities())
    activity = activity < kNegligible ? 0 : activity / unit;
}

void ColumnActivity::OnLearned(ClauseView lemma) {
  for (LineralView row : lemma) {
    for (uint32_t column : row.variables) activities_[column] += increment_;
  }
  increment_ /= kColumnDecay;
  if (increment_ < kRescaleAbove) return;
  for (double& activity : activities_)
    activity = activity < kNegligible ? 0 : activity / increment_;
  increment_ = 1;
}

Column ColumnActivity::MostActiveFree(const Kernel& kernel) const {
  uint32_t best = 0;
  for (uint32_t column = 1; column < activities_.size(); ++column) {
    if ((best == 0 || activities_[column] > activities_[best]) && kernel.IsFree(Column(column)))
      best = column;
  }
  assert(best != 0);
  return Column(best);
}

}  // namespace xnfkit::solver::parity
