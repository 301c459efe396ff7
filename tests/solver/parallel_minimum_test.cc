// Cubes of WCNF.
#include <algorithm>
#include <optional>

#include "tests/solver/parallel_fixture.h"

namespace xnfkit::solver {
namespace {

class MinimisingCubes : public Cubes {
 protected:
  static constexpr Variable kVariables = 12;

  // Returns the least cost, by trying all assignments.
  std::optional<Weight> PrepareRandom(uint64_t seed, int hard_count, int soft_count = 30) {
    Random random(seed);
    Formula formula;
    formula.summary.variable_count = kVariables;
    for (int i = 0; i < hard_count; ++i)
      formula.clauses.Add(RandomClause(random, kVariables, 3, 4));
    Objective& objective = formula.objective.emplace();
    for (int i = 0; i < soft_count; ++i) {
      objective.clauses.Add(RandomClause(random, kVariables, 1 + random.Below(3), 3));
      objective.weights.push_back(random.Below(9));
    }
    formula_ = ScratchPath(name_ + ".wcnf");
    const auto output = Output::Open(formula_).value();
    WriteFormula(*output, formula);
    EXPECT_TRUE(output->Close().ok());
    fs::remove_all(folder_);
    return LeastCost(formula.clauses, objective);
  }

  static std::optional<Weight> LeastCost(const ClauseList& hard, const Objective& objective) {
    std::optional<Weight> least;
    std::vector<bool> values(kVariables + 1);
    for (uint32_t bits = 0; bits < 1U << kVariables; ++bits) {
      for (Variable bit = 0; bit < kVariables; ++bit) values[bit + 1] = ((bits >> bit) & 1) != 0;
      if (!IsTrue(hard, values)) continue;
      Weight cost = 0;
      for (size_t index = 0; index < objective.clauses.size(); ++index) {
        if (!IsTrue(objective.clauses[index], values)) cost += objective.weights[index];
      }
      least = std::min(cost, least.value_or(cost));
    }
    return least;
  }

  // Four cubes, and no model to start from.
  void SplitByHand() {
    fs::create_directories(folder_ + "/pieces");
    Overwrite("formula.xnf", ReadFile(formula_));
    Overwrite("manifest.xnf", "p xnf 3 4\n1 2+3 0\n1 -2+3 0\n-1 2 0\n-1 -2 0\n");
  }

  // The cubes' least costs are 7, 5, 2 and 3.
  void PrepareStairs() {
    formula_ = WriteScratchFile(name_ + ".wcnf", "h -3 0\n5 1 0\n2 1 2 0\n2 -1 2 0\n3 -1 -2 0\n");
    SplitByHand();
  }

  void SolveOpenCubes() {
    std::string open = RunTool({"xnf-cubes", "status", folder_, "--open"}).output;
    ASSERT_FALSE(open.empty());
    open.pop_back();
    std::ranges::replace(open, '\n', ',');
    Expect(0, {"xnf-cubes", "solve", folder_, open});
  }

  void ExpectCertified(const std::string& output, const std::string& proof, Weight cost) {
    EXPECT_THAT(output, HasSubstr(Concat("o ", cost, "\ns OPTIMUM FOUND\nv ")));
    EXPECT_THAT(Expect(0, {"xnf-check", "--strict", formula_, proof, "--model",
                           WriteScratchFile(name_ + ".out", output)}),
                HasSubstr(Concat("s VERIFIED OPTIMUM ", cost, "\n")));
  }

  void ExpectAnswer(std::optional<Weight> cost) {
    if (!cost) return ExpectMerged();
    const ProcessResult merge = RunTool({"xnf-cubes", "merge", folder_, proof_});
    EXPECT_EQ(merge.exit_code, 30) << merge.errors;
    ExpectCertified(merge.output, proof_, *cost);
  }

  void ExpectNoAnswer(const std::string& reason) {
    EXPECT_THAT(Expect(0, {"xnf-cubes", "status", folder_}), HasSubstr(reason));
    EXPECT_THAT(Expect(1, {"xnf-cubes", "merge", folder_, proof_}), Not(HasSubstr("OPTIMUM")));
  }
};

TEST_F(MinimisingCubes, AgreeWithBruteForce) {
  int without_model = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const std::optional<Weight> cost = PrepareRandom(seed, 4 * seed, seed % 5 == 1 ? 2 : 30);
    without_model += cost ? 0 : 1;
    if (seed % 3 == 0) {
      SplitByHand();
      Solve(2, 3);
    } else {
      Split(seed % 3 == 1 ? 6 : 1);
    }
    SolveOpenCubes();
    ExpectAnswer(cost);
  }
  EXPECT_GT(without_model, 0);
  EXPECT_LT(without_model, 12);
}

TEST_F(MinimisingCubes, StartFromTheModelOfTheSplit) {
  const Weight cost = PrepareRandom(1, 20).value();
  EXPECT_THAT(Expect(0, {"xnf-cubes", "split", formula_, folder_}),
              HasSubstr(Concat("found a model of cost ", cost, "\n")));
  ExpectNoAnswer(Concat("the best model costs ", cost));
  EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", folder_, "1"}), Not(HasSubstr("found a model")));
  ExpectAnswer(cost);
}

TEST_F(MinimisingCubes, GiveNoOptimumWhileOneIsOpen) {
  PrepareStairs();
  Solve(1, 2);
  Solve(4, 4);
  ExpectNoAnswer("3 refuted, 1 missing; the best model costs 3");
  Overwrite("pieces/3.piece", "s SATISFIABLE\nv 1 0\n");
  ExpectNoAnswer("settles no cube");
  Solve(3, 3);
  Expect(30, {"xnf-cubes", "status", folder_});
  ExpectAnswer(2);
  FlipAByteOf(2);
  ExpectNoAnswer("1 damaged");
  SolveOpenCubes();
  ExpectAnswer(2);
}

TEST_F(MinimisingCubes, ReopenWhenTheirModelIsLost) {
  PrepareStairs();
  Solve(1, 4);
  for (const auto& [model, fault] : {std::pair("v 1", "not a whole model"),
                                     {"v 1 3 0", "falsifies clause 1"},
                                     {"v 1 2 0", "a model that costs 3"}}) {
    Overwrite("models/2.model", Concat("s SATISFIABLE\n", model, "\n"));
    ExpectNoAnswer(fault);
    ExpectNoAnswer("2 refuted, 2 damaged");
  }
  SolveOpenCubes();
  ExpectAnswer(2);
  fs::remove_all(folder_ + "/models");
  ExpectNoAnswer("4 damaged");
  SolveOpenCubes();
  ExpectAnswer(2);
}

TEST_F(MinimisingCubes, AreRefinedAfterATimeOut) {
  const std::optional<Weight> cost = PrepareRandom(2, 10, 120);
  SplitByHand();
  Expect(0, {"xnf-cubes", "solve", folder_, "1-4", "--conflict-limit=3"});
  ExpectNoAnswer("timed out");
  Expect(0, {"xnf-cubes", "refine", folder_, "--cubes=3", "--solo-ticks=1", "--probe-ticks=1000"});
  SolveOpenCubes();
  ExpectAnswer(cost);
}

TEST_F(MinimisingCubes, SendTheirModelInABundle) {
  if (!FindOnPath("parallel")) GTEST_SKIP() << "GNU Parallel is not on PATH";
  PrepareStairs();
  Solve(1, 1);
  fs::create_directory(folder_ + "/.returned");
  Expect(0, {"xnf-cubes", "solve", folder_, "2-4", "--bundle", folder_ + "/.returned/1.bundle"});
  ExpectNoAnswer("3 missing; the best model costs 7");
  EXPECT_THAT(Expect(30, {"xnf-cluster", formula_, folder_}),
              AllOf(HasSubstr("o 2\n"), Not(HasSubstr("round 1"))));
}

TEST_F(MinimisingCubes, AreMinimisedByTheDriver) {
  if (!FindOnPath("parallel")) GTEST_SKIP() << "GNU Parallel is not on PATH";
  const bool can_verify = fs::exists(testing::ToolPath("xnf-verify"));
  for (const int hard_count : {10, 120}) {
    const std::optional<Weight> cost = PrepareRandom(3, hard_count, 80);
    ASSERT_EQ(cost.has_value(), hard_count == 10);
    SplitByHand();
    std::vector<std::string> command = {"xnf-cluster", formula_, folder_, "--check=merged"};
    if (can_verify) command.emplace_back("--verified");
    const ProcessResult result = RunTool(command);
    EXPECT_EQ(result.exit_code, cost ? 30 : 20) << result.errors;
    EXPECT_THAT(result.output, HasSubstr(can_verify ? "xnf-verify verified" : "check verified"));
    if (!cost) continue;
    ExpectCertified(result.output, folder_ + "/proof.trace", *cost);
    ExpectCertified(ReadFile(folder_ + "/answer.txt"), folder_ + "/proof.trace", *cost);
  }
}

TEST_F(MinimisingCubes, HaveNoRecords) {
  PrepareStairs();
  EXPECT_THAT(Expect(1, {"xnf-cubes", "solve", folder_, "1", "--check=pieces"}),
              HasSubstr("WCNF needs --check merged"));
  EXPECT_THAT(Expect(1, {"xnf-cubes", "status", folder_, "--verified"}),
              HasSubstr("WCNF needs --check merged"));
  if (!FindOnPath("parallel")) return;
  EXPECT_THAT(Expect(1, {"xnf-cluster", formula_, folder_ + "2", "--check=pieces"}),
              HasSubstr("WCNF needs --check merged"));
  EXPECT_FALSE(fs::exists(folder_ + "2"));
}

}  // namespace
}  // namespace xnfkit::solver
