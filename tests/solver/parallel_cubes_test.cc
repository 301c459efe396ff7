#include "tests/solver/parallel_fixture.h"

namespace xnfkit::solver {
namespace {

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

// Cubes 1, 3 and 2 are one series, and 4 was not begun.
TEST_F(Cubes, InSeriesOfVersionTwoStillOpenAndMerge) {
  formula_ = testing::SourcePath("tests/data/proofs/dense_k3_n12.xnf");
  fs::copy(testing::SourcePath("tests/data/cubes-version2"), folder_, fs::copy_options::recursive);
  EXPECT_THAT(Expect(0, {"xnf-cubes", "status", folder_}), HasSubstr("3 refuted, 1 missing"));
  EXPECT_THAT(Expect(0, {"xnf-cubes", "status", folder_, "--check", "pieces"}),
              HasSubstr("3 refuted, 1 missing"));
  Solve(4, 4);
  ExpectMerged();
}

TEST_F(Cubes, ShareAProcessInAnyOrderAndUnderEitherEngine) {
  for (const char* engine : {"--engine=parity", "--engine=boolean"}) {
    fs::remove_all(folder_);
    Prepare(13, 85);
    Split(16);
    EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", folder_, "9,2-4", "16", "2", engine}),
                AllOf(HasSubstr("cube 16: refuted after"), Not(HasSubstr("before"))));
    EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", folder_, "1-16", engine}),
                HasSubstr("cube 9: refuted before"));
    ExpectMerged();
  }
  for (const char* list : {"4-2", "1,,2", "1-", "x"}) {
    EXPECT_THAT(Expect(1, {"xnf-cubes", "solve", folder_, list}), HasSubstr("not the number"));
  }
}

TEST_F(Cubes, ThatLeanOnABadPieceAreOpenAgain) {
  Prepare(16, 100);
  Split(8);
  Expect(0, {"xnf-cubes", "solve", folder_, "5,1,7,2"});
  Expect(0, {"xnf-cubes", "solve", folder_, "3,4,6,8"});
  FlipAByteOf(1);
  const ProcessResult status = RunTool({"xnf-cubes", "status", folder_, "--open"});
  EXPECT_EQ(status.output, "1\n2\n7\n");
  EXPECT_THAT(status.errors, HasSubstr("needs the piece of cube 7"));
  // Another solver's piece lacks the lemmas that they use.
  Solve(1, 1);
  EXPECT_EQ(RunTool({"xnf-cubes", "status", folder_, "--open"}).output, "2\n7\n");
  Expect(0, {"xnf-cubes", "solve", folder_, "1-8"});
  ExpectMerged();
}

TEST_F(Cubes, AfterOneThatTimesOutAreStillSolved) {
  PrepareModelBehindAHardCube();
  for (const char* checking : {"--check=merged", "--check=pieces"}) {
    fs::remove_all(folder_ + "/pieces");
    EXPECT_THAT(
        Expect(10, {"xnf-cubes", "solve", folder_, "1-2", "--conflict-limit=200", checking}),
        AllOf(HasSubstr("cube 1: timed out"), HasSubstr("cube 2: satisfiable")));
  }
}

TEST_F(Cubes, WithoutAGoodRecordStayOpen) {
  Prepare(16, 100);
  Split(8);
  const std::vector<std::string> solve = {"xnf-cubes", "solve", "--check=pieces", folder_, "1-8"};
  const std::vector<std::string> status = {"xnf-cubes", "status", "--check=pieces", folder_, "-v"};
  Expect(0, solve);
  EXPECT_TRUE(fs::is_empty(folder_ + "/pieces"));
  Expect(20, status);
  fs::remove(Record(1));
  fs::resize_file(Record(2), fs::file_size(Record(2)) - 5);
  fs::copy_file(Record(8), Record(3), fs::copy_options::overwrite_existing);
  EXPECT_THAT(Expect(0, status), AllOf(HasSubstr("cube 1: missing"), HasSubstr("cube 2: damaged"),
                                       HasSubstr("cube 3: foreign"), HasSubstr("5 refuted")));
  EXPECT_THAT(Expect(0, solve),
              AllOf(HasSubstr("cube 3: refuted after"), HasSubstr("cube 4: refuted before")));
  Expect(20, status);
}

TEST_F(Cubes, ThatAreCheckedMayKeepTheirPieces) {
  Prepare(14, 95);
  Split(4);
  Expect(0, {"xnf-cubes", "solve", "--check=pieces", "--keep-pieces", folder_, "4,1-3"});
  ExpectMerged();
  fs::remove(Record(2));
  EXPECT_THAT(Expect(0, {"xnf-cubes", "status", "--check=pieces", folder_}),
              HasSubstr("1 unchecked"));
  EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", "--check=pieces", folder_, "2"}),
              HasSubstr("checked now"));
  Expect(20, {"xnf-cubes", "status", "--check=pieces", folder_});
}

TEST_F(Cubes, WhoseStoredPieceIsWrongGetNoRecordFromIt) {
  PrepareModelBehindAHardCube();
  const Clause claim = testing::ParseClause("61");
  FormulaFingerprint fingerprint = testing::ParseFormula(ReadFile(formula_)).summary.fingerprint;
  fingerprint.Add(claim);
  fs::create_directory(folder_ + "/pieces");
  const auto piece = Output::Open(Piece(2), {.compress = true}).value();
  MakeProofWriter(*piece, ProofFormat::kTrace, fingerprint)->Add(401, claim, {});
  ASSERT_TRUE(piece->Close().ok());
  EXPECT_THAT(Expect(10, {"xnf-cubes", "solve", "--check=pieces", folder_, "2"}),
              HasSubstr("did not confirm cube 2"));
  EXPECT_FALSE(fs::exists(Record(2)));
}

}  // namespace
}  // namespace xnfkit::solver
