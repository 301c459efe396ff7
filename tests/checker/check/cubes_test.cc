// The records of cubes, against brute force and as a process.
#include <filesystem>

#include "checker/check/cubes/check_cubes.h"
#include "checker/check/cubes/record.h"
#include "tests/checker/check/claims.h"

namespace xnfkit::testing {
namespace {

namespace fs = std::filesystem;

std::string NewFolder(const std::string& name) {
  fs::remove_all(ScratchPath(name));
  return ScratchPath(name);
}

// The negated leaves of a random decision tree.
std::vector<Words> RandomManifest(Random& random) {
  std::vector<Words> leaves(1);
  for (size_t splits = random() % 6; splits > 0; --splits) {
    const size_t index = random() % leaves.size();
    leaves[index].push_back(RandomLineral(5, false, random));
    leaves.push_back(leaves[index]);
    leaves.back().back() ^= 1;
  }
  return leaves;
}

void MutateManifest(std::vector<Words>& manifest, Random& random) {
  const size_t index = random() % manifest.size();
  Words& cube = manifest[index];
  const uint64_t choice = cube.empty() ? 0 : random() % 4;
  if (choice == 0) cube.push_back(RandomLineral(5, false, random));
  if (choice == 1) cube[random() % cube.size()] ^= 1 << random() % 6;
  if (choice == 2) cube.pop_back();
  if (choice == 3) manifest.erase(manifest.begin() + static_cast<ptrdiff_t>(index));
}

TEST(Cubes, OnlyRefutedCubesGetRecordsAndOnlyCoversAreVerified) {
  size_t refuted = 0;
  size_t gaps = 0;
  for (size_t seed = 0; seed < CaseCount(600); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Embedding embedding = random() % 2 == 0 ? Embedding::kAsIs : Embedding::kSpread;
    Specimen specimen{ProofFormat::kTrace, RandomClauses(5, false, random), {}};
    while (seed % 2 == 0 && Satisfiable(specimen.formula)) {
      specimen.formula.push_back(RandomClauses(5, false, random)[0]);
    }
    std::vector<Words> manifest = RandomManifest(random);
    const bool is_tree = random() % 2 == 0;
    if (!is_tree) MutateManifest(manifest, random);
    if (manifest.empty()) continue;
    ProveGoals(specimen, manifest, 5, random);
    const bool is_intact = specimen.proof.empty() || random() % 2 == 0;
    if (!is_intact) Mutate(specimen, random);

    const Files files = Write(specimen, embedding);
    const std::string cubes = XnfText(manifest, embedding, kMaxVariable);
    const check::CubeOptions options = {.records = NewFolder("random-records")};
    check::Statistics statistics;
    const check::Report job =
        check::CheckCubes(*Input::FromBytes("formula", files.formula),
                          *Input::FromBytes("proof", files.proof),
                          *Input::FromBytes("manifest", cubes), options, {}, statistics)
            .value();
    for (size_t i = 0; i < manifest.size(); ++i) {
      const bool has_model = (ModelsOf(specimen.formula) & Falsifying(manifest[i])).any();
      const bool has_record = fs::exists(check::RecordPath(options.records, i + 1));
      ASSERT_FALSE(has_model && has_record);
      ASSERT_TRUE(has_model || has_record || !is_intact) << job.message;
    }
    const check::Report last =
        check::CheckRecords(*Input::FromBytes("formula", files.formula),
                            *Input::FromBytes("manifest", cubes), options, {}, statistics)
            .value();
    ASSERT_EQ(last.count, job.count);
    ASSERT_FALSE(last.verified() && Satisfiable(manifest));
    ASSERT_TRUE(last.verified() || !is_tree || !job.verified()) << last.message;
    refuted += last.verified();
    gaps += job.verified() && Satisfiable(manifest);
  }
  EXPECT_GT(refuted, 80);
  EXPECT_GT(gaps, 40);
}

class StoredCubes : public ::testing::Test {
 protected:
  ProcessResult Check(std::vector<std::string> options, std::string_view input = {}) {
    options.insert(options.begin(),
                   {"xnf-check", "-q", formula_, "--cubes", manifest_, "--records", records_});
    return RunTool(options, input);
  }

  // The stored folder is half done, and the other pieces lie beside the stored records.
  std::string Piece(size_t number) const {
    return Concat(number <= 2 ? folder_ + "/pieces" : SourcePath("tests/data/records-version1"),
                  "/", number, ".piece");
  }

  void CheckPieces(const std::vector<std::string>& options) {
    for (size_t number = 1; number <= count_; ++number) {
      std::vector<std::string> arguments = {"-", "--only", Concat(number)};
      arguments.insert(arguments.end(), options.begin(), options.end());
      const ProcessResult result = Check(arguments, ReadFile(Piece(number)));
      ASSERT_EQ(result.output, "s VERIFIED 1 CUBES\n") << result.errors;
    }
  }

  const std::string folder_ = SourcePath("tests/data/cubes-version1");
  std::string formula_ = folder_ + "/formula.xnf";
  std::string manifest_ = folder_ + "/manifest.xnf";
  std::string records_ = NewFolder("records");
  const size_t count_ = ParseFormula(ReadFile(manifest_)).clauses.size();
};

TEST_F(StoredCubes, RecordsOfTheFirstVersionStayReadable) {
  records_ = SourcePath("tests/data/records-version1");
  EXPECT_EQ(Check({}).output, "s VERIFIED UNSAT\n");
}

TEST_F(StoredCubes, MissingDamagedAndForeignRecordsLeaveTheirCubesOpen) {
  ASSERT_GE(count_, 3);
  CheckPieces({});
  EXPECT_EQ(Check({}).output, "s VERIFIED UNSAT\n");

  const std::string record = ReadFile(records_ + "/1.record");
  for (size_t i = 0; i <= record.size(); ++i) {
    std::string changed = record;
    if (i < record.size()) changed[i] ^= 1;
    if (i == record.size()) changed += "\n";
    EXPECT_FALSE(check::ReadRecord(WriteScratchFile("changed.record", changed))) << i;
  }
  WriteScratchFile("records/2.record", record.substr(0, record.size() - 1));
  fs::rename(records_ + "/1.record", records_ + "/3.record");
  const ProcessResult result = Check({});
  EXPECT_EQ(result.output, "o 1 missing\no 2 damaged\no 3 foreign\ns NOT VERIFIED\n");
  ExpectRejected(result, "no good record for 3 of");

  CheckPieces({});
  const std::string text = ReadFile(formula_);
  formula_ = WriteScratchFile("same.xnf", "c another comment\n" + text + "\n");
  EXPECT_EQ(Check({}).output, "s VERIFIED UNSAT\n");
  formula_ = WriteScratchFile("other.xnf", text + "1 -1 0\n");
  EXPECT_THAT(Check({}).output, ::testing::StartsWith("o 1 foreign\no 2 foreign\n"));
}

TEST_F(StoredCubes, APieceRecordsOnlyItsOwnCube) {
  const ProcessResult result = Check({Piece(2), "--only", "1-2"});
  EXPECT_EQ(result.output, "o 1\ns NOT VERIFIED\n");
  ExpectRejected(result, "leaves cubes open");
  EXPECT_FALSE(fs::exists(records_ + "/1.record"));
  EXPECT_TRUE(fs::exists(records_ + "/2.record"));
}

TEST_F(StoredCubes, CubesThatLeaveAGapAreNoRefutation) {
  formula_ = WriteScratchFile("gap.xnf", "p xnf 2 2\n1 0\n2 0\n");
  manifest_ = WriteScratchFile("gap-cubes.xnf", "p xnf 2 2\n1 0\n-1 2 0\n");
  EXPECT_EQ(Check({"-"}, "3 1 0 1 0\n4 2 0 2 0\n").output, "s VERIFIED 2 CUBES\n");
  ExpectRejected(Check({}), "none has the clause '-1 -2'");
  manifest_ = WriteScratchFile("no-cubes.xnf", "p xnf 2 0\n");
  ExpectRejected(Check({}), "there are no cubes");
}

TEST_F(StoredCubes, WhatWasRefutedBeforeAProofBreaksOffIsKept) {
  formula_ = WriteScratchFile("cut.xnf", "p xnf 2 2\n1 0\n2 0\n");
  manifest_ = WriteScratchFile("cut-cubes.xnf", "p xnf 2 2\n1 0\n-1 2 0\n");
  EXPECT_EQ(Check({"-"}, "3 1 0 1 0\n4 2 0").output, "o 2\ns NOT VERIFIED\n");
  EXPECT_EQ(Check({}).output, "o 2 missing\ns NOT VERIFIED\n");
}

TEST_F(StoredCubes, BadArgumentsGiveNoVerdict) {
  ExpectRefused(Check({Piece(1), "--only", "0"}), "no cube 0");
  ExpectRefused(Check({Piece(1), "--only", "1-99999999999"}), "no cube 99999999999");
  ExpectRefused(Check({Piece(1), "--only", "3-2"}), "3,7-9");
  ExpectRefused(Check({"--only", "1"}), "--only needs");
  ExpectRefused(Check({"--assume", "1"}), "does not go with");
  ExpectRefused(RunTool({"xnf-check", formula_, "--cubes", manifest_}), "needs --records");
  ExpectRefused(RunTool({"xnf-check", formula_, Piece(1), "--verified"}), "need --cubes");
  records_ = "/dev/null/records";
  ExpectRefused(Check({Piece(1)}), "cannot create");
}

TEST_F(StoredCubes, VerifiedCountsOnlyTheRecordsOfTheVerifier) {
  if (!fs::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  CheckPieces({});
  EXPECT_THAT(Check({"--verified"}).output, ::testing::StartsWith("o 1 unverified\n"));
  CheckPieces({"--verified"});
  EXPECT_THAT(ReadFile(records_ + "/1.record"), HasSubstr("\nchecker xnf-verify "));
  EXPECT_EQ(Check({"--verified"}).output, "s VERIFIED UNSAT\n");
  EXPECT_EQ(Check({}).output, "s VERIFIED UNSAT\n");
}

TEST_F(StoredCubes, TheVerifierTakesSeveralCubesOfOneTrace) {
  if (!fs::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  for (size_t seed = 0; seed < CaseCount(1000) / 50; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Specimen specimen{ProofFormat::kTrace, RandomClauses(5, false, random), {}};
    const std::vector<Words> manifest = RandomManifest(random);
    while (seed % 2 == 0 && Satisfiable(specimen.formula)) {
      specimen.formula.push_back(RandomClauses(5, false, random)[0]);
    }
    ProveGoals(specimen, manifest, 5, random);
    const Files files = Write(specimen, Embedding::kAsIs);
    formula_ = WriteScratchFile("batch.xnf", files.formula);
    manifest_ = WriteScratchFile("batch-cubes.xnf", XnfText(manifest, Embedding::kAsIs, 5));
    records_ = NewFolder("batch-records");
    const ProcessResult verified = Check({"-", "--verified"}, files.proof);
    EXPECT_EQ(Check({"--verified"}).exit_code, Satisfiable(specimen.formula) ? 1 : 0);
    EXPECT_EQ(verified.output, Check({"-"}, files.proof).output) << verified.errors;
  }
}

TEST_F(StoredCubes, AVerifierThatDisagreesLeavesNoRecord) {
  const fs::path bin = NewFolder("cube-tools");
  fs::create_directories(bin);
  fs::copy_file(ToolPath("xnf-check"), bin / "xnf-check");
  fs::create_symlink(ToolPath("xnf-trim"), bin / "xnf-trim");
  for (const char* script : {"echo s NOT VERIFIED; exit 1", "exit 0", "exit 2"}) {
    fs::permissions(WriteScratchFile("cube-tools/xnf-verify", Concat("#!/bin/sh\n", script, "\n")),
                    fs::perms::owner_all);
    ProcessOptions command;
    command.arguments = {bin / "xnf-check", formula_, Piece(1), "--cubes", manifest_,
                         "--records",       records_, "--only", "1",       "--verified"};
    const ProcessResult result = RunProcess(command).value();
    EXPECT_NE(result.exit_code, 0) << script;
    EXPECT_THAT(result.errors, HasSubstr("xnf-verify does not agree")) << script;
    EXPECT_TRUE(fs::is_empty(records_)) << script;
  }
}

}  // namespace
}  // namespace xnfkit::testing
