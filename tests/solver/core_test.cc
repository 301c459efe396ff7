#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <set>
#include <vector>

#include "solver/core/atom_table.h"
#include "solver/core/echelon.h"
#include "solver/core/interruption.h"
#include "solver/core/luby.h"
#include "solver/core/union_find.h"
#include "solver/search/tree_estimate.h"

namespace xnfkit::solver {
namespace {

TEST(Luby, BeginsAsPublished) {
  std::vector<uint64_t> terms;
  for (uint64_t index = 1; index <= 15; ++index) terms.push_back(Luby(index));
  EXPECT_THAT(terms, ::testing::ElementsAre(1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8));
}

TEST(UnionFind, KeepsTheSignsOfLongChains) {
  constexpr uint32_t kCount = 50;
  UnionFind classes(kCount);
  for (Atom atom{1}; atom < kCount; ++atom)
    classes.Join(LiteralOf(atom), Not(classes.Find(LiteralOf(Atom{atom - 1}))));
  const Literal last = LiteralOf(Atom{kCount - 1});
  for (Atom atom{0}; atom < kCount; ++atom) {
    EXPECT_EQ(classes.Find(LiteralOf(atom)), NotIf(last, (kCount - 1 - atom) % 2 != 0));
    EXPECT_EQ(classes.Find(LiteralOf(atom, true)), Not(classes.Find(LiteralOf(atom))));
  }
}

TEST(AtomTable, GivesALineralAndItsNegationOneAtom) {
  AtomTable atoms(3);
  const Lineral sum{{1, 3}, true};
  EXPECT_EQ(atoms.Find(sum), std::nullopt);
  const Literal literal = atoms.Intern(sum);
  EXPECT_EQ(atoms.Intern(NegationOf(sum)), Not(literal));
  EXPECT_EQ(CopyOf(atoms.LineralOf(literal)), sum);
  EXPECT_EQ(atoms.Intern(Lineral{{2}}), LiteralOf(Atom{2}));
  EXPECT_EQ(atoms.Intern(Lineral{{}, true}), kTrueLiteral);
  EXPECT_EQ(atoms.size(), 5);
}

TEST(Echelon, FindsTheRankAndTellsWhichRowsCancel) {
  constexpr size_t kColumns = 70;
  constexpr size_t kRows = 10;
  Random random(1);
  for (int round = 0; round < 50; ++round) {
    Echelon<BitRow> echelon(kColumns);
    std::vector<BitRow> given;
    std::set<std::pair<uint64_t, uint64_t>> span = {{0, 0}};
    for (size_t index = 0; index < kRows; ++index) {
      BitRow row(kColumns + kRows);
      for (int count = 0; count < 2; ++count) row.Flip(random.Below(8) * 9);
      given.push_back(row);
      for (const auto& [low, high] : std::set(span))
        span.emplace(low ^ row.words()[0], high ^ row.words()[1]);
      row.Set(kColumns + index);
      if (echelon.Insert(row)) continue;
      BitRow sum(kColumns + kRows);
      for (size_t bit = row.NextBit(); bit != BitRow::kNoBit; bit = row.NextBit(bit + 1))
        sum ^= given.at(bit - kColumns);
      EXPECT_EQ(sum.Weight(), 0);
    }
    EXPECT_EQ(size_t{1} << echelon.rank(), span.size());
    echelon.MakeReduced();
    for (BitRow& row : given) {
      echelon.Reduce(row);
      EXPECT_GE(row.NextBit(), kColumns);
    }
  }
}

TEST(Interruption, TellsASpentBudgetFromARequestToStop) {
  Context context{Options()};
  int polls = 0;
  context.interrupted = [&polls] { return ++polls > 1; };
  Interruption budgeted(context, 1000);
  EXPECT_FALSE(budgeted.After(900));
  EXPECT_TRUE(budgeted.After(200));
  EXPECT_FALSE(budgeted.happened());
  Interruption open(context);
  EXPECT_FALSE(open.After(1'000'000));
  EXPECT_TRUE(open.After(1'000'000));
  EXPECT_TRUE(open.happened() && open.After(0));
  EXPECT_EQ(polls, 2);
}

// The leaves of a full tree from left to right, each for ten ticks.
TEST(TreeEstimate, ForetellsTheEndOfAnEvenTree) {
  constexpr uint32_t kDepth = 12;
  constexpr Ticks kTotal = 10 << kDepth;
  TreeEstimate estimate;
  EXPECT_EQ(estimate.Range(0).likely, Outlook::kCannotKnow);
  Ticks now = 0;
  for (uint32_t leaf = 0; leaf < 1000; ++leaf) {
    const uint32_t level = kDepth - std::popcount(leaf);
    estimate.NoteConflict(level, now += 10);
    estimate.Backtrack(level - 1);
  }
  const auto left = static_cast<double>(kTotal - now);
  EXPECT_DOUBLE_EQ(estimate.forecast(now).value().share_done, 1000.0 / (1 << kDepth));
  EXPECT_DOUBLE_EQ(estimate.forecast(now).value().ticks_left, left);
  EXPECT_LE(estimate.Range(now).least, left);
  EXPECT_NEAR(estimate.Range(now).likely, left, left / 2);
  EXPECT_EQ(estimate.LowerBound(now).likely, Outlook::kCannotKnow);
}

TEST(TreeEstimate, PromisesNothingAfterEarlyUnits) {
  TreeEstimate estimate;
  Ticks now = 0;
  for (int conflict = 0; conflict < 1000; ++conflict) {
    estimate.NoteConflict(conflict < 10 ? 1 : 40, now += 10);
    estimate.Backtrack(0);
  }
  EXPECT_GT(estimate.Range(now).likely, 1e6 * static_cast<double>(now));
  EXPECT_EQ(estimate.forecast(now), std::nullopt);
}

}  // namespace
}  // namespace xnfkit::solver
