// The kernel and its shortcuts, below the level of files.
#include "checker/check/kernel/kernel.h"

#include <gtest/gtest.h>
#include <malloc.h>

#include <algorithm>
#include <bitset>

#include "checker/check/kernel/shortcuts/batch.h"
#include "common/text.h"
#include "tests/checker/check/specimens.h"
#include "tests/support/sanitizers.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using check::Effect;

TEST(Kernel, RefusesAKindOfStepThatItHasNoRuleFor) {
  const Formula formula = ParseFormula("p cnf 1 1\n1 0\n");
  for (const ProofFormat format : {ProofFormat::kLrat, ProofFormat::kTrace}) {
    check::Kernel kernel(formula, format, /*strict=*/false);
    ProofStep step;
    step.kind = static_cast<ProofStep::Kind>(2);
    step.id = 2;
    const std::optional<check::Fault> fault = kernel.Apply(step);
    ASSERT_TRUE(fault);
    EXPECT_EQ(fault->cause, check::Cause::kUnknownKind);
    EXPECT_FALSE(kernel.refuted());
  }
}

TEST(Kernel, IsNotFreedIfTheProcessEnds) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers have their own allocator";
  constexpr size_t kClauses = 20'000;
  Files files = {Concat("p cnf 2 ", kClauses, "\n"), Concat(kClauses + 1, " 1 2 0 1 0\n")};
  for (size_t i = 0; i < kClauses; ++i) files.formula += "1 2 0\n";
  const auto bytes_left = [&](bool ends_process) {
    const auto before = static_cast<int64_t>(mallinfo2().uordblks);
    EXPECT_EQ(CheckFiles(files, {.format = {}, .ends_process = ends_process})->outcome,
              check::Outcome::kNoEmptyClause);
    return static_cast<int64_t>(mallinfo2().uordblks) - before;
  };
  EXPECT_LT(bytes_left(false), int64_t{8 * kClauses});
  EXPECT_GT(bytes_left(true), int64_t{8 * kClauses});
}

constexpr size_t kColumns = 700;
// The last bit is the constant.
using Bits = std::bitset<kColumns + 1>;

check::Row RowOf(const Bits& bits) {
  check::RowSum sum;
  sum.Widen(kColumns);
  for (uint32_t index = 0; index < kColumns; ++index) {
    if (bits[index]) sum.Add(check::Block::Of(check::Column{index}));
  }
  check::Row row{.blocks = {}, .constant = bits[kColumns]};
  sum.Take(row.blocks);
  return row;
}

// Textbook elimination.
class Span {
 public:
  Bits Reduce(Bits bits) const {
    for (size_t index = 0; index <= kColumns; ++index) {
      if (bits[index]) bits ^= rows_[index];
    }
    return bits;
  }
  void Add(const Bits& bits) {
    const Bits reduced = Reduce(bits);
    if (reduced.none()) return;
    size_t first = 0;
    while (!reduced[first]) ++first;
    rows_[first] = reduced;
    ++rank_;
  }
  bool is_contradictory() const { return rows_[kColumns].any(); }
  size_t rank() const { return rank_; }

 private:
  std::vector<Bits> rows_ = std::vector<Bits>(kColumns + 1);
  size_t rank_ = 0;
};

// Equations that a hidden assignment satisfies; if `spoiled`, all but one.
std::vector<Bits> RandomSystem(size_t count, size_t width, bool spoiled, Random& random) {
  Bits hidden;
  for (size_t index = 0; index < kColumns; ++index) hidden[index] = random() % 2 == 0;
  std::vector<Bits> system(count);
  for (Bits& bits : system) {
    for (size_t term = 0; term < width; ++term) bits.flip(random() % kColumns);
    bits[kColumns] = (bits & hidden).count() % 2 == 1;
  }
  if (spoiled) system[random() % count].flip(kColumns);
  return system;
}

TEST(Batch, AssumesExactlyWhatTheRowsImply) {
  check::SparsePathCounts paths;
  size_t contradictory = 0;
  constexpr size_t kSystems = 48;
  for (size_t seed = 0; seed < kSystems; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<Bits> system =
        RandomSystem(550 + random() % 200, 2 + seed % 4, seed / 4 % 2 == 1, random);
    const check::SparseTuning tuning = {.large_batch = seed / 8 % 3 == 0 ? SIZE_MAX : 0,
                                        .dense_bits_per_entry = seed / 8 % 3 == 1 ? 16U : 1000U,
                                        .counts = &paths};
    Span span;
    std::vector<check::Row> rows;
    for (const Bits& bits : system) {
      span.Add(bits);
      rows.push_back(RowOf(bits));
    }
    check::Substitution substitution;
    substitution.Widen(kColumns);
    const std::vector<Effect> effects = check::Batch::AssumeAll(rows, substitution, tuning);
    ASSERT_EQ(std::ranges::count(effects, Effect::kFalsified) > 0, span.is_contradictory());
    contradictory += span.is_contradictory();
    if (span.is_contradictory()) continue;
    ASSERT_TRUE(substitution.IsConsistent());
    ASSERT_EQ(substitution.rank(), span.rank());
    ASSERT_EQ(std::ranges::count(effects, Effect::kUnit), span.rank());
    // With the same rank, the spans are equal if one holds the other.
    for (const check::Row& row : rows) ASSERT_EQ(substitution.Assume(row), Effect::kSatisfied);
  }
  EXPECT_GT(contradictory, kSystems / 8);
  EXPECT_GT(paths.sparse_rounds, kSystems);
  EXPECT_GT(paths.dense_batches, kSystems / 4);
}

// With the shortest rows first, the time for such a system grows with about the cube of its size.
TEST(Batch, ALargeRandomSystemGoesThroughRoundsToADenseRest) {
  constexpr Variable kCount = 20'000;
  Random random(1);
  Formula formula;
  formula.summary.max_variable = kCount;
  formula.summary.plain_cnf = false;
  for (Variable i = 0; i < kCount; ++i) {
    Lineral lineral{{}, random() % 2 == 0};
    for (int term = 0; term < 3; ++term) lineral.variables.push_back(1 + random() % kCount);
    NormalizeVariables(lineral.variables);
    Clause clause;
    clause.Add(lineral);
    formula.clauses.Add(clause);
  }
  check::SparsePathCounts paths;
  check::Kernel kernel(formula, ProofFormat::kTrace, /*strict=*/true, {.counts = &paths});
  ProofStep empty;
  empty.id = kCount + 1;
  EXPECT_FALSE(kernel.Apply(empty));
  EXPECT_TRUE(kernel.refuted());
  EXPECT_GT(paths.sparse_rounds, 10);
  EXPECT_EQ(paths.dense_batches, 1);
}

}  // namespace
}  // namespace xnfkit::testing
