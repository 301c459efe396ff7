#include "solver/schedule/schedule.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "solver/schedule/shares.h"

namespace xnfkit::solver {
namespace {

// A call counts as having lasted so many first turns when it begins. Estimates of less than that
// are all alike, and each searcher can spend its share of it on its setup.
constexpr double kHeadStartInTurns = 12;
// Turns grow with the call, since each change of searcher empties the caches.
constexpr double kTurnsPerDoubling = 16;
constexpr double kMaxTurnGrowth = 100;
// A price is a mean over about so many answers.
constexpr double kAnswersInPrice = 8;
// It holds for the next call until the searcher has spent so many times as much on that.
constexpr double kPatienceInPrices = 8;

}  // namespace

Schedule::Schedule(std::span<Searcher* const> searchers, Ticks first_turn)
    : first_turn_(static_cast<double>(first_turn)) {
  for (Searcher* const searcher : searchers) accounts_.push_back({.searcher = searcher});
}

// What earlier calls have cost is one more estimate, for a searcher that has no sure one. A dear
// answer counts no more against it than the same work in vain would.
Outlook Schedule::WithExperience(Outlook outlook, const Account& account, double spent) {
  if (outlook.is_sure()) return outlook;
  if (account.price == 0 && outlook.is_open_ended())
    outlook.least = std::max(outlook.least, account.unanswered_ticks);
  if (account.price == 0 || account.call_ticks > kPatienceInPrices * account.price) return outlook;
  const double price = std::max(account.price, account.unanswered_ticks / kAnswersInPrice);
  outlook.least = std::min(price, kHorizon * spent);
  outlook.likely = price + 1;
  return outlook;
}

Schedule::Turn Schedule::Next(Ticks counters, const Searcher* favourite) {
  SettleLastTurn();
  const double head_start = kHeadStartInTurns * first_turn_;
  const double spent = head_start + call_ticks_;
  std::vector<Outlook> outlooks;
  outlooks.reserve(accounts_.size());
  for (const Account& account : accounts_)
    outlooks.push_back(WithExperience(account.searcher->Assess(), account, spent));
  const std::vector<double> shares = DivideWork(outlooks, spent);
  leader_ = std::ranges::max_element(shares) - shares.begin();
  assert(shares[leader_] > 0);

  // Credit for the coming turn is counted in, so that the largest share starts. A searcher saves up
  // for its setup, so a short call builds only the likely winner.
  double best_claim = -Outlook::kCannotKnow;
  for (size_t index = 0; index < accounts_.size(); ++index) {
    Account& account = accounts_[index];
    account.share = shares[index];
    if (account.share == 0) account.credit = 0;
    const Ticks setup = outlooks[index].setup + (outlooks[index].knows_limits ? 0 : counters);
    const double unpaid = std::max(static_cast<double>(setup) - account.share * head_start, 0.0);
    const double claim = account.searcher == favourite
                             ? Outlook::kCannotKnow
                             : account.credit + account.share * first_turn_ - unpaid;
    if (account.share == 0 || claim <= best_claim) continue;
    best_claim = claim;
    current_ = index;
  }
  is_settled_ = false;
  const double grown = std::min(call_ticks_ / kTurnsPerDoubling, first_turn_ * kMaxTurnGrowth);
  return {*accounts_[current_].searcher,
          static_cast<Ticks>(std::max(first_turn_, grown * shares[current_])),
          outlooks[current_].knows_limits};
}

void Schedule::SettleLastTurn() {
  if (std::exchange(is_settled_, true)) return;
  Account& last = accounts_[current_];
  const Ticks now = last.searcher->progress().ticks;
  // A turn counts for something even if the searcher counted nothing, or the others would starve.
  const auto ticks = static_cast<double>(now - std::exchange(last.settled_ticks, now) + 1);
  last.unanswered_ticks += ticks;
  last.call_ticks += ticks;
  call_ticks_ += ticks;
  for (Account& account : accounts_) account.credit += account.share * ticks;
  last.credit -= ticks;
}

void Schedule::NoteAnswer() {
  SettleLastTurn();
  Account& winner = accounts_[current_];
  const double ticks = std::exchange(winner.unanswered_ticks, 0);
  winner.price = winner.price == 0 ? ticks : std::lerp(winner.price, ticks, 1 / kAnswersInPrice);
  for (Account& account : accounts_) account.call_ticks = 0;
  call_ticks_ = 0;
}

Ticks Schedule::ticks() const {
  Ticks total = 0;
  for (const Account& account : accounts_) total += account.searcher->progress().ticks;
  return total;
}

}  // namespace xnfkit::solver
