// xnf-certify under assumptions, and with polynomial systems.
#include "tests/checker/certify/run_certify.h"

namespace xnfkit::testing {
namespace {

TEST(Assuming, TheFailedAssumptionsAreTheCheckers) {
  const std::string formula = WriteScratchFile("sat.xnf", kSat);
  const std::string solver = FakeSolver("echo 3 2 0 2 1 0 > $proof; echo f 0; exit 20");
  const std::string json = ScratchPath("assumed.json");
  const std::string junit = ScratchPath("assumed.xml");
  const ProcessResult result = Certify({"-q", formula, "--solver", solver, "--assume", "3 -2",
                                        "--stats-json", json, "--junit", junit});
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  EXPECT_EQ(result.output, "s UNSATISFIABLE\nf -2 0\n");
  EXPECT_THAT(ReadFile(json), ::testing::ContainsRegex(R"("failed_assumptions": \[[^"]*"-2")"));
  EXPECT_THAT(ReadFile(junit), HasSubstr(R"(name="assumption" value="3")"));
  EXPECT_EQ(Certify({"-q", formula, "--solver", solver, "--assume", "2"}).output,
            "s NOT VERIFIED\n");
}

TEST(Assuming, ASolverThatIgnoresThemIsNotBelieved) {
  const std::string formula = WriteScratchFile("sat.xnf", kSat);
  const std::string solver = FakeSolver("echo v -1 2 0; exit 10");
  const ProcessResult result = Certify({"-q", formula, "--solver", solver, "--assume", "-1+2"});
  EXPECT_EQ(result.output, "s NOT VERIFIED\n");
  EXPECT_THAT(result.errors, HasSubstr("falsifies the assumption '-1+2'"));
  EXPECT_THAT(Certify({formula, "--assume", "1 x"}).errors, HasSubstr("--assume:1:3"));
  EXPECT_THAT(Certify({formula, "--assume", "1", "--solver", FakeProgram("kissat", "")}).errors,
              HasSubstr("takes no assumptions"));
}

TEST(PolynomialSystems, AreFoundInFoldersAndTheirModelsNamed) {
  const std::string sat = WriteAsNamed("systems/sat.anf.gz", "a, b\na*b + 1\n");
  WriteAsNamed("systems/unsat.sage", "[x*y + 1, x + y + 1]\n");
  EXPECT_EQ(Certify({"-q", sat}).output, "s SATISFIABLE\nv 1 2 0\nc a = 1\nc b = 1\n");
  const ProcessResult folder = Certify({ScratchPath("systems")});
  EXPECT_EQ(folder.exit_code, 0) << folder.errors;
  EXPECT_THAT(folder.output, HasSubstr("2 formulas: 2 certified"));
  EXPECT_THAT(Certify({sat, "--spelling", "dimacs"}).errors, HasSubstr("sat.anf.gz:1:1"));
  EXPECT_THAT(Certify({sat, "--solver", FakeSolver("") + " {cnf} {drat}"}).errors,
              HasSubstr("it is a polynomial system"));
}

TEST(PolynomialSystems, HaveTheirSpellingInTheOutputAndTheRecords) {
  const std::string sat = WriteScratchFile("sat.anf", "a, b\na*b + 1\n");
  const std::string unsat = WriteScratchFile("unsat.anf", "[x*y + 1, x + y + 1]\n");
  EXPECT_THAT(Certify({sat}).output, HasSubstr("with --spelling anf\n"));
  EXPECT_THAT(Certify({unsat}).output, HasSubstr("with --spelling sage\n"));
  const std::string json = ScratchPath("spelled.json");
  const std::string junit = ScratchPath("spelled.xml");
  EXPECT_THAT(Certify({sat, unsat, WriteScratchFile("plain.cnf", kUnsat), "--stats-json", json,
                       "--junit", junit})
                  .output,
              AllOf(HasSubstr("sat.anf  (--spelling anf)\n"),
                    HasSubstr("unsat.anf  (--spelling sage)\n"), HasSubstr("plain.cnf\n")));
  EXPECT_THAT(ReadFile(json),
              AllOf(HasSubstr(R"("spelling": "anf")"), HasSubstr(R"("spelling": "sage")"),
                    HasSubstr(R"("spelling": "dimacs")")));
  EXPECT_THAT(ReadFile(junit), HasSubstr("spelling: sage\n"));
}

TEST(PolynomialSystems, EachNumbersTheAssumedNamesInItsOwnWay) {
  const std::string first = WriteScratchFile("first.anf", "a, b\na + 1\n");
  const std::string second = WriteScratchFile("second.anf", "b, a\na + 1\n");
  EXPECT_EQ(Certify({"-q", second, "--assume", "b -a"}).output,
            "s UNSATISFIABLE\nf -2 0\nc failed: -a\n");
  EXPECT_EQ(Certify({first, second, "--assume", "-a", "--expect", "unsat"}).exit_code, 0);
  EXPECT_EQ(Certify({first, second, "--assume", "-b", "--expect", "sat"}).exit_code, 0);
  EXPECT_THAT(Certify({first, "--assume", "z"}).errors,
              HasSubstr("first.anf: --assume: the system has no variable called 'z'"));
}

TEST(PolynomialSystems, AProofOfSomeFormulaIsNoProofOfTheSystem) {
  const std::string system = WriteScratchFile("sat.anf", "a, b\na*b + 1\n");
  const ProcessResult result =
      Certify({"-q", system, "--solver", FakeSolver(kPrintProof + " > $proof; exit 20")});
  EXPECT_EQ(result.output, "s NOT VERIFIED\n");
  EXPECT_THAT(result.errors, HasSubstr("has no encoding"));
}

}  // namespace
}  // namespace xnfkit::testing
