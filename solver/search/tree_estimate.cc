#include "solver/search/tree_estimate.h"

#include <algorithm>

namespace xnfkit::solver {
namespace {

// A first dive can go far deeper than the rest of the tree, so it is not held against the search.
constexpr Ticks kFirstDive = 50'000'000;
// Later estimates can still be this many times too high, and the higher of two is so by a factor of
// two as a rule.
constexpr double kOverestimate = 16;
constexpr double kUsualOverestimate = 2;
constexpr double kAgreeingPaces = 3;

}  // namespace

void TreeEstimate::Start(Ticks now) {
  levels_.assign(1, Level());
  closed_ = 0;
  start_ = older_ = newer_ = {.ticks = now};
}

void TreeEstimate::NoteConflict(uint32_t level, Ticks now) {
  Backtrack(level);
  while (levels_.size() <= level) levels_.push_back({.size = levels_.back().Open() / 2});
  closed_ += levels_.back().Open();
  levels_.back().closed = levels_.back().size;
  if (now - start_.ticks < 2 * (newer_.ticks - start_.ticks)) return;
  older_ = newer_;
  newer_ = {now, closed_};
}

void TreeEstimate::Backtrack(uint32_t level) {
  for (; levels_.size() > size_t{level} + 1; levels_.pop_back())
    levels_[levels_.size() - 2].closed += levels_.back().closed;
}

double TreeEstimate::TicksLeftAtPaceSince(Sample sample, Ticks now) const {
  if (closed_ <= sample.closed) return Outlook::kCannotKnow;
  return std::max(1 - closed_, 0.0) * static_cast<double>(now - sample.ticks) /
         (closed_ - sample.closed);
}

Outlook TreeEstimate::LowerBound(Ticks now) const {
  if (newer_.ticks == start_.ticks) return {};
  return {.least = std::min(TicksLeftAtPaceSince(start_, now), TicksLeftAtPaceSince(older_, now))};
}

// Units close half of the tree each, and a search that learns many seems forever about to end. So
// it counts on no less than it has taken.
Outlook TreeEstimate::Range(Ticks now) const {
  if (newer_.ticks == start_.ticks) return {};
  const Ticks taken = now - start_.ticks;
  const double slowest = std::max({TicksLeftAtPaceSince(start_, now),
                                   TicksLeftAtPaceSince(older_, now), static_cast<double>(taken)});
  return {.least = taken < kFirstDive ? 0 : LowerBound(now).least / kOverestimate,
          .likely = slowest / kUsualOverestimate};
}

std::optional<Forecast> TreeEstimate::forecast(Ticks now) const {
  const double whole = TicksLeftAtPaceSince(start_, now);
  const double recent = TicksLeftAtPaceSince(older_, now);
  if (older_.ticks == start_.ticks ||
      std::max(whole, recent) >= kAgreeingPaces * std::min(whole, recent))
    return std::nullopt;
  return Forecast{.share_done = closed_, .ticks_left = recent};
}

}  // namespace xnfkit::solver
