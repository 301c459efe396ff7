// The installed interfaces, through the shared library.
#include <xnfkit/ipasir.h>
#include <xnfkit/solver.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <thread>

#include "tests/end_to_end/small_linerals.h"
#include "tests/end_to_end/tools.h"

namespace xnfkit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST(Library, IncrementalUseAgreesWithBruteForce) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::vector<unsigned> models(1 << kVariables);
    std::iota(models.begin(), models.end(), 0);
    Solver solver;
    solver.SetOption("engine", std::array{"auto", "parity", "boolean"}[seed % 3]);
    solver.SetLearnCallback(
        [&](const Linerals& clause) { EXPECT_EQ(Restrict(models, clause), models); });
    while (!models.empty()) {
      for (int i = 0; i < 3; ++i) {
        const Linerals clause = RandomLinerals(random, 2 + random() % 2);
        solver.AddClause(clause);
        models = Restrict(models, clause);
      }
      ExpectRightAnswer(solver, models, RandomLinerals(random, random() % 5));
    }
  }
}

TEST(Library, BracesMeanWhatTheManualSays) {
  Solver solver;
  solver.AddClause({1, -2});
  solver.AddClause({{1, 2}, 3});
  solver.AddClause({{1, 2, 2147483647}});
  ASSERT_EQ(solver.Solve({-3}), Result::kSatisfiable);
  EXPECT_TRUE(solver.Value(1));
  EXPECT_TRUE(solver.Value({1, 2}));
  EXPECT_TRUE(solver.Value(-2147483647));
  EXPECT_FALSE(solver.Value(77));
  ASSERT_EQ(solver.Solve({5, {1, 2}, 2147483647}), Result::kUnsatisfiable);
  EXPECT_THAT(solver.FailedAssumptions(), ElementsAre(1, 2));
  solver.AddClause({});
  ASSERT_EQ(solver.Solve({5}), Result::kUnsatisfiable);
  EXPECT_THAT(solver.FailedAssumptions(), IsEmpty());
}

TEST(Library, MisuseThrowsAndLeavesTheSolverUsable) {
  Solver solver;
  EXPECT_THROW(solver.AddClause({-1, 0}), Error);
  EXPECT_THROW(solver.AddClause({INT32_MIN}), Error);
  EXPECT_THROW(solver.AddFile(WriteScratchFile("bad.cnf", "p cnf 1 2\n-1 0\n1")), Error);
  EXPECT_THROW(solver.SetOption("no-such-option", "1"), Error);
  EXPECT_THROW(solver.SetTimeLimit(-1), Error);
  EXPECT_THROW(solver.Value(1), Error);
  EXPECT_THROW(solver.AttachProof(WriteScratchFile("other.cnf", kUnsatisfiable)), Error);
  EXPECT_EQ(solver.Solve({1}), Result::kSatisfiable);
  EXPECT_THROW(solver.FailedAssumptions(), Error);
  EXPECT_THROW(solver.SetOption("seed", "1"), Error);
  EXPECT_THROW(solver.AttachProof(ScratchPath("late.trace")), Error);
  solver.AddClause({-1});
  EXPECT_THROW(solver.Value(1), Error);
}

TEST(Library, LimitsAndInterruptionsEndOneCall) {
  Solver solver;
  EXPECT_EQ(solver.AddFile(WriteScratchFile("hard.cnf", HardFormula())), 1500);
  solver.SetConflictLimit(100);
  EXPECT_EQ(solver.Solve(), Result::kUnknown);
  EXPECT_EQ(solver.Solve(), Result::kUnknown);
  EXPECT_GE(solver.Statistics().at("conflicts"), 200U);
  solver.SetConflictLimit(std::nullopt);
  solver.SetTimeLimit(0.02);
  EXPECT_EQ(solver.Solve(), Result::kUnknown);
  solver.SetTimeLimit(std::nullopt);

  std::atomic<int> polls = 0;
  solver.SetStopCallback([&] { return ++polls < 0; });
  const std::jthread interrupter([&] {
    while (polls < 3) std::this_thread::yield();
    solver.Interrupt();
  });
  EXPECT_EQ(solver.Solve(), Result::kUnknown);
  EXPECT_EQ(solver.Solve({1, -1}), Result::kUnsatisfiable);
}

TEST(Library, ReportsProgressWithAnEstimateWhereTheSearchHasOne) {
  const std::string formula =
      RunTool({"xnf-fuzz", "generate", "dense", "--variables", "40", "--clauses", "220"}).output;
  for (const size_t threads : {1, 2}) {
    Solver solver;
    solver.SetThreads(threads);
    solver.AddFile(WriteScratchFile("dense.xnf", formula));
    std::vector<Solver::Progress> reports;
    solver.SetProgressCallback([&](const Solver::Progress& progress) {
      reports.push_back(progress);
      if (reports.size() >= 5 && (threads > 1 || progress.share_done)) solver.Interrupt();
    });
    EXPECT_EQ(solver.Solve(), Result::kUnknown);
    EXPECT_TRUE(std::ranges::is_sorted(reports, {}, &Solver::Progress::seconds));
    EXPECT_TRUE(std::ranges::is_sorted(reports, {}, &Solver::Progress::conflicts));
    EXPECT_GT(reports.back().conflicts, reports.front().conflicts);
    if (threads > 1) continue;
    EXPECT_LT(reports.back().share_done.value(), 0.5);
    EXPECT_GT(reports.back().seconds_left.value(), reports.back().seconds);
  }
}

TEST(Library, AProofCertifiesOnlyThatTheClausesAreUnsatisfiable) {
  const std::string trace = ScratchPath("library.trace");
  const std::string formula = ScratchPath("library.xnf");
  {
    Solver solver;
    solver.AddClause({1, 2});
    solver.AttachProof(trace, formula);
    EXPECT_EQ(solver.Solve({-1, -2}), Result::kUnsatisfiable);
    EXPECT_THROW(solver.AddClause({-1}), Error);
  }
  EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, trace})), "s NOT VERIFIED");

  Solver solver;
  solver.AttachProof(trace, formula);
  solver.AddFile(SourcePath("examples/pigeons.xnf"));
  EXPECT_EQ(solver.Solve({1, {2, 3}, {4, 50}}), Result::kUnsatisfiable);
  EXPECT_EQ(solver.Solve(), Result::kUnsatisfiable);
  EXPECT_EQ(VerdictOf(RunTool({"xnf-check", "--strict", formula, trace})), "s VERIFIED UNSAT");
}

TEST(Library, AProofThatCannotBeWrittenGivesNoAnswer) {
  Solver solver;
  solver.AddClause({});
  solver.AttachProof("/dev/full");
  EXPECT_THROW(solver.Solve(), Error);
  EXPECT_THROW(solver.Solve(), Error);
}

TEST(Library, AVectorIsAClauseAndInBracesAnXor) {
  const std::vector<int> literals = {1, 2, -3};
  std::array<Solver, 5> solvers;
  solvers[0].AddClause(literals);
  solvers[1].AddClause(std::array<int64_t, 3>{1, 2, -3});
  solvers[2].AddClause({literals});
  solvers[3].AddXor(literals);
  solvers[4].AddXor(literals, /*odd=*/false);
  const std::vector<int> two_true = {1, 2, 3};
  for (size_t index = 0; index < solvers.size(); ++index) {
    EXPECT_EQ(CountModels(solvers[index]), index < 2 ? 7U : 4U) << index;
    EXPECT_EQ(solvers[index].Solve(literals) == Result::kSatisfiable, index != 4) << index;
    EXPECT_EQ(solvers[index].Solve(two_true) == Result::kSatisfiable, index < 2 || index == 4);
  }
  EXPECT_THROW(solvers[0].AddClause(std::vector<int64_t>{int64_t{1} << 32 | 1}), Error);
  EXPECT_THROW(solvers[0].AddClause(std::vector<uint32_t>{0xffffffff}), Error);
  const std::array<int32_t, 4> unfinished = {-1, 0, 1, 2};
  EXPECT_THROW(solvers[0].AddClauses(unfinished.data(), unfinished.size()), Error);
  EXPECT_EQ(CountModels(solvers[0]), 7U);
}

TEST(Library, ABoundTakesNoneOfTheUsersVariables) {
  Solver solver;
  solver.AddAtMost({1, 2, 3, 4, 5, 6, 7}, 2);
  EXPECT_EQ(solver.VariableCount(), 7);
  EXPECT_EQ(CountModels(solver), 1U + 7 + 21);
  solver.AddClause({8, 9});
  EXPECT_EQ(CountModels(solver), 3U * 29);
  ASSERT_EQ(solver.Solve({1, 7, -8}), Result::kSatisfiable);
  EXPECT_THAT(solver.TrueVariables(), ElementsAre(1, 7, 9));
}

TEST(Library, FollowsABranchingOrderThatChanges) {
  Solver solver;
  solver.SetOption("engine", "parity");
  solver.AddClause({1, 2, 3});
  for (const int32_t last : {1, 3, 2}) {
    solver.SetBranchingOrder({last % 3 + 1, (last + 1) % 3 + 1, last});
    ASSERT_EQ(solver.Solve(), Result::kSatisfiable);
    EXPECT_THAT(solver.TrueVariables(), ElementsAre(last));
  }
  EXPECT_THROW(solver.SetBranchingOrder({-1}), Error);
}

// Pigeon i is there if the variable i is true.
void AddPigeon(Solver& solver, int pigeon, int holes) {
  const auto sits = [](int who, int hole) { return 100 * who + hole; };
  std::vector<int> somewhere = {-pigeon};
  for (int hole = 1; hole <= holes; ++hole) {
    somewhere.push_back(sits(pigeon, hole));
    for (int other = 1; other < pigeon; ++other)
      solver.AddClause({-sits(pigeon, hole), -sits(other, hole)});
  }
  solver.AddClause(somewhere);
}

TEST(Library, CertifiesCallsWithAssumptionsAndLateClauses) {
  constexpr int kHoles = 4;
  const std::string formula = ScratchPath("call.xnf");
  const std::string trace = ScratchPath("call.trace");
  for (const bool records : {false, true}) {
    for (const size_t threads : {1, 2}) {
      Solver solver;
      if (records) solver.RecordProof();
      solver.SetThreads(threads);
      std::vector<int> present;
      for (int pigeon = 1; pigeon <= kHoles + 2; ++pigeon) {
        AddPigeon(solver, pigeon, kHoles);
        present.push_back(pigeon);
        ASSERT_EQ(solver.Solve(present) == Result::kSatisfiable, pigeon <= kHoles);
        if (pigeon <= kHoles) {
          EXPECT_THROW(solver.WriteCertificate(formula, trace), Error);
          continue;
        }
        EXPECT_THROW(solver.WriteCertificate(trace, trace), Error);
        solver.WriteCertificate(formula, trace);
        EXPECT_EQ(VerdictOf(RunTool({"xnf-check", "--strict", formula, trace})),
                  "s VERIFIED UNSAT");
        EXPECT_EQ(RunTool({"xnf-trim", formula, trace, ScratchPath("call.lrup")}).exit_code, 0);
      }
    }
  }
}

TEST(Library, CertifiesAListOnceItIsComplete) {
  Solver solver;
  for (int pigeon = 1; pigeon <= 4; ++pigeon) AddPigeon(solver, pigeon, 2);
  Solver::ListOptions options;
  options.projection = {1, 2, 3, 4};
  options.assumptions = {{1, 2}};
  options.formula_path = ScratchPath("list.xnf");
  options.trace_path = ScratchPath("list.trace");
  EXPECT_THROW(solver.List(options), Error);
  options.list_path = ScratchPath("list");
  EXPECT_EQ(solver.List(options).Next(), Result::kSatisfiable);
  const Command check = {"xnf-check", options.formula_path, options.trace_path, "--solutions",
                         options.list_path};
  EXPECT_EQ(RunTool(check).exit_code, 2);
  EXPECT_EQ(CountModels(solver, options), 6U);
  EXPECT_EQ(VerdictOf(RunTool(check)), "s VERIFIED 6 SOLUTIONS");
  EXPECT_EQ(solver.Solve({1, 2}), Result::kSatisfiable);
}

TEST(Ipasir, ReportsLearnedClausesUpToTheLengthAskedFor) {
  constexpr size_t kLength = 30;
  void* solver = ipasir_init();
  const Formula formula = ParseFormula(HardFormula());
  for (size_t i = 0; i < formula.clauses.size(); ++i) {
    for (const LineralView lineral : formula.clauses[i]) {
      ipasir_add(solver, static_cast<int32_t>(lineral.variables[0]) * (lineral.negated ? -1 : 1));
    }
    ipasir_add(solver, 0);
  }
  std::vector<size_t> lengths;
  ipasir_set_learn(solver, &lengths, kLength, [](void* data, int32_t* clause) {
    size_t& length = static_cast<std::vector<size_t>*>(data)->emplace_back(0);
    while (clause[length] != 0) ++length;
  });
  ipasir_set_terminate(solver, &lengths, [](void* data) {
    return static_cast<std::vector<size_t>*>(data)->size() >= 20 ? 1 : 0;
  });
  EXPECT_EQ(ipasir_solve(solver), 0);
  EXPECT_THAT(std::ranges::max(lengths),
              ::testing::AllOf(::testing::Gt(2U), ::testing::Le(kLength)));
  ipasir_release(solver);
}

TEST(Library, ANameMeansOneVariableInAllSystems) {
  Solver solver;
  solver.AddPolynomials("[a*b + c, a]");
  solver.AddClause({4});
  EXPECT_EQ(solver.AddPolynomials("c p show d END\n[b + 1, d*b + c + 1]"), 3);
  solver.AddPolynomials("x0 + x6 + 1\nx6");
  solver.AddPolynomials("e, x(0)\ne + x0");
  EXPECT_THAT(solver.VariableNames(), ElementsAre("a", "b", "c", "", "d", "", "x6", "x0", "e"));
  ASSERT_EQ(solver.Solve({-6}), Result::kSatisfiable);
  EXPECT_THAT(solver.TrueVariables(), ElementsAre(2, 4, 5, 8, 9));
  EXPECT_THAT(solver.List().Projection(), ElementsAre(5));
}

TEST(Library, SystemsThatAgreeKeepTheirNumbers) {
  Solver solver;
  solver.AddClause({1, 6});
  solver.AddPolynomials("x1 + 1");
  solver.AddPolynomials("[x3 + k]");
  EXPECT_THAT(solver.VariableNames(), ElementsAre("x0", "x1", "x2", "x3", "k"));
  solver.AddPolynomials("p anf 2 1\nx 1 2 0");
  EXPECT_EQ(solver.Solve({1}), Result::kUnsatisfiable);
  EXPECT_THROW(solver.AddPolynomials("[X1 + k]"), Error);
  EXPECT_EQ(solver.VariableCount(), 6);
}

TEST(Library, WhatIsAmbiguousInOneSystemIsSoInTwo) {
  for (auto [first, second] :
       {std::pair("X1 + 1", "x1"), std::pair("x01 + 1", "X1"), std::pair("X1 + 1", "a, x1\nx1"),
        std::pair("x0*x1, x2", "x2 + 1")}) {
    for (int order = 0; order < 2; ++order, std::swap(first, second)) {
      Solver solver;
      solver.AddPolynomials(first);
      EXPECT_THROW(solver.AddPolynomials(second), Error) << first;
      EXPECT_EQ(solver.Solve(), Result::kSatisfiable) << first;
    }
  }
  Solver solver;
  for (const char* text : {"X2 + 1", "X1 + X2", "x0 + X1"}) solver.AddPolynomials(text);
  solver.AddPolynomials("X0", "bosphorus");
  EXPECT_EQ(solver.Solve(), Result::kUnsatisfiable);
}

TEST(Ipasir, AnUnfinishedClauseWaits) {
  void* solver = ipasir_init();
  for (const int32_t literal : {1, 0, -1}) ipasir_add(solver, literal);
  EXPECT_EQ(ipasir_solve(solver), 10);
  ipasir_add(solver, 0);
  EXPECT_EQ(ipasir_solve(solver), 20);
  ipasir_release(solver);
}

TEST(Ipasir, SolvesUnderAssumptions) {
  EXPECT_THAT(ipasir_signature(), ::testing::StartsWith("xnfkit "));
  void* solver = ipasir_init();
  for (const int32_t literal : {1, 2, 0, -1, 2, 0}) ipasir_add(solver, literal);
  ipasir_assume(solver, 3);
  ipasir_assume(solver, -2);
  EXPECT_EQ(ipasir_solve(solver), 20);
  EXPECT_EQ(ipasir_failed(solver, -2), 1);
  EXPECT_EQ(ipasir_failed(solver, 3), 0);
  EXPECT_EQ(ipasir_solve(solver), 10);
  EXPECT_EQ(ipasir_val(solver, 2), 2);
  EXPECT_EQ(ipasir_val(solver, -2), 2);
  ipasir_set_terminate(solver, nullptr, [](void* /*data*/) { return 1; });
  EXPECT_EQ(ipasir_solve(solver), 0);
  ipasir_set_terminate(solver, nullptr, nullptr);
  for (const int32_t literal : {-2, 0}) ipasir_add(solver, literal);
  EXPECT_EQ(ipasir_solve(solver), 20);
  ipasir_release(solver);
}

TEST(Ipasir, ReportsShortLearnedClauses) {
  constexpr int32_t kImplied = 20;
  void* solver = ipasir_init();
  const Formula formula = ParseFormula(HardFormula());
  for (size_t i = 0; i < formula.clauses.size(); ++i) {
    for (const LineralView lineral : formula.clauses[i]) {
      ipasir_add(solver, static_cast<int32_t>(lineral.variables[0]) * (lineral.negated ? -1 : 1));
    }
    ipasir_add(solver, 0);
  }
  for (int32_t unit = 1; unit <= kImplied; ++unit) {
    for (const int32_t literal : {unit, 2000 + unit, 0, unit, -2000 - unit, 0})
      ipasir_add(solver, literal);
  }
  struct Seen {
    std::vector<int32_t> units;
    int polls = 0;
  } seen;
  ipasir_set_learn(solver, &seen, 1, [](void* data, int32_t* clause) {
    EXPECT_EQ(clause[1], 0);
    static_cast<Seen*>(data)->units.push_back(clause[0]);
  });
  ipasir_set_terminate(solver, &seen, [](void* data) {
    Seen& so_far = *static_cast<Seen*>(data);
    return !so_far.units.empty() || ++so_far.polls > 10'000 ? 1 : 0;
  });
  EXPECT_EQ(ipasir_solve(solver), 0);
  EXPECT_THAT(seen.units,
              ::testing::Contains(::testing::AllOf(::testing::Ge(1), ::testing::Le(kImplied))));
  ipasir_release(solver);
}

}  // namespace
}  // namespace xnfkit::testing
