#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "solver/search/parity/kernel.h"
#include "solver/search/parity/simd.h"
#include "tests/solver/formulas.h"
#include "tests/solver/reference.h"
#include "tests/support/support.h"

namespace xnfkit::solver::parity {
namespace {

using reference::Equation;
using reference::Equations;
using reference::kFalse;
using reference::NegationOf;
using reference::Span;
using ::testing::ElementsAre;
using xnfkit::testing::ParseClause;

enum class Variant { kWord32, kWord64, kMatrix, kMatrixWithCollisions };

class KernelTest : public ::testing::TestWithParam<std::tuple<Variant, SimdTarget>> {
 protected:
  void SetUp() override {
    options_.simd = std::get<SimdTarget>(GetParam());
    if (UsableTarget(options_.simd) != options_.simd) {
      GTEST_SKIP() << "this processor lacks " << NameOf(options_.simd);
    }
    options_.minimize = false;
    options_.compact = false;
    if (variant() == Variant::kMatrixWithCollisions) options_.hash_bits = 4;
  }

  Variant variant() const { return std::get<Variant>(GetParam()); }

  // The most columns that the variant is tried with.
  uint32_t Capacity() const {
    return variant() == Variant::kWord32 ? 31 : variant() == Variant::kWord64 ? 63 : 130;
  }

  void Start(const std::vector<std::string>& clauses = {}) {
    kernel_ =
        (Capacity() <= kMaxWordColumns ? MakeWordKernel : MakeMatrixKernel)(options_, Capacity());
    negations_.clear();
    for (const std::string& text : clauses) Add(ParseClause(text));
  }

  ClauseRef NextRef() const { return ClauseRef(negations_.size()); }

  void Add(ClauseView clause) {
    kernel_->Add(NextRef(), clause);
    negations_.push_back(NegationOf(clause));
  }

  ClauseRef Decide(const std::string& lineral) {
    kernel_->OpenLevel();
    kernel_->Assume(*ParseClause(lineral).begin());
    return kernel_->Propagate();
  }

  Truth Evaluate(const std::string& lineral) {
    return kernel_->Evaluate(*ParseClause(lineral).begin());
  }

  std::vector<reference::Step> CopyTrail() const {
    std::vector<reference::Step> steps;
    const Trail& trail = kernel_->trail();
    for (uint32_t position = 0; position < trail.size(); ++position) {
      const ClauseRef reason = trail.ReasonOf(position);
      steps.push_back({NegationOf(kernel_->EquationAt(position)) ^ kFalse, trail.LevelOf(position),
                       reason == kNoClause ? Equations() : negations_[reason.value()]});
    }
    return steps;
  }

  // Every unit follows from its reason, and nothing else follows.
  void ExpectPropagatedAsInThePaper(ClauseRef conflict) {
    EXPECT_TRUE(kernel_->IsConsistent());
    Span units({});
    for (const reference::Step& step : CopyTrail()) {
      const Equation reduced = units.Reduce(step.unit);
      ASSERT_TRUE(reduced.any() && reduced != kFalse);
      ASSERT_TRUE(step.reason.empty() || reference::Propagate(units, step.reason) == reduced);
      units.Add(step.unit);
    }
    if (conflict != kNoClause) {
      ASSERT_EQ(reference::Propagate(units, negations_[conflict.value()]), kFalse);
      return;
    }
    for (ClauseRef ref(0); ref < NextRef(); ++ref) {
      if (kernel_->blocks().SlotOf(ref) == kNoSlot) continue;
      const Equation forced = reference::Propagate(units, negations_[ref.value()]);
      ASSERT_NE(forced, kFalse);
      // A collision may hide a unit.
      ASSERT_TRUE(forced.none() || variant() == Variant::kMatrixWithCollisions);
    }
  }

  // The lemma's negation and its antecedents must propagate to a conflict.
  void ExpectReplays(const Lemma& lemma, const Equations& negation) {
    Span units(negation);
    for (ClauseRef antecedent : lemma.antecedents) {
      const Equation forced = reference::Propagate(units, negations_[antecedent.value()]);
      if (forced == kFalse) return;
      ASSERT_TRUE(forced.any());
      units.Add(forced);
    }
    FAIL() << "no conflict";
  }

  // False once the clauses are refuted.
  bool LearnAndCompare(ClauseRef conflict, bool keep) {
    Lemma lemma;
    kernel_->Analyze(conflict, lemma);
    if (lemma.rank == 0) return false;
    const Equations negation = NegationOf(kernel_->LemmaClause());
    const std::vector<reference::Step> trail = CopyTrail();
    EXPECT_EQ(lemma.rank, Span(negation).rank());
    EXPECT_EQ(lemma.backjump_level, reference::AssertingLevel(trail, negation));
    ExpectReplays(lemma, negation);
    const Span expected(reference::Learn(trail, negations_[conflict.value()]));
    for (const Equation& row : negation) EXPECT_TRUE(expected.Contains(row));
    EXPECT_TRUE(options_.minimize || lemma.rank == expected.rank());

    kernel_->Assert(lemma, NextRef(), keep && lemma.rank > 1);
    negations_.push_back(negation);
    return true;
  }

  // Near the threshold, on a few columns that include the last.
  void AddRandomClauses(Random& random) {
    std::vector<Variable> columns = {Capacity()};
    for (int i = 0; i < 13; ++i) columns.push_back(1 + random.Below(Capacity()));
    const uint32_t width = 2 + random.Below(2);
    for (uint32_t count = width == 2 ? 28 : 62; count > 0; --count) {
      Clause clause;
      for (uint32_t i = 0; i < width; ++i) {
        Lineral lineral = RandomLineral(random, columns.size(), 3);
        for (Variable& variable : lineral.variables) variable = columns[variable - 1];
        NormalizeVariables(lineral.variables);
        clause.Add(lineral);
      }
      Add(clause);
    }
  }

  Options options_;
  std::unique_ptr<Kernel> kernel_;
  // By ClauseRef.
  std::vector<Equations> negations_;
};

// From x = 0 and y = 0, the clause [x + y + z = 1] or [z = 1] gives z = 1.
TEST_P(KernelTest, PropagatesThePapersExample) {
  options_.hash_bits = 32;
  Start({"1+2+3 3"});
  ASSERT_EQ(Decide("-1"), kNoClause);
  EXPECT_EQ(Evaluate("3"), Truth::kOpen);
  ASSERT_EQ(Decide("-2"), kNoClause);
  EXPECT_EQ(Evaluate("3"), Truth::kTrue);
  EXPECT_EQ(Evaluate("1+2+3"), Truth::kTrue);
  kernel_->Backtrack(1);
  EXPECT_EQ(Evaluate("3"), Truth::kOpen);
}

// The appendix, with a to e as 1 to 5.
TEST_P(KernelTest, LearnsTheClauseOfThePapersExtendedExample) {
  options_.hash_bits = 32;
  Start({"1+2+5 -2+3+4+5", "2+4 4+5", "-2+5 -3+4"});
  ASSERT_EQ(Decide("-2+3"), kNoClause);
  EXPECT_EQ(kernel_->trail().size(), 1);
  ASSERT_EQ(Decide("1+2+4"), ClauseRef(2));
  EXPECT_EQ(Evaluate("-4+5"), Truth::kTrue);
  EXPECT_EQ(Evaluate("3+5"), Truth::kTrue);

  Lemma lemma;
  kernel_->Analyze(ClauseRef(2), lemma);
  EXPECT_THAT(lemma.antecedents, ElementsAre(ClauseRef(1), ClauseRef(2)));
  EXPECT_EQ(lemma.backjump_level, 1);
  const Span expected(NegationOf(ParseClause("4+5 2+3")));
  EXPECT_TRUE(Span(NegationOf(kernel_->LemmaClause())) == expected);
  EXPECT_TRUE(Span(reference::Learn(CopyTrail(), negations_[2])) == expected);

  kernel_->Assert(lemma, ClauseRef(3), true);
  EXPECT_EQ(Evaluate("4+5"), Truth::kTrue);
}

TEST_P(KernelTest, AgreesWithAlgorithmsTwoAndThree) {
  size_t conflicts = 0;
  for (uint64_t seed = 0; seed < 12 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    options_.minimize = seed % 3 == 0;
    Start();
    AddRandomClauses(random);
    for (int step = 0; step < 40 && !HasFailure(); ++step) {
      const ClauseRef conflict = kernel_->Propagate();
      ExpectPropagatedAsInThePaper(conflict);
      if (conflict == kNoClause) {
        if (!kernel_->Decide(random.Flip() ? DecisionOrder::kScore : DecisionOrder::kCsids, random))
          break;
      } else {
        if (!LearnAndCompare(conflict, random.Flip())) break;
        ++conflicts;
      }
    }
  }
  EXPECT_GT(conflicts, 30);
}

TEST_P(KernelTest, ReadsAClauseBackAndReusesItsSlot) {
  options_.hash_bits = 32;
  Start({"1+2 3", "-1 2+4 5"});
  ASSERT_EQ(Decide("1+4"), kNoClause);
  EXPECT_TRUE(Span(NegationOf(kernel_->Read(ClauseRef(1)))) == Span(negations_[1]));

  const Slot slot = kernel_->blocks().SlotOf(ClauseRef(0));
  kernel_->Remove(std::vector<ClauseRef>{ClauseRef(0)});
  Add(ParseClause("-1+4 6"));
  EXPECT_EQ(kernel_->blocks().SlotOf(ClauseRef(2)), slot);
  ASSERT_EQ(Decide("-1+2"), kNoClause);
  EXPECT_EQ(Evaluate("3"), Truth::kOpen);
  EXPECT_EQ(Evaluate("6"), Truth::kTrue);
}

INSTANTIATE_TEST_SUITE_P(
    AllKernels, KernelTest,
    ::testing::Combine(::testing::Values(Variant::kWord32, Variant::kWord64, Variant::kMatrix,
                                         Variant::kMatrixWithCollisions),
                       ::testing::Values(SimdTarget::kAvx512, SimdTarget::kAvx2,
                                         SimdTarget::kPortable)));

}  // namespace
}  // namespace xnfkit::solver::parity
