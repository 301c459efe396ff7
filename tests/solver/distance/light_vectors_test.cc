// The searches for light observables and witnesses, on codes whose best ones are known.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "solver/distance/observables.h"
#include "solver/distance/side_search.h"

namespace xnfkit::distance {
namespace {

// With a qubit on each edge of a torus of this side.
Code ToricCode(uint32_t size) {
  const auto edge = [size](uint32_t direction, uint32_t row, uint32_t column) {
    return (direction * size + row % size) * size + column % size;
  };
  Code code{.kind = CodeKind::kCss};
  code.checks.columns = code.z_checks.columns = 2 * size * size;
  for (uint32_t row = size; row < 2 * size; ++row) {
    for (uint32_t column = size; column < 2 * size; ++column) {
      const uint32_t across = edge(0, row, column);
      const uint32_t down = edge(1, row, column);
      code.checks.rows.push_back(
          {across, down, edge(0, row, column - 1), edge(1, row - 1, column)});
      code.z_checks.rows.push_back(
          {across, down, edge(0, row + 1, column), edge(1, row, column + 1)});
      std::ranges::sort(code.checks.rows.back());
      std::ranges::sort(code.z_checks.rows.back());
    }
  }
  return code;
}

TEST(LightVectors, TheObservablesOfAToricCodeAreTwoStraightLoops) {
  const CodeSide side = SidesOf(ToricCode(5))->front();
  const SparseMatrix observables =
      ChooseObservables(*side.stabilizers, LogicalBasis(side), 1 << 22);
  std::set<uint32_t> columns;
  for (const SparseRow& row : observables.rows) {
    EXPECT_EQ(FirstOddRow(*side.stabilizers, row), nullptr);
    columns.insert(row.begin(), row.end());
  }
  EXPECT_EQ(observables.rows.size(), 2);
  EXPECT_EQ(columns.size(), 10);
}

TEST(LightVectors, TheKernelBasisIsWholeAndItsColumnsRise) {
  const SparseMatrix checks = ToricCode(9).checks;
  const SparseMatrix basis{.columns = checks.columns, .rows = KernelBasis(checks)};
  for (const SparseRow& vector : basis.rows) {
    EXPECT_EQ(FirstOddRow(checks, vector), nullptr);
    EXPECT_TRUE(std::ranges::is_sorted(vector));
  }
  EXPECT_EQ(basis.rows.size(), 9 * 9 + 1);
  EXPECT_EQ(ReducedRows(basis).rank(), basis.rows.size());
}

TEST(LightVectors, AShortestCycleIsFoundBeforeAnyDecoding) {
  const Code code = ToricCode(11);
  const CodeSide side = SidesOf(code)->back();
  EXPECT_EQ((*SideSearch::Create(code, side, 0))->witnesses().weight(), 11);
}

TEST(LightVectors, DecodingFindsAPlantedWordAndRefusesOtherVectors) {
  constexpr uint32_t kWidth = 120;
  const SparseRow planted = {3, 20, 41, 77, 90, 118};
  solver::Random random(1);
  Code code{.checks = {.columns = kWidth}};
  while (code.checks.rows.size() < 80) {
    BitRow row(kWidth);
    for (uint32_t column = 0; column < kWidth; ++column) {
      if (random.Flip()) row.Set(column);
    }
    if (!Dot(row, planted)) code.checks.rows.push_back(ToSparse(row));
  }
  const CodeSide side = SidesOf(code)->front();
  WitnessSearch search(side, *side.observables, 0);
  search.Run(10, planted.size());
  EXPECT_EQ(search.best(), planted);
  EXPECT_FALSE(search.Offer({}));
  EXPECT_FALSE(search.Offer({3, 20}));
}

}  // namespace
}  // namespace xnfkit::distance
