// xnf-check --distance as a program.
#include <sys/stat.h>

#include <filesystem>
#include <fstream>
#include <thread>

#include "absl/strings/str_replace.h"
#include "formats/proof_writer.h"
#include "tests/checker/check/claims.h"
#include "tests/checker/check/small_codes.h"

namespace xnfkit::testing {
namespace {

// Its x side has distance 3, and its z side 2.
Code UnevenCode() {
  return {.kind = CodeKind::kCss,
          .checks = {6, {{0, 1, 2, 3, 4, 5}}},
          .z_checks = {6, {{0, 1}, {1, 2}, {3, 4}, {4, 5}}}};
}

class DistanceCertificate : public ::testing::Test {
 protected:
  void SetUp() override {
    std::filesystem::remove_all(ScratchPath("certificate"));
    Certify(UnevenCode());
  }

  void Certify(const Code& code) {
    task_ = WriteCode(code, "certificate");
    sides_ = SidesOf(code).value();
    claims_.clear();
    for (const CodeSide& side : sides_) claims_.push_back(ExactClaim(side, QubitEncoding::kSums));
    Save();
  }

  void Save() {
    for (size_t i = 0; i < sides_.size(); ++i) WriteSide(task_.folder, sides_[i], claims_[i]);
  }

  std::string PathOf(const std::string& name) const { return task_.folder + "/" + name; }
  static void Replace(const std::string& name, std::string_view content) {
    WriteScratchFile("certificate/" + name, content);
  }

  ProcessResult Run(std::vector<std::string> options = {}, std::string_view input = {}) const {
    options.insert(options.begin(), task_.code.files.begin(), task_.code.files.end());
    options.insert(options.begin(), {"xnf-check", "-q", "--distance", task_.folder});
    if (task_.code.symplectic) options.emplace_back("--symplectic");
    return RunTool(options, input);
  }

  check::DistanceTask task_;
  std::vector<CodeSide> sides_;
  std::vector<Claim> claims_;
};

void ExpectDistance(const ProcessResult& result, const std::string& bounds) {
  EXPECT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_EQ(result.output, "s VERIFIED DISTANCE " + bounds + "\n");
}

TEST_F(DistanceCertificate, GivesTheLeastOfTheSidesThatAreAskedFor) {
  ExpectDistance(Run(), "2");
  ExpectDistance(Run({"--side", "x"}), "3");
  std::filesystem::remove(PathOf("x.claim"));
  ExpectDistance(Run({"--side", "z"}), "2");
  ExpectRejected(Run(), "x.claim: the certificate lacks this file");
}

TEST_F(DistanceCertificate, MayLeaveAGap) {
  claims_[0].lower = 1;
  claims_[0].proof = "";
  Save();
  const std::string statistics = ScratchPath("distance.json");
  ExpectDistance(Run({"--stats-json", statistics}), "BETWEEN 1 2");
  EXPECT_THAT(absl::StrReplaceAll(ReadFile(statistics), {{" ", ""}, {"\n", ""}}),
              HasSubstr(R"("lower":1,"upper":2,"sides":{"x":{"lower":1,"upper":3},)"
                        R"("z":{"lower":2,"upper":2}})"));
}

TEST_F(DistanceCertificate, NeedsALogicalOperatorAsItsWitness) {
  const auto with = [&](SparseRow witness, SparseRow separator) {
    claims_[0].witness = std::move(witness);
    claims_[0].evidence->separator = std::move(separator);
    Save();
    return Run();
  };
  ExpectDistance(with({3, 4, 5}, {0, 3}), "2");
  ExpectRejected(with({0, 1}, {0, 3}), "x.claim: the witness fails check 2");
  ExpectRejected(with({0, 1, 2, 3, 4, 5}, {0, 3}), "the separator has an even overlap");
  ExpectRejected(with({0, 1, 2, 3, 4, 5}, {0}), "an odd overlap with stabiliser 1");
  claims_[0].lower = 4;
  ExpectRejected(with({0, 1, 2}, {0, 3}), "weight 3, which is below the lower bound 4");

  Certify({.checks = {2, {{0, 1}}}});
  Replace("code.claim", "xnfkit-distance 1\nlower 1\nwitness\n");
  ExpectRejected(Run(), "the witness is empty");
}

TEST_F(DistanceCertificate, NeedsObservablesThatMissNoLogicalOperator) {
  // Qubit 1 is idle. Without its observable, the proof of 3 would be right.
  Certify({.kind = CodeKind::kCss, .checks = {4}, .z_checks = {4, {{1, 2}, {2, 3}}}});
  ClaimEvidence& evidence = *claims_[0].evidence;
  ASSERT_EQ(evidence.observables.rows[0], SparseRow{0});
  evidence.observables.rows[0].clear();
  evidence.separator = {1};
  claims_[0] = {3, "x.lrup", std::nullopt, {1, 2, 3}, evidence};
  Save();
  ExpectRejected(Run({"--side", "x"}), "differs from the identity in row 1, column 1");
}

TEST_F(DistanceCertificate, CountsAQubitOnce) {
  // The stabilisers YYI and IYY, with the logical operator YII.
  Certify({.kind = CodeKind::kStabilizer, .checks = {6, {{0, 1, 3, 4}, {1, 2, 4, 5}}}});
  EXPECT_EQ(claims_[0].witness.size(), 2);
  ExpectDistance(Run(), "1");
}

TEST_F(DistanceCertificate, NeedsAWholeRefutationOfItsOwnFormula) {
  const std::string proof = ReadFile(PathOf("x.lrup"));
  const auto with = [&](const std::string& text) {
    Replace("x.lrup", text);
    return Run();
  };
  // What is left refutes the cubes 1 and -1, or those assumptions.
  ExpectRejected(with(proof.substr(0, proof.rfind('\n', proof.size() - 2) + 1)), "no empty clause");
  ExpectRejected(with(ReadFile(PathOf("z.lrup"))), "wrong step");
  ExpectRejected(with("6 l 0 0 1 0\n7 t 0 6 0 5 0 0 2 0 1\n"), "wrong step 6");
  ExpectRejected(with("6 f 6 1 0 0 2 1 1\n"), "wrong step 6");
  ExpectRejected(with("6 7 0 0\n"), "wrong step 6");
  ExpectRejected(with(""), "x.lrup");
  std::filesystem::remove(PathOf("x.lrup"));
  ExpectRejected(Run(), "x.lrup: the certificate lacks this file");
}

TEST_F(DistanceCertificate, TakesNoClauseFromTheEncodingInATrace) {
  SystemEncoding encoding;
  encoding.clauses.Add({});
  encoding.reasons.emplace_back();
  std::string trace;
  const auto output = Output::ToString(&trace, {.compress = true});
  const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt, &encoding);
  writer->Add(9, {}, std::vector<ClauseId>{1});
  ASSERT_TRUE(output->Close().ok());
  Replace("x.lrup", trace);
  ExpectRejected(Run(), "wrong step 9");
}

TEST_F(DistanceCertificate, ReadsItsProofsAndTheCodeFromPipes) {
  const std::string hx = std::exchange(task_.code.files[0], "-");
  ExpectDistance(Run({}, "111111\n"), "2");
  task_.code.files[0] = hx;

  const std::string x_proof = ReadFile(PathOf("x.lrup"));
  const std::string z_proof = ReadFile(PathOf("z.lrup"));
  std::filesystem::remove(PathOf("x.lrup"));
  std::filesystem::create_symlink("/dev/stdin", PathOf("x.lrup"));
  ASSERT_EQ(Run({}, x_proof).exit_code, 0);
  std::filesystem::remove(PathOf("z.lrup"));
  ASSERT_EQ(mkfifo(PathOf("z.lrup").c_str(), 0600), 0);
  const std::jthread writer([&] { std::ofstream(PathOf("z.lrup")) << z_proof; });
  ExpectDistance(Run({}, x_proof), "2");
}

TEST_F(DistanceCertificate, HasNoVerdictForACodeThatDoesNotCommute) {
  Replace("hz.mtx", "110000\n011000\n000100\n");
  for (const char* side : {"x", "z"}) {
    ExpectRefused(Run({"--side", side}),
                  "h.mtx: row 1 of HX does not commute with row 3 of HZ, in " + PathOf("hz.mtx"));
  }
  task_.code.files = {WriteScratchFile("paulis", "XXI\nZZI\nIXX\n")};
  ExpectRefused(Run(), "paulis: the stabilisers in rows 2 and 3 do not commute");
}

TEST_F(DistanceCertificate, RefusesWhatDoesNotGoWithIt) {
  ExpectRefused(Run({"--assume", "1"}), "--distance does not go with --assume");
  ExpectRefused(Run({"--cubes", "manifest"}), "--distance does not go with --cubes");
  ExpectRefused(Run({"--encoding", "trace"}), "--distance does not go with --encoding");
  ExpectRefused(Run({"--symplectic"}), "name a code as");
  ExpectRefused(RunTool({"xnf-check", "--distance", task_.folder}), "the files of the code");
  ExpectRefused(RunTool({"xnf-check", "formula", "proof", "--side", "x"}),
                "--side needs --distance");
  for (const char* file : {"h.mtx", "z.claim", "z.lrup"}) {
    ExpectRefused(Run({"--stats-json", PathOf(file)}), file);
  }
  ExpectDistance(Run(), "2");
  task_.folder += "-absent";
  ExpectRefused(Run(), "certificate-absent");
}

TEST(StoredDistance, OfVersionOneIsStillVerified) {
  const std::string root = SourcePath("tests/data/distance-version1/");
  const auto run = [&](const std::string& folder, std::vector<std::string> files) {
    for (std::string& file : files) file = Concat(root, folder, "/", file);
    files.insert(files.begin(), {"xnf-check", "-q", "--distance", root + folder});
    return RunTool(files);
  };
  ExpectDistance(run("steane", {"hx.mtx", "hz.mtx"}), "3");
  ExpectDistance(run("five-qubit", {"code.txt"}), "3");
  ExpectDistance(run("repetition", {"model.dem"}), "4");
}

}  // namespace
}  // namespace xnfkit::testing
