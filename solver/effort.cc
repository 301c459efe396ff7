#include "solver/effort.h"

#include <algorithm>
#include <cmath>

namespace xnfkit::solver {
namespace {

constexpr double kTellingConflicts = 16;
// No engine is ever shut out: the averages can mislead, and can change.
constexpr double kLeastShare = 0.025;

struct Point {
  double ratio;
  double share;
};

// Linear between the points, and constant outside.
double Interpolate(Point low, Point high, double ratio) {
  return std::lerp(low.share, high.share,
                   std::clamp((ratio - low.ratio) / (high.ratio - low.ratio), 0.0, 1.0));
}

}  // namespace

Ticks RecentWork::Update(const EngineProgress& now) {
  const Ticks ticks = now.ticks - last_.ticks;
  const double old_part = static_cast<double>(last_.ticks + 1) / static_cast<double>(now.ticks + 1);
  const double kept = old_part * old_part;
  ticks_ = kept * ticks_ + static_cast<double>(ticks);
  conflicts_ = kept * conflicts_ + static_cast<double>(now.conflicts - last_.conflicts);
  glue_ = kept * glue_ + static_cast<double>(now.glue_sum - last_.glue_sum);
  last_ = now;
  return ticks;
}

bool RecentWork::IsTelling() const { return conflicts_ >= kTellingConflicts && glue_ > 0; }

// CSIDS follows its own lemmas, so its glue is a little lower even where it loses. It wins where
// lemmas build on each other, as in Tseitin formulas, and there its glue is several times lower.
double CsidsShare(const RecentWork& scored, const RecentWork& csids) {
  if (!scored.IsTelling()) return 0.25;
  if (!csids.IsTelling()) return 0.1;
  return Interpolate({0.35, 0.9}, {0.65, kLeastShare}, csids.Glue() / scored.Glue());
}

// A lemma of glue g rules out about 2^-g of the search, so a conflict at half the price is worth
// up to one unit of glue. The Boolean engine keeps far more lemmas, which is worth another quarter.
double BooleanShare(const RecentWork& parity, const RecentWork& boolean, size_t columns) {
  if (!parity.IsTelling() || !boolean.IsTelling()) {
    return Interpolate({64, 0.1}, {1024, 0.7}, static_cast<double>(columns));
  }
  const double price = std::log2(boolean.TicksPerConflict() / parity.TicksPerConflict());
  return Interpolate({1.25, 0.85}, {1.75, kLeastShare},
                     (boolean.Glue() + price / 2) / parity.Glue());
}

}  // namespace xnfkit::solver
