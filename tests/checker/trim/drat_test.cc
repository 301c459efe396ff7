// DRAT as the trimmer's input, for which it runs xnf-check.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>

#include "common/text.h"
#include "tests/checker/trim/judges.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using std::string_literals::operator""s;
using ::testing::HasSubstr;
using testing::ReadFile;
using testing::RunTool;
using testing::ScratchPath;
using testing::WriteScratchFile;

constexpr char kCnf[] = "p cnf 3 5\n3 1 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

// `script` sees xnf-trim as $0, and a formula and a proof as $1 and $2.
ProcessResult RunScript(const std::string& script, const std::string& formula,
                        const std::string& proof) {
  ProcessOptions options;
  options.arguments = {"sh",
                       "-c",
                       script,
                       testing::ToolPath("xnf-trim"),
                       WriteScratchFile("formula", formula),
                       WriteScratchFile("proof", proof)};
  return RunProcess(options).value();
}

TEST(DratInput, MayTakeTheAssumptionsAsUnits) {
  const std::string clauses = "-3 1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
  const auto trim = [&](const char* assumed) {
    return RunScript(Concat(R"("$0" "$1" "$2" - --assume=)", assumed), "p cnf 3 4\n" + clauses,
                     "1 0\n0\n");
  };
  ExpectStrictlyVerified(Concat("p cnf 3 5\n", clauses, "3 0\n"), trim("3").output,
                         ProofFormat::kLrup);
  EXPECT_EQ(trim("-3").exit_code, 1);
}

// The proof defines variable 6 by RAT steps, of which the assumed unit must be no candidate.
TEST(DratInput, MayRefuteTheFormulaWithRatOnAnAssumedVariable) {
  const std::string clauses =
      "-1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n"
      "1 4 5 0\n1 4 -5 0\n1 -4 5 0\n1 -4 -5 0\n";
  const std::string proof = "-6 1 0\n6 -1 0\n-6 2 0\n-6 0\n4 0\n0\n";
  const auto trim = [&](const std::string& formula) {
    return RunScript(R"("$0" "$1" "$2" - --assume=6 --to lrat --cnf "$1.cnf")", formula, proof);
  };
  const ProcessResult result = trim("p cnf 6 8\n" + clauses);
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  ExpectStrictlyVerified(Concat("p cnf 6 9\n", clauses, "6 0\n"), result.output,
                         ProofFormat::kLrat);
  EXPECT_EQ(trim("p cnf 6 7\n" + clauses.substr(clauses.find('\n') + 1)).exit_code, 1);
}

TEST(DratInput, GivesLratAndACoreFromFilesAndPipesAndLeavesNothingBehind) {
  const std::string folder = ScratchPath("temporary");
  std::filesystem::create_directory(folder);
  for (const std::string& drat : {"d 3 1 0\n1 0\n0\n"s, "d\x06\x02\0a\x02\0a\0"s}) {
    for (const char* command :
         {R"("$0" "$1" "$2")", R"(cat "$2" | "$0" "$1" -)", R"(cat "$1" | "$0" - "$2")",
          R"(gzip <"$2" | "$0" "$1" /dev/stdin)"}) {
      SCOPED_TRACE(command);
      const ProcessResult result = RunScript(Concat("export TMPDIR=", folder, "; ", command,
                                                    " - --to lrat --core ", ScratchPath("core")),
                                             kCnf, drat);
      ASSERT_EQ(result.exit_code, 0) << result.errors;
      EXPECT_THAT(result.errors, HasSubstr("xnf-check found the hints"));
      ExpectStrictlyVerified(kCnf, result.output, ProofFormat::kLrat);
      EXPECT_EQ(ReadFile(ScratchPath("core")),
                "p cnf 3 4\nc id 2\n1 2 0\nc id 3\n1 -2 0\nc id 4\n-1 2 0\nc id 5\n-1 -2 0\n");
      EXPECT_TRUE(std::filesystem::is_empty(folder));
    }
  }
}

TEST(DratInput, RefusesAWrongProofUnderItsOwnName) {
  const std::string plain = R"("$0" "$1" "$2" - --to lrat)";
  const std::string proof = ScratchPath("proof");
  for (const auto& [script, formula, drat, cause] : std::vector<std::array<std::string, 4>>{
           {plain, "p cnf 2 3\n1 2 0\n-1 2 0\n-1 -2 0\n", "1 0\n0\n", proof + ":1:1: "},
           {plain + " --format drat", kCnf, "3 2 0\n", proof + ": no empty clause"},
           {plain + " --format drat --cnf /dev/null", "p xnf 2 2\n1+2 0\n-1+2 0\n", "0\n",
            proof + ": this is DRAT, which can refute only a plain CNF"},
           // The checker gives up long before the end of this one.
           {plain, kCnf,
            "d 3 1 0\n" + std::string(50'000, '\n') + "1 ? 0\n" + std::string(1'000'000, '\n'),
            proof + ":50002:3: "},
           // All steps arrive, but the archive lacks its checksum.
           {R"(gzip <"$2" | head -c -4 | "$0" "$1" - - --to lrat)", kCnf,
            "d 3 1 0\n1 0\n0\n" + std::string(1'000'000, '\n'), "cut off"}}) {
    const ProcessResult result = RunScript(script, formula, drat);
    EXPECT_EQ(result.exit_code, 1) << cause;
    EXPECT_THAT(result.errors, HasSubstr(cause));
    EXPECT_EQ(result.output, "");
  }
}

TEST(DratInput, SaysSoIfTheCheckerIsMissingOrFails) {
  const std::string folder = ScratchPath("alone");
  std::filesystem::create_directory(folder);
  std::filesystem::copy(testing::ToolPath("xnf-trim"), folder);
  const std::string script = Concat("PATH=", folder, R"( exec xnf-trim "$1" "$2" -)");
  ProcessResult result = RunScript(script, kCnf, "d 3 1 0\n1 0\n0\n");
  EXPECT_EQ(result.exit_code, 2);
  EXPECT_THAT(result.errors, HasSubstr("xnf-check: cannot find it beside this program or on PATH"));

  // Not even a checker that lies gets a wrong proof through.
  for (const auto& [body, exit_code, cause] :
       std::vector<std::tuple<std::string, int, std::string>>{
           {"echo no memory >&2; exit 2", 2, "ended with exit code 2:\nno memory"},
           {"kill -9 $$", 2, "xnf-check, which finds the hints for DRAT, ended with signal 9"},
           {R"(for last; do :; done; printf 'a\014\0\0' >"$last")", 1,
            "hints-from-xnf-check: byte 0: step 6: the hints end without a conflict"}}) {
    std::filesystem::permissions(WriteScratchFile("alone/xnf-check", "#!/bin/sh\n" + body),
                                 std::filesystem::perms::owner_all);
    result = RunScript(script, kCnf, "d 3 1 0\n1 0\n0\n");
    EXPECT_EQ(result.exit_code, exit_code) << cause;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
}

TEST_P(Judged, DratWithRatStepsAsInput) {
  const std::string stem = testing::SourcePath("tests/data/proofs/tseitin_n30_k4");
  const std::string formula = ReadFile(stem + ".cnf");
  for (const ProofFormat format : ClausalFormats()) {
    const ProofFormat source =
        format == ClausalFormats()[0] ? ProofFormat::kDratBinary : ProofFormat::kDrat;
    const ProcessResult result =
        RunTool({"xnf-trim", stem + ".cnf", "-", "-", "--to", std::string(NameOf(format))},
                Translate(formula, ReadFile(stem + ".lrup"), source).proof);
    ASSERT_EQ(result.exit_code, 0) << result.errors;
    EXPECT_THAT(result.errors, HasSubstr("of those lemmas are RAT"));
    ExpectAccepted(formula, result.output, format);
  }
}

TEST_P(Judged, KissatsDratAsInput) {
  if (!FindOnPath("kissat")) GTEST_SKIP() << "kissat is not on PATH";
  const std::string formula = Generated({"pigeonhole", "--holes", "5"});
  const ProofFormat format = ClausalFormats()[1];
  const ProcessResult result = RunScript(
      Concat(R"(kissat -q -f "$1" "$2" >&2; "$0" "$1" "$2" - --to )", NameOf(format)), formula, "");
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  ExpectAccepted(formula, result.output, format);
}

}  // namespace
}  // namespace xnfkit::trim
