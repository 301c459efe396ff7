#include "solver/schedule/schedule.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "solver/schedule/shares.h"

namespace xnfkit::solver {
namespace {

constexpr Ticks kTurn = 1000;
constexpr double kNever = 1e18;

// Answers a call once it has had `needs` ticks in it.
struct MockSearcher final : Searcher {
  using Teller = std::function<Outlook(const MockSearcher&)>;

  explicit MockSearcher(double ticks_needed, Teller teller = nullptr)
      : needs(ticks_needed), tell(std::move(teller)) {}

  double left() const { return needs - static_cast<double>(ticks - call_start); }

  Outlook Assess() override { return tell ? tell(*this) : Outlook(); }
  SearchProgress progress() const override { return {.ticks = ticks}; }
  Outcome Search(Ticks budget) override {
    ++turns;
    ticks += static_cast<Ticks>(std::min(static_cast<double>(budget), left()));
    return left() <= 0 ? Outcome::kSatisfiable : Outcome::kUnknown;
  }
  void Assume(std::span<const Lineral> /*assumptions*/) override { call_start = ticks; }

  std::string_view name() const override { return "mock"; }
  Assignment Model() const override { return {}; }
  const FailedAssumptions& failed_assumptions() const override { return failed; }
  void AddClause(ClauseId /*id*/, ClauseView /*clause*/) override {}
  void Forget(std::span<const ClauseId> /*ids*/) override {}

  double needs;
  Teller tell;
  Ticks ticks = 0;
  Ticks call_start = 0;
  int turns = 0;
  FailedAssumptions failed;
};

Outlook Sure(const MockSearcher& searcher) {
  return {.least = searcher.left(), .likely = searcher.left()};
}

MockSearcher::Teller Always(Outlook outlook) {
  return [outlook](const MockSearcher& /*searcher*/) { return outlook; };
}

// The work of all.
double RunCalls(std::vector<Searcher*> searchers, int calls = 1) {
  Schedule schedule(searchers, kTurn);
  for (; calls > 0; --calls) {
    for (Searcher* searcher : searchers) searcher->Assume({});
    for (Outcome outcome = Outcome::kUnknown; outcome == Outcome::kUnknown;) {
      const Schedule::Turn turn = schedule.Next();
      outcome = turn.searcher.Search(turn.budget);
    }
    schedule.NoteAnswer();
  }
  return static_cast<double>(schedule.ticks());
}

TEST(Shares, OneThatOutdoesCountersCutsOnlyThoseWhoNeedThemAndCannotKnow) {
  const std::vector<Outlook> outlooks = {{.knows_limits = true, .outdoes_counters = true},
                                         {.knows_limits = true},
                                         {.least = kTurn, .likely = kTurn},
                                         {}};
  const std::vector<double> shares = DivideWork(outlooks, kTurn);
  EXPECT_EQ(shares[1], shares[0]);
  EXPECT_EQ(shares[2], shares[0]);
  EXPECT_EQ(shares[3], kLeastWeight * shares[0]);
}

TEST(Schedule, DividesEvenlyBetweenThoseWhoCannotKnow) {
  MockSearcher slow(kNever);
  MockSearcher quick(1e7);
  EXPECT_NEAR(RunCalls({&slow, &quick}) / quick.needs, 2, 0.05);
}

TEST(Schedule, FollowsThePriorsAndPassesOverOneWhoWantsNoTurn) {
  MockSearcher idle(1, Always({.prior = 0}));
  MockSearcher long_shot(kNever, Always({.prior = Outlook::kLongShot}));
  MockSearcher general(1e7);
  RunCalls({&idle, &long_shot, &general});
  EXPECT_EQ(idle.turns, 0);
  EXPECT_NEAR(static_cast<double>(long_shot.ticks) / general.needs, Outlook::kLongShot, 0.01);
}

TEST(Schedule, LosesAtMostAFixedFactorWhicheverOfASureAndAnOpenSearchIsQuicker) {
  for (double open_needs = 1e5; open_needs < 1e9; open_needs = std::floor(1.7 * open_needs)) {
    MockSearcher open(open_needs);
    MockSearcher sure(1e7, Sure);
    EXPECT_LT(RunCalls({&open, &sure}) / std::min(open.needs, sure.needs), 2.1) << open_needs;
  }
}

TEST(Schedule, SpendsNextToNothingOnASurePriceThatIsOutOfReach) {
  MockSearcher open(1e7);
  MockSearcher sure(1e15, Sure);
  EXPECT_LT(RunCalls({&open, &sure}) / open.needs, 1.001);
}

TEST(Schedule, FavoursAPromiseOverOneWhoKnowsThatItIsFar) {
  MockSearcher far(kNever, Always({.least = 1e15}));
  MockSearcher sure(1e7, Sure);
  EXPECT_LT(RunCalls({&far, &sure}) / sure.needs, 1.2);
}

TEST(Schedule, KeepsAFloorUnderOneWhoseEstimateOrWhoseRivalsPromiseIsWrong) {
  MockSearcher modest(1e6, Always({.least = 1e15, .likely = 1e17}));
  MockSearcher open(kNever);
  EXPECT_LT(RunCalls({&open, &modest}) / modest.needs, 1.1 / kLeastWeight);

  MockSearcher boaster(kNever, Always({.least = 1, .likely = 2}));
  MockSearcher honest(1e6);
  EXPECT_LT(RunCalls({&boaster, &honest}) / honest.needs, 1.1 / kLeastWeight);
}

TEST(Schedule, TakesNothingFromAnOpenSearchForAPromiseBeyondTheHorizon) {
  const std::vector<Outlook> outlooks = {{.least = 1e30}, {.least = 1e11, .likely = 1e12}};
  EXPECT_GT(DivideWork(outlooks, 1e6)[0], 0.95);
}

TEST(Schedule, LetsASearcherSaveUpForItsSetup) {
  const auto turns_beside = [](double other_needs) {
    MockSearcher dear(kNever, Always({.setup = 1'000'000}));
    MockSearcher other(other_needs);
    RunCalls({&dear, &other});
    return dear.turns;
  };
  EXPECT_EQ(turns_beside(1e6), 0);
  EXPECT_GT(turns_beside(4e6), 0);
}

TEST(Schedule, LearnsWhoAnswersManyCallsSoonest) {
  for (const bool is_quick_first : {false, true}) {
    MockSearcher slow(900);
    MockSearcher quick(50);
    std::vector<Searcher*> searchers = {&slow, &quick};
    if (is_quick_first) std::swap(searchers[0], searchers[1]);
    EXPECT_LT(RunCalls(searchers, 10'000) / (10'000 * quick.needs), 1.2);
    EXPECT_GT(slow.turns, 5);
  }
}

TEST(Schedule, StopsTrustingThePriceOfEarlierCallsInALongOne) {
  MockSearcher first(100);
  MockSearcher second(kNever);
  first.tell = [&](const MockSearcher& /*self*/) {
    if (first.turns > 200 && first.call_start == first.ticks) {
      first.needs = kNever;
      second.needs = 1e7;
    }
    return Outlook();
  };
  EXPECT_LT(RunCalls({&first, &second}, 202) / 1e7, 2.2);
}

TEST(Schedule, DoesNotHoldOneDearAnswerAgainstItsFinder) {
  MockSearcher loser(kNever);
  MockSearcher winner(1e7);
  winner.tell = [&winner](const MockSearcher& /*self*/) {
    if (winner.call_start > 0) winner.needs = 1e5;
    return Outlook();
  };
  EXPECT_LT(RunCalls({&loser, &winner}, 21) / (1e7 + 20 * 1e5), 2.1);
}

TEST(Schedule, KeepsAFloorUnderOneWhoSeesNoEndAtAll) {
  const std::vector<Outlook> outlooks = {{.least = Outlook::kCannotKnow},
                                         {.least = 1, .likely = 1}};
  EXPECT_GT(DivideWork(outlooks, 1e6)[0], 0.9 * kLeastWeight);
}

TEST(Schedule, LetsOneWhoKnowsLimitsWorkWhileTheOtherSavesUpForCounters) {
  MockSearcher engine(kNever);
  MockSearcher branching(kNever, Always({.knows_limits = true}));
  Schedule schedule(std::vector<Searcher*>{&engine, &branching}, kTurn);
  while (engine.turns == 0) {
    const Schedule::Turn turn = schedule.Next(/*counters=*/1'000'000);
    turn.searcher.Search(turn.budget);
  }
  EXPECT_NEAR(static_cast<double>(branching.ticks), 1e6, 1e5);
}

TEST(Schedule, GivesAFavouriteTheTurnIfItWantsOne) {
  MockSearcher first(kNever);
  MockSearcher unlikely(kNever, Always({.prior = Outlook::kLongShot}));
  MockSearcher idle(kNever, Always({.prior = 0}));
  Schedule schedule(std::vector<Searcher*>{&first, &unlikely, &idle}, kTurn);
  EXPECT_EQ(&schedule.Next(0, &unlikely).searcher, &unlikely);
  EXPECT_EQ(&schedule.Next(0, &idle).searcher, &first);
}

TEST(Schedule, LengthensTheTurnsAsACallGoesOn) {
  MockSearcher only(1e7);
  RunCalls({&only});
  EXPECT_LT(only.turns, only.needs / kTurn / 20);
}

}  // namespace
}  // namespace xnfkit::solver
