// xnf-certify on folders: expected verdicts, the table and the reports.
#include "tests/checker/certify/run_certify.h"

namespace xnfkit::testing {
namespace {

TEST(Batch, PrintsATableAndWritesReports) {
  const std::string suite = ScratchPath("suite");
  fs::create_directories(suite + "/deep");
  WriteScratchFile("suite/a.cnf", kUnsat);
  WriteScratchFile("suite/deep/a.cnf", kUnsat);
  WriteScratchFile("suite/<b> & \"c\"\x01\xff é.xnf", kSat);
  WriteScratchFile("suite/notes.txt", "not a formula");
  const std::string json = ScratchPath("report.json");
  const std::string junit = ScratchPath("report.xml");
  const auto run = [&](const std::string& verdicts) {
    return Certify({suite, "--expect", WriteScratchFile("verdicts", verdicts), "--stats-json", json,
                    "--junit", junit, "--proof", ScratchPath("proofs")});
  };

  ProcessResult result = run("# known\na.cnf, UNSAT\r\n");
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_THAT(result.output, HasSubstr("c certified   UNSATISFIABLE  UNSATISFIABLE"));
  EXPECT_THAT(result.output, EndsWith("c 3 formulas: 3 certified, 0 unknown, 0 failed\n"));
  EXPECT_THAT(result.errors, HasSubstr("no verdict is listed for"));
  EXPECT_TRUE(fs::exists(ScratchPath("proofs/a.cnf.trace")));
  EXPECT_TRUE(fs::exists(ScratchPath("proofs/a.cnf.2.trace")));
  EXPECT_THAT(ReadFile(json),
              AllOf(HasSubstr(R"(<b> & \"c\"\u0001)"), HasSubstr(R"("solver": "xnf-solve)"),
                    HasSubstr(R"("checker": "xnf-check)")));
  EXPECT_THAT(ReadFile(junit), HasSubstr("&#60;b&#62; &#38; &#34;c&#34;\ufffd\ufffd é.xnf\""));

  WriteScratchFile("suite/broken.xnf", "p xnf 1 1\n1+");
  result = run("a.cnf unsat\ndeep/a.cnf sat\n");
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.output, HasSubstr("4 formulas: 2 certified, 0 unknown, 2 failed"));
  EXPECT_THAT(ReadFile(junit), AllOf(HasSubstr(R"(tests="4" failures="1" errors="1" skipped="0")"),
                                     HasSubstr(R"(<failure type="unexpected")")));
  EXPECT_THAT(run("a.cnf maybe\n").errors,
              HasSubstr("verdicts:1:1: expected a file name, then sat"));
}

TEST(Batch, GivingUpFailsOnlyWhereAVerdictWasExpected) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  const std::string solver = FakeSolver("exit 0");
  EXPECT_EQ(Certify({formula, formula, "--solver", solver}).exit_code, 0);
  EXPECT_EQ(Certify({formula, formula, "--solver", solver, "--expect", "unsat"}).exit_code, 1);
  EXPECT_EQ(Certify({formula, formula, "--solver", FakeSolver("kill $PPID; sleep 60")}).exit_code,
            1);
  fs::create_directories(ScratchPath("empty"));
  EXPECT_EQ(Certify({ScratchPath("empty")}).exit_code, 1);
}

TEST(Batch, ShowsAHeaderWarningInTheTableAndBothReports) {
  const std::string cut = WriteAsNamed("cut/a.cnf", kUnsat.substr(0, kUnsat.rfind("-1 -2")));
  const std::string json = ScratchPath("cut.json");
  const std::string junit = ScratchPath("cut.xml");
  const std::string said = RunTool({"xnf-check", cut, "--print-formula"}).errors;
  const std::string warning = said.substr(0, said.find('\n'));
  ASSERT_THAT(warning, HasSubstr("warning"));
  for (const char* expected : {"sat", "unsat"}) {
    const ProcessResult result =
        Certify({ScratchPath("cut"), "--expect", expected, "--stats-json", json, "--junit", junit});
    EXPECT_THAT(result.output, AllOf(HasSubstr("a.cnf  (1 warning)\nc   " + warning),
                                     HasSubstr("c 1 formula with warnings\n")));
    EXPECT_THAT(result.errors, HasSubstr(warning));
    EXPECT_THAT(ReadFile(json), HasSubstr(warning));
    EXPECT_THAT(ReadFile(junit), HasSubstr("<system-err>" + warning));
  }
}

TEST(Batch, TakesEveryCompressionAndCountsWhatItPassesOver) {
  for (const char* name :
       {"a.cnf.gz", "b.cnf.lzma", "c.XNF.XZ", "d.dimacs.bz2", "e.xcnf.zst", "f.txt"}) {
    WriteAsNamed(Concat("mixed/", name), kUnsat);
  }
  WriteAsNamed("mixed/notes.md", "# Notes\n");
  fs::create_directory_symlink(".", ScratchPath("mixed/link"));
  const std::string json = ScratchPath("mixed.json");
  const ProcessResult result = Certify({ScratchPath("mixed"), "-v", "--stats-json", json});
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_THAT(result.output,
              AllOf(HasSubstr("notes.md\n"), HasSubstr("c 3 other files passed over"),
                    HasSubstr("5 formulas: 5 certified")));
  EXPECT_THAT(result.errors,
              AllOf(HasSubstr("f.txt: warning: passed over, since it holds a formula"),
                    HasSubstr("link: warning: passed over, since links")));
  EXPECT_THAT(ReadFile(json), HasSubstr(R"("passed_over": 3)"));
}

TEST(Batch, EscapesControlCharactersInNames) {
  WriteAsNamed("odd/a\ns UNSATISFIABLE\n.cnf", "p cnf 1 2\n1 0\n");
  WriteAsNamed("odd/b\ns UNSATISFIABLE\n", kSat);
  const ProcessResult result = Certify({ScratchPath("odd"), "-v", "--expect", "unsat"});
  EXPECT_THAT(result.errors, HasSubstr(R"(a\ns UNSATISFIABLE\n.cnf: expected)"));
  EXPECT_THAT(result.output + result.errors, Not(HasSubstr("s UNSATISFIABLE\n")));
}

// Runs a solver that gives up, so that the record's "expected" is all that the file decides.
ProcessResult CertifyExpecting(const std::string& name, const std::string& verdicts) {
  return Certify({WriteScratchFile(name, kUnsat), "--solver", FakeSolver("exit 0"), "--expect",
                  WriteScratchFile("verdicts.csv", verdicts), "--stats-json", "-"});
}

TEST(Expectations, AreReadAsSpreadsheetsSaveThem) {
  const std::vector<std::pair<std::string, std::string>> files = {
      {"a.cnf", "formula,verdict\na.cnf,unsat\n"},
      {"a.cnf", "\xef\xbb\xbf\"formula\",\"verdict\"\r\n\"a.cnf\",\"UNSAT\"\r\n,\r\n"},
      {"a.cnf", "sep=;\nDatei;Ergebnis\ra.cnf;unsat\r"},
      {"a.cnf", "a.cnf;unsat;;\n"},
      {"a.cnf", "Result\tSeconds\tFile\nunsat\t10\ta.cnf\n"},
      {"a.cnf", "file,notes,expected\nb.cnf,\"two\n\n# lines, \"\"sat\"\"\",sat\na.cnf,,20\n"},
      {"a,\"b\";.cnf", "\"a,\"\"b\"\";.cnf\";\"unsat\"\n"},
      {"a b.cnf", "\"a b.cnf\" unsat\n"},
      {"a, \"b.cnf", "c.cnf, sat\na, \"b.cnf unsat\n"},
  };
  for (const auto& [name, verdicts] : files) {
    EXPECT_THAT(CertifyExpecting(name, verdicts).output,
                HasSubstr(R"("expected": "UNSATISFIABLE")"))
        << verdicts;
  }
}

TEST(Expectations, NameTheLineThatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> files = {
      {"a.cnf,usat\n", "verdicts.csv:1:1: expected a file name, then sat or unsat"},
      {"formula,verdict\n\"a.cnf,unsat\nb.cnf,sat\n", "verdicts.csv:2:1: expected a file name"},
      {"formula;verdict\n\na.cnf;\n", "verdicts.csv:3:1: expected a file name"},
      {"a.cnf;sat\n\"./a.cnf\",unsat\n", "verdicts.csv:2:1: ./a.cnf is listed with both verdicts"},
  };
  for (const auto& [verdicts, message] : files) {
    const ProcessResult result = CertifyExpecting("a.cnf", verdicts);
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
}

// A failure, an error and a skipped case. Returns the report's path.
std::string WriteJunitOfEachKind() {
  WriteAsNamed("kinds/broken <&>.cnf", "p cnf 1 1\nx+");
  WriteAsNamed("kinds/lie.cnf", kUnsat);
  WriteAsNamed("kinds/open.cnf", kUnsat);
  std::string junit = ScratchPath("kinds.xml");
  const std::string solver = FakeSolver("[[ $formula = *open.cnf ]] || exit 20");
  EXPECT_EQ(Certify({ScratchPath("kinds"), "--solver", solver, "--junit", junit}).exit_code, 1);
  return junit;
}

TEST(Junit, HasCausesAsTextAndNoPropertiesInTestCases) {
  const std::string xml = ReadFile(WriteJunitOfEachKind());
  EXPECT_THAT(xml, ::testing::ContainsRegex(
                       "<error [^>]*>[^<]*broken &#60;&#38;&#62;.cnf:2:[^<]*</error>"));
  EXPECT_THAT(xml, ::testing::ContainsRegex("<failure [^>]*>[^<]*no empty clause[^<]*</failure>"));
  EXPECT_THAT(xml, HasSubstr("open.cnf: the solver gave up</skipped>"));
  EXPECT_THAT(xml, HasSubstr(R"(<property name="solver" value="fake 1"/>)"));
  EXPECT_THAT(xml, HasSubstr("<system-out>sha256: "));
  EXPECT_THAT(xml.substr(xml.find("<testcase")), Not(HasSubstr("<propert")));
}

TEST(Junit, IsWellFormed) {
  if (!FindOnPath("xmllint")) GTEST_SKIP() << "xmllint is not on PATH";
  ProcessOptions lint;
  lint.arguments = {"xmllint", "--noout", WriteJunitOfEachKind()};
  const ProcessResult result = RunProcess(lint).value();
  EXPECT_EQ(result.exit_code, 0) << result.errors;
}

}  // namespace
}  // namespace xnfkit::testing
