#include <algorithm>
#include <filesystem>
#include <memory>
#include <new>
#include <string>
#include <vector>

#include "common/text.h"
#include "fuzz/generators/families.h"
#include "gmock/gmock.h"
#include "solver/core/cube_tree.h"
#include "solver/threads/proof_buffer.h"
#include "solver/threads/threads.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using testing::ParseClause;
using testing::ReadFile;
using testing::RunTool;
using testing::ScratchPath;
using testing::WriteScratchFile;
using Ids = std::vector<ClauseId>;

// Random 3-XNF, whose threshold is near 5.2 clauses for each variable.
std::shared_ptr<const ClauseList> Dense(Variable variables, uint64_t clauses, uint64_t seed = 1) {
  return std::make_shared<const ClauseList>(
      fuzz::Generate("dense", {{"variables", variables}, {"width", 3}, {"clauses", clauses}}, seed)
          ->clauses);
}

Limits Conflicts(uint64_t count) { return {.conflicts = count, .interrupted = nullptr}; }

ProcessResult RunCommand(std::vector<std::string> arguments) {
  return RunProcess({.arguments = std::move(arguments), .inherited_descriptors = {}}).value();
}

TEST(SharedProof, RenumbersEachSolversStepsAndKeepsWhatOthersNeed) {
  RecordedProof recorded(ProofFormat::kLrup);
  SharedProof proof(&recorded.writer(), 2);
  ProofBuffer first(proof, 1000);
  ProofBuffer second(proof, 1000);
  first.Add(3, ParseClause("1 2"), Ids{1});
  second.AddPacked(3, std::vector<PackedLineral>{0b1100}, Ids{2});
  second.Flush();
  first.Flush();
  second.Add(4, ParseClause("4 5"), Ids{3, first.SharedId(3) | kForeignClause});
  second.Delete(Ids{1, 3, 4 | kForeignClause});
  second.Add(5, {}, Ids{4});
  first.Add(4, ParseClause("6"), Ids{3});
  second.Flush();
  first.Flush();
  EXPECT_EQ(recorded.Finish(), "3 2+3 0 2 0\n4 1 2 0 1 0\n5 4 5 0 3 4 0\n3 0\n6 0 5 0\n");
}

TEST(CubeTree, SkipsTheSiblingOfACaseThatDidNotMatter) {
  std::vector<std::pair<std::string, Ids>> steps;
  CubeTree tree([&steps](ClauseView lemma, std::span<const ClauseId> hints) {
    steps.emplace_back(ToText(lemma), Ids(hints.begin(), hints.end()));
    return 100 + steps.size();
  });
  const auto [a, not_a] = tree.Split(CubeTree::kRoot, {{1, 2}, false});
  const auto [b, not_b] = tree.Split(a, {{3}, false});
  const auto [c, not_c] = tree.Split(b, {{4}, false});
  tree.Refute(c, {{0, 1}, 10});
  EXPECT_TRUE(tree.IsRefuted(not_c));
  EXPECT_FALSE(tree.IsRefuted(a));
  tree.Refute(not_b, {{0, 1}, 11});
  tree.Refute(not_a, {{0}, 12});
  EXPECT_TRUE(tree.IsRefuted(CubeTree::kRoot));
  EXPECT_EQ(steps, (decltype(steps){{"-1+2", {11, 10}}, {"", {}}}));
}

Options EagerOptions(Random& random) {
  Options options;
  options.seed = random.Next();
  options.engine = static_cast<EngineChoice>(random.Below(3));
  options.teamwork = random.Below(3) == 0 ? Teamwork::kPortfolio : Teamwork::kCubes;
  options.turn_ticks = options.solo_ticks = options.probe_ticks = 1 + random.Below(20000);
  options.exchange_ticks = 1 + random.Below(50000);
  options.proof_chunk_words = 1 + random.Below(500);
  return options;
}

TEST(Threads, GiveModelsAndProofsThatHold) {
  constexpr Variable kVariables = 11;
  Statistics total;
  int refuted = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto clauses = Dense(kVariables, 62, seed);
    RecordedProof proof(ProofFormat::kTrace);
    const auto result =
        SolveWithThreads(EagerOptions(random), clauses, 1 + seed % 4, &proof.writer(), {});
    ASSERT_TRUE(result.ok()) << result.status();
    total += result->statistics;
    if (result->outcome == Outcome::kUnsatisfiable) {
      ++refuted;
      proof.ExpectRefutes(*clauses, kVariables);
      continue;
    }
    ASSERT_EQ(result->outcome, Outcome::kSatisfiable);
    std::vector<bool> values(kVariables + 1);
    for (Variable variable : result->model) values[variable] = true;
    EXPECT_TRUE(IsTrue(*clauses, values));
  }
  EXPECT_TRUE(refuted > 10 && refuted < 50) << refuted;
  EXPECT_GT(total.cube_splits, 100);
  EXPECT_GT(total.clauses_from_other_threads, 0);
}

TEST(Threads, ShareOneConflictLimit) {
  const auto result =
      SolveWithThreads({.solo_ticks = 1}, Dense(50, 300), 4, nullptr, Conflicts(2000));
  ASSERT_TRUE(result.ok());
  EXPECT_EQ(result->outcome, Outcome::kUnknown);
  EXPECT_EQ(result->statistics.conflicts, 2000);
}

TEST(Threads, SimplifyEvenWithoutAConflictToSpend) {
  const auto clauses =
      std::make_shared<ClauseList>(testing::ParseFormula("p xnf 2 2\n1+2 0\n-1+2 0\n").clauses);
  EXPECT_EQ(SolveWithThreads({}, clauses, 2, nullptr, Conflicts(0))->outcome,
            Outcome::kUnsatisfiable);
}

TEST(Threads, StopWhenInterrupted) {
  int polls = 0;
  const Limits limits{.interrupted = [&polls] { return ++polls > 3; }};
  EXPECT_EQ(SolveWithThreads({.solo_ticks = 1}, Dense(50, 300), 3, nullptr, limits)->outcome,
            Outcome::kUnknown);
}

TEST(Threads, CarryAFailedAllocationToTheCaller) {
  struct FailingWriter : ProofWriter {
    void Add(ClauseId id, ClauseView, std::span<const ClauseId>) override {
      if (id > 3000) throw std::bad_alloc();
    }
    void Delete(std::span<const ClauseId>) override {}
  } writer;
  EXPECT_THROW(SolveWithThreads({.solo_ticks = 1}, Dense(50, 300), 3, &writer, {}).IgnoreError(),
               std::bad_alloc);
}

class Cubes : public ::testing::Test {
 protected:
  void Prepare(Variable variables, uint64_t clauses) {
    formula_ = WriteScratchFile(name_ + ".xnf", FormulaText(*Dense(variables, clauses), variables));
  }
  // Returns all that it printed.
  static std::string Expect(int exit_code, const std::vector<std::string>& arguments) {
    const ProcessResult result = RunTool(arguments);
    EXPECT_EQ(result.exit_code, exit_code) << result.output << result.errors;
    return result.output + result.errors;
  }
  void Split(int count) {
    Expect(0, {"xnf-cubes", "split", formula_, folder_, "--cubes", Concat(count), "--solo-ticks=1",
               "--probe-ticks=1000"});
  }
  void Solve(int first, int last) {
    for (int cube = first; cube <= last; ++cube) {
      Expect(0, {"xnf-cubes", "solve", folder_, Concat(cube)});
    }
  }
  void ExpectMerged() {
    EXPECT_THAT(Expect(20, {"xnf-cubes", "merge", folder_, proof_}), HasSubstr("s UNSATISFIABLE"));
    ExpectVerified(formula_, proof_);
  }
  std::string Piece(int cube) const { return Concat(folder_, "/pieces/", cube, ".piece"); }
  void Overwrite(const std::string& name, std::string_view content) const {
    WriteScratchFile(Concat(name_, " job/", name), content);
  }
  void FlipAByteOf(int cube) const {
    std::string bytes = ReadFile(Piece(cube));
    bytes[bytes.size() / 2] ^= 4;
    Overwrite(Concat("pieces/", cube, ".piece"), bytes);
  }

  const std::string name_ = ::testing::UnitTest::GetInstance()->current_test_info()->name();
  const std::string folder_ = ScratchPath(name_ + " job");
  const std::string proof_ = ScratchPath(name_ + ".trace");
  std::string formula_;
};

// Written by version 0.1.0, with two cubes refuted, one timed out and one not begun.
TEST_F(Cubes, OfAReleasedVersionStillOpenAndMerge) {
  formula_ = testing::SourcePath("tests/data/proofs/dense_k3_n12.xnf");
  fs::copy(testing::SourcePath("tests/data/cubes-version1"), folder_, fs::copy_options::recursive);
  EXPECT_THAT(Expect(0, {"xnf-cubes", "status", folder_}),
              HasSubstr("4 cubes, 2 refuted, 1 timed out, 1 missing"));
  Solve(3, 4);
  ExpectMerged();
}

TEST_F(Cubes, WarnOfAMisleadingProofNameAndEscapeTheirOwn) {
  Prepare(11, 75);
  Split(2);
  Solve(1, 2);
  EXPECT_THAT(Expect(20, {"xnf-cubes", "merge", folder_, ScratchPath("merged.lrat")}),
              HasSubstr("xnf-trim --to lrat"));
  const std::string hostile = ScratchPath("job\ns UNSATISFIABLE\n");
  const std::string printed =
      Expect(0, {"xnf-cubes", "split", formula_, hostile, "--solo-ticks=1"}) +
      Expect(1, {"xnf-cubes", "merge", hostile, proof_}) +
      Expect(1, {"xnf-cluster", hostile, folder_});
  EXPECT_THAT(printed, AllOf(HasSubstr("job\\ns UNSAT"), ::testing::Not(HasSubstr("\ns UNSAT"))));
}

TEST_F(Cubes, MergeIntoAProofThatCakeLprAccepts) {
  Prepare(11, 75);
  Split(4);
  Solve(1, 4);
  ExpectMerged();
  const std::string lrat = ScratchPath("merged.lrat");
  const std::string cnf = ScratchPath("merged.cnf");
  Expect(0, {"xnf-trim", formula_, proof_, lrat, "--to", "lrat", "--cnf", cnf});
  if (!FindOnPath("cake_lpr")) GTEST_SKIP() << "cake_lpr is not on PATH";
  EXPECT_THAT(RunCommand({"cake_lpr", cnf, lrat}).output, HasSubstr("s VERIFIED UNSAT"));
}

TEST_F(Cubes, NameEveryBadPieceAndGiveNoVerdict) {
  Prepare(16, 100);
  Split(8);
  Solve(2, 8);
  FlipAByteOf(2);
  fs::resize_file(Piece(3), fs::file_size(Piece(3)) - 1);
  fs::copy_file(Piece(8), Piece(4), fs::copy_options::overwrite_existing);
  Overwrite("pieces/5.piece", "s SATISFIABLE\nv 1 0\n");
  Overwrite("pieces/6.piece", "s UNSATISFIABLE\n");
  Overwrite("pieces/7.piece", "");
  EXPECT_THAT(Expect(1, {"xnf-cubes", "merge", folder_, proof_}),
              AllOf(HasSubstr("cube 1: missing"), HasSubstr("cube 2: damaged"),
                    HasSubstr("cube 3: damaged"), HasSubstr("cube 4: foreign"),
                    HasSubstr("cube 5: foreign"), HasSubstr("cube 6: damaged"),
                    HasSubstr("cube 7: damaged"), Not(HasSubstr("SATISFIABLE"))));
  EXPECT_FALSE(fs::exists(proof_));
  EXPECT_EQ(RunTool({"xnf-cubes", "status", folder_, "--open"}).output, "1\n2\n3\n4\n5\n6\n7\n");
  Solve(1, 7);
  EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", folder_, "8"}), HasSubstr("refuted before"));
  ExpectMerged();
}

TEST_F(Cubes, ThatTimeOutAreSplitFurther) {
  Prepare(21, 125);
  Split(2);
  Solve(1, 1);
  EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", folder_, "2", "--conflict-limit", "5"}),
              HasSubstr("timed out"));
  EXPECT_THAT(Expect(0, {"xnf-cubes", "refine", folder_, "1"}), HasSubstr("already refuted"));
  Expect(0, {"xnf-cubes", "refine", folder_, "--cubes", "3", "--solo-ticks=1"});
  EXPECT_EQ(RunTool({"xnf-cubes", "status", folder_, "--open"}).output, "2\n3\n4\n");
  Solve(2, 4);
  ExpectMerged();
}

TEST_F(Cubes, RefuseWhatWouldLoseWorkOrCases) {
  Prepare(16, 100);
  Split(4);
  const std::string other = WriteScratchFile("other.xnf", "p xnf 1 1\n1 0\n");
  EXPECT_THAT(Expect(1, {"xnf-cubes", "split", other, folder_}), HasSubstr("another formula"));
  EXPECT_THAT(Expect(1, {"xnf-cubes", "split", other, ScratchPath("")}), HasSubstr("not empty"));
  EXPECT_THAT(Expect(1, {"xnf-cubes", "solve", folder_, "5"}), HasSubstr("no cube 5"));
  EXPECT_THAT(Expect(1, {"xnf-cubes", "merge", folder_, Piece(1)}), HasSubstr("overwrite"));
  Overwrite("manifest.xnf", "p xnf 16 2\n1+2 3 0\n-1+2 0\n");
  EXPECT_THAT(Expect(1, {"xnf-cubes", "status", folder_}), HasSubstr("clause '1+2 -3'"));
  Overwrite("manifest.xnf", "p xnf 16 2\n1 0\n-2 0\n");
  EXPECT_THAT(Expect(1, {"xnf-cubes", "status", folder_}), HasSubstr("cube 2 does not branch"));
}

TEST_F(Cubes, OfOnesOwnMayBeContradictory) {
  Prepare(12, 85);
  Split(1);
  Overwrite("manifest.xnf", "p xnf 12 3\n1+2 1+2 0\n1+2 -1+2 0\n-1+2 0\n");
  Solve(1, 3);
  ExpectMerged();
}

class Driver : public Cubes {
 protected:
  void SetUp() override {
    if (!FindOnPath("parallel")) GTEST_SKIP() << "GNU Parallel is not on PATH";
  }

  // A copy of the driver beside an xnf-cubes that notes each cube it gets. The first time, it runs
  // cube 3 with the slow engine, and kills that in the middle of its proof.
  std::string DriverWithAnUnluckyWorker() const {
    const fs::path bin = ScratchPath("bin");
    fs::create_directory(bin);
    fs::copy_file(testing::ToolPath("xnf-cluster"), bin / "xnf-cluster");
    fs::create_symlink(testing::ToolPath("xnf-check"), bin / "xnf-check");
    fs::create_symlink(testing::ToolPath("xnf-cubes"), bin / "real");
    fs::permissions(WriteScratchFile("bin/xnf-cubes", R"(#!/usr/bin/env bash
bin=$(dirname "$0")
[[ $1 == solve ]] && echo "${*: -1}" >>"$bin/solved"
[[ $1 == solve && ${*: -1} == 3 && ! -e $bin/killed ]] || exec "$bin/real" "$@"
"$bin/real" "$@" --engine=boolean &
until compgen -G "${*: -2:1}/pieces/.xnfkit-$!-*" || ! kill -0 $!; do :; done >/dev/null
kill -KILL $! && touch "$bin/killed"
wait $!
)"),
                    fs::perms::owner_all);
    return bin / "xnf-cluster";
  }
};

TEST_F(Driver, RecoversFromAKilledWorkerAndADamagedPiece) {
  Prepare(21, 125);
  Split(4);
  const std::vector<std::string> run = {DriverWithAnUnluckyWorker(), formula_, folder_, "--",
                                        "-j1"};
  const ProcessResult first = RunCommand(run);
  EXPECT_EQ(first.exit_code, 0);
  EXPECT_THAT(first.output, HasSubstr("s UNKNOWN"));
  EXPECT_THAT(first.errors, HasSubstr("cube 3: missing"));
  FlipAByteOf(1);
  const ProcessResult second = RunCommand(run);
  EXPECT_EQ(second.exit_code, 20) << second.errors;
  EXPECT_THAT(second.errors, HasSubstr("cube 1: damaged"));
  EXPECT_EQ(ReadFile(ScratchPath("bin/solved")), "1\n2\n3\n4\n1\n3\n");
  ExpectVerified(formula_, folder_ + "/proof.trace");
}

TEST_F(Driver, RefinesUntilEveryCubeIsWithinTheLimit) {
  Prepare(18, 105);
  Split(1);
  EXPECT_THAT(Expect(20, {"xnf-cluster", "--conflict-limit", "1000", "--refine", "4",
                          "--solver-option=--solo-ticks=1", formula_, folder_}),
              HasSubstr("round 2"));
}

// The first cube is far too hard to finish.
TEST_F(Driver, EndsTheJobAtTheFirstModel) {
  const auto hard = Dense(60, 400);
  ClauseList clauses;
  for (size_t index = 0; index < hard->size(); ++index) {
    Clause clause((*hard)[index]);
    clause.AddLiteral(61, true);
    clauses.Add(clause);
  }
  formula_ = WriteScratchFile("switched.xnf", FormulaText(clauses, 61));
  fs::create_directory(folder_);
  Overwrite("formula.xnf", ReadFile(formula_));
  Overwrite("manifest.xnf", "p xnf 61 2\n-61 0\n61 0\n");
  EXPECT_THAT(Expect(10, {"xnf-cluster", formula_, folder_, "--", "-j2"}),
              AllOf(HasSubstr("s SATISFIABLE"), HasSubstr("-61")));
  EXPECT_FALSE(fs::exists(Piece(1)));
}

}  // namespace
}  // namespace xnfkit::solver
