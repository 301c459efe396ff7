// xnf-certify --verified, with stand-ins for xnf-verify and with the real one.
#include "tests/checker/certify/run_certify.h"
#include "tests/end_to_end/tools.h"

namespace xnfkit::testing {
namespace {

// Runs a copy of xnf-certify in a folder whose xnf-verify is `script`, or which has none.
ProcessResult CertifyBeside(const std::optional<std::string>& script,
                            const std::vector<std::string>& arguments) {
  const fs::path folder = ScratchPath("bin");
  if (fs::create_directories(folder)) {
    fs::create_directories(ScratchPath("temporary"));
    fs::copy_file(ToolPath("xnf-certify"), folder / "xnf-certify");
    for (const char* tool : {"xnf-check", "xnf-solve", "xnf-trim"}) {
      fs::create_symlink(ToolPath(tool), folder / tool);
    }
  }
  fs::remove(folder / "xnf-verify");
  if (script) FakeProgram("bin/xnf-verify", *script);
  ProcessOptions options;
  options.arguments = {"env", "PATH=" + folder.string(), "TMPDIR=" + ScratchPath("temporary"),
                       folder / "xnf-certify", "--verified"};
  options.arguments.insert(options.arguments.end(), arguments.begin(), arguments.end());
  return RunProcess(options).value();
}

// Like xnf-verify, it refuses some formulas that xnf-check takes.
constexpr const char* kPickyVerifier = R"(read -r first < $2; [[ $first = 'p '?nf* ]] || exit 2
                                          exec xnf-check --strict "$@")";

TEST(Verified, TheVerdictIsThatOfTheVerifier) {
  for (const std::string& text : {kSat, kUnsat}) {
    const std::string formula = WriteScratchFile("formula.xnf", text);
    const ProcessResult accepted = CertifyBeside(kPickyVerifier, {formula});
    EXPECT_EQ(accepted.exit_code, text == kSat ? 10 : 20) << accepted.errors;
    EXPECT_THAT(accepted.output, HasSubstr("c verified by fake 1\n"));

    const ProcessResult refused =
        CertifyBeside("echo no >&2; echo s NOT VERIFIED; exit 1", {"-q", formula});
    EXPECT_EQ(refused.exit_code, 1);
    EXPECT_EQ(refused.output, "s NOT VERIFIED\n");
    EXPECT_EQ(refused.errors, "no\n");

    for (const char* script : {"exit 0", "exit 2", "kill -KILL $$"}) {
      const ProcessResult failed = CertifyBeside(script, {"-q", formula});
      EXPECT_EQ(failed.exit_code, 1) << script;
      EXPECT_EQ(failed.output, "") << script;
      EXPECT_THAT(failed.errors, HasSubstr("xnf-verify ")) << script;
    }
  }
}

TEST(Verified, RecordsSayWhoVouchedAndForWhat) {
  const std::string untidy = "c a comment\n" + kUnsat;
  const std::vector<std::pair<std::string, std::string>> cases = {
      {WriteAsNamed("packed.cnf.xz", kUnsat), "decompressed"},
      {WriteAsNamed("marked.xnf", "\xef\xbb\xbf" + kSat), "tidied"},
      {WriteAsNamed("untidy.cnf", untidy), "tidied"},
      {WriteAsNamed("untidy.cnf.gz", untidy), "decompressed and tidied"}};
  const std::string json = ScratchPath("verified.json");
  const std::string junit = ScratchPath("verified.xml");
  for (const auto& [formula, steps] : cases) {
    const std::string said = "verified by fake 1, after the formula was " + steps;
    EXPECT_THAT(
        CertifyBeside(kPickyVerifier, {formula, "--stats-json", json, "--junit", junit}).output,
        HasSubstr(said + "\n"));
    EXPECT_THAT(ReadFile(junit), HasSubstr(said + "<"));
    const std::string record = ReadFile(json);
    EXPECT_THAT(record, HasSubstr(R"("checker": "fake 1")"));
    for (const std::string step : {"decompressed", "tidied"}) {
      EXPECT_EQ(record.find('"' + step + '"') != record.npos, steps.find(step) != steps.npos)
          << record;
    }
  }
}

TEST(Verified, AssumptionsAndSystemsReachTheVerifierAsFormulas) {
  const std::string formula = WriteScratchFile("sat.xnf", kSat);
  const std::string system = WriteScratchFile("sat.anf", "a, b, c\na*b + 1\n");
  const std::vector<std::tuple<std::vector<std::string>, int, std::string>> cases = {
      {{formula, "--assume=2"}, 10, "extended"},
      {{formula, "--assume=-2"}, 20, "extended"},
      {{system}, 10, "encoded"},
      {{system, "--assume=3 -1"}, 20, "encoded and extended"}};
  for (const auto& [arguments, exit_code, steps] : cases) {
    const ProcessResult accepted = CertifyBeside(R"(exec xnf-check "$@")", arguments);
    EXPECT_EQ(accepted.exit_code, exit_code) << accepted.errors;
    EXPECT_EQ(accepted.errors, "");
    EXPECT_THAT(accepted.output, HasSubstr("after the formula was " + steps + "\n"));
    EXPECT_THAT(CertifyBeside("echo s NOT VERIFIED; exit 1", arguments).output,
                EndsWith("s NOT VERIFIED\n"));
  }
}

TEST(Verified, RejectsAWrongProofBeforeTheVerifier) {
  const std::string solver = FakeSolver("echo 3 0 0 > $proof; exit 20");
  const ProcessResult result = CertifyBeside(
      "echo s VERIFIED UNSAT", {"-q", WriteScratchFile("sat.xnf", kSat), "--solver", solver});
  EXPECT_EQ(result.output, "s NOT VERIFIED\n");
  EXPECT_THAT(result.errors, HasSubstr("the proof of "));
}

TEST(Verified, TakesDratAndLeavesNoFileBehind) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  // Long enough for the trimmer to start on it.
  const std::string unfinished = "n=20000; while ((n--)); do echo 1 2 0; done > $proof";
  for (const auto& [script, exit_code] :
       {std::pair<std::string, int>(R"(printf '1 0\n0\n' > $proof; exit 20)", 20),
        {unfinished, 0}}) {
    const std::string solver = FakeSolver(script) + " {cnf} {drat}";
    const ProcessResult result = CertifyBeside(kPickyVerifier, {formula, "--solver", solver});
    EXPECT_EQ(result.exit_code, exit_code) << result.errors;
    EXPECT_TRUE(fs::is_empty(ScratchPath("temporary"))) << script;
  }
}

TEST(Verified, PrintsTheModelThatWasCheckedThoughItsFileChanges) {
  const std::string place = ScratchPath("place");
  const std::string solver =
      FakeSolver(Concat("echo $1 > '", place, "'; echo v -1 2 0 > $1; exit 10"));
  const ProcessResult result = CertifyBeside(
      Concat("xnf-check \"$@\" || exit; read -r model < '", place, "'; echo v 1 2 0 > $model"),
      {"-q", WriteScratchFile("sat.xnf", kSat), "--solver", solver + " {model} {xnf} {proof}"});
  EXPECT_EQ(result.output, "s SATISFIABLE\nv -1 2 0\n") << result.errors;
}

TEST(Verified, GivesTheVerifierFormulasAndModelsThatCannotChange) {
  const std::string verifier = R"(for file in $2 $4; do echo 1 0 2>&- >> $file && exit 1; done
                                  read -r first < $2; [[ $first = 'p '?nf* ]] || exit 2
                                  exec xnf-check "$@")";
  for (const auto& [formula, exit_code] : std::vector<std::pair<std::string, int>>{
           {WriteAsNamed("packed.cnf.xz", kUnsat), 20},
           {WriteAsNamed("untidy.xnf", "c a comment\n" + kSat), 10},
           {WriteAsNamed("sat.anf", "[a*b + 1]\n"), 10},
           {WriteAsNamed("unsat.anf", "[a*b + 1, a + b + 1]\n"), 20}}) {
    EXPECT_EQ(CertifyBeside(verifier, {formula}).exit_code, exit_code) << formula;
  }
}

TEST(Verified, GivesTheVerifierNoValuesOfUnusedVariables) {
  const std::string verifier = R"(read -r -d '' model < $4; [ ${#model} -lt 100 ] || exit 1
                                  exec xnf-check "$@")";
  const std::string system = WriteScratchFile("huge.anf", "x5000000*x1 + 1\n");
  EXPECT_EQ(CertifyBeside(verifier, {"-n", system}).exit_code, 10);
}

TEST(Verified, KeepsAPresetFromAddingVariablesIfItCan) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  for (const auto& [help, first] : std::vector<std::pair<std::string, std::string>>{
           {"--factor=bool", "--factor=0"}, {"--scorefactor=1..9", "-q"}}) {
    const std::string kissat = FakeProgram(
        "build/kissat", Concat("[ $1 = --help ] && echo ", help, " && exit\n[ $1 = ", first,
                               " ] || exit 1\n", R"(printf '1 0\n0\n' > $proof; exit 20)"));
    EXPECT_EQ(CertifyBeside(kPickyVerifier, {formula, "--solver", kissat}).exit_code, 20) << help;
  }
}

TEST(Verified, TakesKissatsRefutationOfPigeons) {
  const std::optional<std::string> kissat = FindOnPath("kissat");
  if (!kissat) GTEST_SKIP() << "kissat is not on PATH";
  const ProcessResult result = CertifyBeside(
      kPickyVerifier, {WriteScratchFile("pigeons.cnf", Pigeons(6)), "--solver", *kissat});
  EXPECT_EQ(result.exit_code, 20) << result.errors;
}

TEST(Verified, SaysWhatItNeeds) {
  const ProcessResult missing = CertifyBeside(std::nullopt, {"-"});
  EXPECT_EQ(missing.exit_code, 1);
  EXPECT_THAT(missing.errors, HasSubstr("scripts/build --verified"));
  EXPECT_THAT(Certify({"-", "--verified", "--strict"}).errors,
              HasSubstr("does not go with --verified"));
}

TEST(Verified, CasesHaveTheirOutcomeWithTheRealVerifier) {
  if (!fs::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  for (const Case& entry : Cases()) {
    if (entry.proof || entry.expect == "error") continue;
    const ProcessResult result = Certify({"-", "--verified"}, entry.formula);
    EXPECT_EQ(result.exit_code, entry.expect == "sat" ? 10 : 20) << entry.name << result.errors;
    EXPECT_THAT(result.output, HasSubstr("c verified by xnf-verify")) << entry.name;
  }
}

}  // namespace
}  // namespace xnfkit::testing
