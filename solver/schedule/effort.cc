#include "solver/schedule/effort.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

namespace xnfkit::solver {
namespace {

// Unless they say otherwise, the constants here were fitted on the benchmark's generated families:
// random XNF, ciphers, Tseitin formulas, random 3-SAT and miters.
constexpr double kTellingConflicts = 16;
// No engine is ever shut out: the averages can mislead, and can change.
constexpr double kLeastShare = 0.025;

struct Point {
  double ratio;
  double share;
};

// CSIDS's share: before any average, before its own, and by its glue over that of scored decisions.
constexpr double kFirstCsidsShare = 0.25;
constexpr double kTrialCsidsShare = 0.1;
constexpr Point kCsidsWins{.ratio = 0.35, .share = 0.9};
constexpr Point kCsidsLoses{.ratio = 0.65, .share = kLeastShare};

// The Boolean engine's share: by the number of columns at first, and then by its glue over that of
// the parity engine.
constexpr Point kFewColumns{.ratio = 64, .share = 0.1};
constexpr Point kManyColumns{.ratio = 1024, .share = 0.7};
constexpr Point kBooleanWins{.ratio = 1.25, .share = 0.85};
constexpr Point kBooleanLoses{.ratio = 1.75, .share = kLeastShare};
constexpr double kGluePerDoubledPrice = 0.5;
// These two were fitted on Grain and on circuits under long XORs, where a conflict of the parity
// engine costs up to a hundred of the other's. Beyond so many doublings, each counts in full.
constexpr double kDiscountedDoublings = 3;
constexpr Point kBooleanWinsClearly{.ratio = 0.9, .share = 0.95};

// The next six were fitted on the public formulas. Glue flatters the parity engine on circuits, and
// it won on none in which under 3 % of the literals stand in sums. So its share is bounded by
// theirs, except in a formula so small that scored decisions pay as a look-ahead.
constexpr Point kFewSums{.ratio = 0.03, .share = kLeastShare};
constexpr Point kManySums{.ratio = 0.09, .share = 1};
constexpr Point kSmallFormula{.ratio = 256, .share = 1};
constexpr Point kLargeFormula{.ratio = 512, .share = kLeastShare};
// A scored search is close to a tree, and a deep one will not be finished, whatever its glue.
constexpr double kDeepLevel = 20;
constexpr double kLevelsPerGlue = 3;
// Among many sums, a shallow one gains in turn, by up to so many levels. Fitted on the distances of
// codes, where the glues are close and the scored search is three times as fast.
constexpr double kDeepLevelAmongSums = 23;
constexpr double kMaxShallowness = 6;

// The last bit of std::log2 depends on the C library and the processor, and would steer the run.
// This sums the series of artanh with operations that IEEE 754 fixes.
double ReproducibleLog2(double value) {
  constexpr int kLastPower = 33;
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  const double base = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int power = kLastPower; power > 0; power -= 2) sum = sum * base * base + 1.0 / power;
  return exponent + 2 * base * sum * std::numbers::log2e;
}

// Linear between the points, and constant outside.
double Interpolate(Point low, Point high, double ratio) {
  return std::lerp(low.share, high.share,
                   std::clamp((ratio - low.ratio) / (high.ratio - low.ratio), 0.0, 1.0));
}

double ExcessDepth(const RecentWork& scored, const MatrixSize& size) {
  return HasManySums(size) ? std::max(scored.Level() - kDeepLevelAmongSums, -kMaxShallowness)
                           : std::max(scored.Level() - kDeepLevel, 0.0);
}

}  // namespace

Ticks RecentWork::Update(const EngineProgress& now) {
  assert(now.ticks >= last_.ticks && now.conflicts >= last_.conflicts);
  const Ticks ticks = now.ticks - last_.ticks;
  const double old_part = static_cast<double>(last_.ticks + 1) / static_cast<double>(now.ticks + 1);
  const double kept = old_part * old_part;
  ticks_ = kept * ticks_ + static_cast<double>(ticks);
  conflicts_ = kept * conflicts_ + static_cast<double>(now.conflicts - last_.conflicts);
  glue_ = kept * glue_ + static_cast<double>(now.glue_sum - last_.glue_sum);
  level_ = kept * level_ + static_cast<double>(now.level_sum - last_.level_sum);
  last_ = now;
  return ticks;
}

bool RecentWork::IsTelling() const { return conflicts_ >= kTellingConflicts && glue_ > 0; }

bool HasManySums(const MatrixSize& size) { return size.sum_share >= kManySums.ratio; }

// CSIDS follows its own lemmas, so its glue is a little lower even where it loses. It wins where
// lemmas build on each other, as in Tseitin formulas, and there its glue is several times lower.
double CsidsShare(const RecentWork& scored, const RecentWork& csids) {
  if (!scored.IsTelling()) return kFirstCsidsShare;
  if (!csids.IsTelling()) return kTrialCsidsShare;
  return Interpolate(kCsidsWins, kCsidsLoses, csids.Glue() / scored.Glue());
}

// A lemma of glue g rules out about 2^-g of the search, so a conflict at half the price is worth
// up to one unit of glue. The Boolean engine keeps far more lemmas, which is worth another quarter.
double BooleanShare(const RecentWork& parity, DecisionOrder order, const RecentWork& boolean,
                    const MatrixSize& size) {
  const auto columns = static_cast<double>(size.columns);
  const double least = 1 - std::max(Interpolate(kFewSums, kManySums, size.sum_share),
                                    Interpolate(kSmallFormula, kLargeFormula, columns));
  if (!parity.IsTelling() || !boolean.IsTelling()) {
    return std::max(least, Interpolate(kFewColumns, kManyColumns, columns));
  }
  const double price = ReproducibleLog2(boolean.TicksPerConflict() / parity.TicksPerConflict());
  const double excess_depth = order == DecisionOrder::kScore ? ExcessDepth(parity, size) : 0;
  const double full_price = std::min(price + kDiscountedDoublings, 0.0);
  const double ratio = (boolean.Glue() + (price - full_price) * kGluePerDoubledPrice + full_price) /
                       (parity.Glue() + excess_depth / kLevelsPerGlue);
  return std::max(least, ratio < kBooleanWins.ratio
                             ? Interpolate(kBooleanWinsClearly, kBooleanWins, ratio)
                             : Interpolate(kBooleanWins, kBooleanLoses, ratio));
}

}  // namespace xnfkit::solver
