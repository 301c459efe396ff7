// xnf-trim as its users meet it: arguments, files, messages and faults.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "common/text.h"
#include "tests/support/sanitizers.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using std::string_literals::operator""s;
using ::testing::HasSubstr;
using ::testing::Not;
using testing::ReadFile;
using testing::RunTool;
using testing::ToolPath;

constexpr char kFormula[] = "p cnf 3 5\n3 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
constexpr char kProof[] = "8 2 0 2 4 0\n10 1 0 1 2 3 0\n20 0 10 4 5 8 0\n";
constexpr char kTrimmed[] = "6 1 0 2 3 0\n2 3 0\n7 0 6 4 5 0\n";

class Command : public ::testing::Test {
 protected:
  void SetUp() override {
    name_ = ::testing::UnitTest::GetInstance()->current_test_info()->name();
    std::filesystem::create_directory(Path(""));
    formula_ = Write("formula", kFormula);
    proof_ = Write("proof", kProof);
    output_ = Path("output");
  }

  std::string Path(std::string_view file) { return testing::ScratchPath(Concat(name_, "/", file)); }
  std::string Write(std::string_view file, std::string_view content) {
    return testing::WriteScratchFile(Concat(name_, "/", file), content);
  }
  auto CountFiles() {
    return std::distance(std::filesystem::directory_iterator(Path("")),
                         std::filesystem::directory_iterator());
  }

  // Runs xnf-trim on the three files, after `setup` in a shell.
  ProcessResult RunAfter(std::string_view setup, std::string_view options = "") {
    ProcessOptions process;
    process.arguments = {"sh",
                         "-c",
                         Concat(setup, "; exec \"$@\" ", options),
                         "sh",
                         ToolPath("xnf-trim"),
                         formula_,
                         proof_,
                         output_};
    return RunProcess(process).value();
  }

  // A proof of `count` lemmas that are all needed, too long for a step file's buffer.
  void WriteChain(int count) {
    std::string proof = "6 1 0 2 3 0\n";
    for (int id = 7; id < count + 5; ++id) proof += Concat(id, " 1 0 ", id - 1, " 0\n");
    Write("proof", Concat(proof, count + 5, " 0 ", count + 4, " 4 5 0\n"));
  }

  static void ExpectFailure(const ProcessResult& result, int exit_code, const std::string& cause) {
    EXPECT_EQ(result.exit_code, exit_code) << cause;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }

  std::string name_;
  std::string formula_;
  std::string proof_;
  std::string output_;
};

TEST_F(Command, DropsWhatIsUnusedAndReportsSizes) {
  const ProcessResult result = RunTool({"xnf-trim", formula_, proof_, output_, "--core",
                                        Path("core"), "--stats-json", Path("json")});
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(ReadFile(output_), kTrimmed);
  EXPECT_EQ(ReadFile(Path("core")),
            "p cnf 3 4\nc id 2\n1 2 0\nc id 3\n1 -2 0\nc id 4\n-1 2 0\nc id 5\n-1 -2 0\n");
  EXPECT_THAT(result.output, HasSubstr("3 lemmas, 9 hints"));
  EXPECT_THAT(result.output, HasSubstr("2 lemmas, 5 hints"));
  EXPECT_THAT(result.output, HasSubstr("checked only the steps"));
  EXPECT_THAT(result.output, Not(HasSubstr("VERIFIED")));
  EXPECT_THAT(ReadFile(Path("json")), HasSubstr("\"input_clauses\": 4"));
}

TEST_F(Command, StandardOutputCarriesTheProofAlone) {
  const ProcessResult result = RunTool({"xnf-trim", formula_, "-", "-"}, kProof);
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(result.output, kTrimmed);
}

TEST_F(Command, CompressesByName) {
  for (const auto& [name, magic] :
       std::vector<std::pair<std::string, std::string>>{{"out.zst", "\x28\xb5\x2f\xfd"},
                                                        {"out.gz", "\x1f\x8b"},
                                                        {"out.xz", "\xfd\x37zXZ"},
                                                        {"out.bz2", "BZh"}}) {
    for (const char* format : {"lrup", "trace"}) {
      const std::string core = Path("core." + name);
      EXPECT_EQ(RunTool({"xnf-trim", formula_, proof_, Path(name), "--to", format, "--core", core})
                    .exit_code,
                0);
      EXPECT_TRUE(ReadFile(Path(name)).starts_with(magic)) << name;
      EXPECT_TRUE(ReadFile(core).starts_with(magic)) << name;
      EXPECT_EQ(RunTool({"xnf-trim", formula_, Path(name), "--core", "-"}).exit_code, 0);
    }
  }
}

TEST_F(Command, WarnsOfANameThatSuggestsAnotherFormat) {
  const ProcessResult result = RunTool({"xnf-trim", formula_, proof_, Path("out.lrat")});
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(result.errors, Path("out.lrat") +
                               ": warning: this will hold the format lrup, whatever its name; for "
                               "lrat, use --to lrat\n");
  EXPECT_EQ(ReadFile(Path("out.lrat")), kTrimmed);
  EXPECT_THAT(RunTool({"xnf-trim", formula_, proof_, Path("out.drat.gz"), "--to", "lrat"}).errors,
              HasSubstr("use --to drat"));
  EXPECT_EQ(RunTool({"xnf-trim", formula_, proof_, Path("out.lrat"), "--to", "lrat-binary"}).errors,
            "");
}

TEST_F(Command, RefutesAFormulaByItsOwnEmptyClause) {
  Write("proof", "");
  for (const char* formula : {"p cnf 2 3\n1 2 0\n0\n-1 0\n", "p xnf 2 3\n-1+1 0\n2+2 0\n-1 0\n"}) {
    Write("formula", formula);
    EXPECT_EQ(RunTool({"xnf-trim", formula_, proof_, "-"}).output, "4 0 2 0\n");
  }
}

TEST_F(Command, TakesAnyIdThatIsNotLive) {
  for (const char* proof :
       {"9 1 0 2 3 0\n6 0 9 4 5 0\n", "7 1 0 2 3 0\n6 0 7 4 5 0\n",
        "1 0\n1 1 0 2 3 0\n6 0 1 4 5 0\n", "6 2 0 2 4 0\n6 0\n6 1 0 2 3 0\n7 0 6 4 5 0\n"}) {
    EXPECT_EQ(RunTool({"xnf-trim", formula_, "-", "-"}, proof).output, kTrimmed) << proof;
  }
}

TEST_F(Command, TakesTheFormatThatItIsTold) {
  Write("formula", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
  // Binary LRAT that starts like a line of text DRAT.
  Write("proof", "d 024\0a\x0a\x02\0\x02\x04\0a\x0c\0\x0a\x06\x08\0"s);
  for (const char* format : {"auto", "lrat-binary"}) {
    EXPECT_EQ(RunTool({"xnf-trim", formula_, proof_, "-", "--format", format}).output,
              "5 1 0 1 2 0\n1 2 0\n6 0 5 3 4 0\n");
  }
  ExpectFailure(RunAfter(":", "--format trace"), 1, "not the format trace");
  ExpectFailure(RunAfter(":", "--format lrat-binary --encode cnf"), 2, "--format does not go");
}

TEST_F(Command, TakesASolversLogAroundItsProof) {
  EXPECT_EQ(
      RunTool({"xnf-trim", formula_, "-", "-"}, Concat("c solving\n", kProof, "s UNSATISFIABLE\n"))
          .output,
      kTrimmed);
}

TEST_F(Command, WritesRatStepsOnlyInFormatsThatHaveThem) {
  Write("formula", "p cnf 3 5\n-3 1 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
  Write("proof", "6 3 0 -1 2 3 0\n7 0 6 1 4 5 0\n");
  for (const char* format : {"lrup", "lrup-binary", "trace"}) {
    ExpectFailure(RunAfter(":", Concat("--to ", format)), 2,
                  Concat("the refutation needs 1 RAT step, which the format ", format,
                         " cannot express; use --to lrat or --to drat"));
    EXPECT_EQ(CountFiles(), 2);
  }
  ExpectFailure(RunAfter(":", "--format lrup --to lrat"), 1,
                "step 6: the hints end without a conflict, and LRUP(⊕) has no RAT");
  EXPECT_THAT(RunTool({"xnf-trim", formula_, proof_, "--core", "-"}).output,
              HasSubstr("p cnf 3 5"));
  EXPECT_THAT(RunAfter(":", "--to lrat --stats-json -").output, HasSubstr("\"rat_lemmas\": 1"));
}

TEST_F(Command, AsksForTheCnfThatAParityProofRefutes) {
  Write("formula", "p xnf 3 3\n1+2 0\n2+3 0\n1+3 0\n");
  Write("proof", "4 0 1 2 3 0\n");
  ExpectFailure(RunTool({"xnf-trim", formula_, proof_, output_, "--to", "drat"}), 2, "--cnf");
  EXPECT_EQ(RunAfter(":", "--to lrat --cnf " + Path("cnf")).exit_code, 0);
  EXPECT_EQ(RunTool({"xnf-trim", "--encode", "cnf", formula_, "-"}).output, ReadFile(Path("cnf")));
}

TEST_F(Command, ExplainsWrongArguments) {
  ExpectFailure(RunTool({"xnf-trim"}), 2, "three files");
  ExpectFailure(RunTool({"xnf-trim", formula_, proof_}), 2, "three files");
  ExpectFailure(RunAfter(":", "--to frat"), 2, "lrat-binary");
  ExpectFailure(RunAfter(":", "--encode cnf"), 2, "two files");
  ExpectFailure(RunAfter(":", "--cut 4"), 2, "--encode cnf");
  ExpectFailure(RunAfter(":", "--encode cnf --cut 2"), 2, "3 to 16");
  ExpectFailure(RunAfter(":", "--encode cnf --to lrat"), 2, "--to does not go");
  ExpectFailure(RunTool({"xnf-trim", formula_, Path("missing"), output_}), 2, "missing");
  EXPECT_EQ(CountFiles(), 2);
}

TEST_F(Command, RefusesTheBadCases) {
  for (const testing::Case& entry : testing::Cases()) {
    if (entry.expect != "error" && entry.expect != "rejected") continue;
    SCOPED_TRACE(entry.name);
    Write("formula", entry.formula);
    Write("proof", entry.proof.value_or(kProof));
    const ProcessResult result = RunTool({"xnf-trim", formula_, proof_, output_});
    if (entry.name == "wrong step that is never used") {
      EXPECT_EQ(result.exit_code, 0);
      std::filesystem::remove(output_);
    } else {
      ExpectFailure(result, entry.proof ? 1 : 2, entry.proof ? proof_ : formula_);
      EXPECT_EQ(CountFiles(), 2);
    }
  }
}

TEST_F(Command, NamesTheWrongStepAndLeavesTheOldOutput) {
  Write("output", "precious");
  for (const auto& [proof, cause] : std::vector<std::pair<std::string, std::string>>{
           {"9 1 0 2 0\n10 0 9 4 5 0\n", ":1:1: step 9: the hints end without a conflict"},
           {"6 1 0 2 3 0\n8 0 4 6 5 0\n", ":2:1: step 8: hint 4 is neither"},
           {"2 0\n6 1 0 2 3 0\n7 0 6 4 5 0\n", "step 6: hint 2 is deleted"},
           {"6 0 7 0\n", "hint 7 does not exist"},
           {"5 0 0\n", "step 5: this id is that of a live clause"},
           {"9 1 0 2 3 0\n9 0 9 4 5 0\n", ":2:1: step 9: this id is that of a live clause"},
           {"6 1 0 2 3 0\n", "never adds the empty clause"}}) {
    Write("proof", proof);
    ExpectFailure(RunAfter(":"), 1, cause);
    EXPECT_EQ(ReadFile(output_), "precious");
  }
}

TEST_F(Command, RefusesATraceThatIsCutOffOrForeign) {
  const std::string trace = RunAfter(":", "--to trace").exit_code == 0 ? ReadFile(output_) : "";
  Write("proof", trace.substr(0, trace.size() - 2));
  ExpectFailure(RunAfter(":"), 1, proof_);
  Write("proof", trace);
  Write("formula", "p cnf 3 5\n3 0\n1 2 0\n1 2 0\n-1 2 0\n-1 -2 0\n");
  ExpectFailure(RunAfter(":"), 1, "another formula");
}

TEST_F(Command, OverwritesNoInputAndNoFormula) {
  ExpectFailure(RunTool({"xnf-trim", formula_, proof_, proof_, "--force"}), 2, "overwrite");
  ExpectFailure(RunTool({"xnf-trim", "--encode", "cnf", formula_, formula_}), 2, "overwrite");
  for (const char* option : {"--cnf ", "--core ", "--stats-json "}) {
    ExpectFailure(RunAfter(":", option + formula_), 2, "overwrite");
    ExpectFailure(RunAfter(":", option + output_), 2, "same file");
  }
  EXPECT_EQ(ReadFile(formula_), kFormula);
  Write("output", kFormula);
  ExpectFailure(RunAfter(":"), 2, "--force");
  EXPECT_EQ(ReadFile(output_), kFormula);
  EXPECT_EQ(RunAfter(":", "--force").exit_code, 0);
  EXPECT_EQ(ReadFile(output_), kTrimmed);
}

TEST_F(Command, MemoryFollowsTheContent) {
  Write("formula", "p xnf 2000000000 3\n1+2000000000 0\n77+1 0\n77+2000000000 0\n");
  Write("proof", "4 0 1 2 3 0\n");
  for (const char* format : {"lrup", "trace", "lrat"}) {
    const ProcessResult result = RunAfter(":", Concat("--to ", format, " --cnf ", Path("cnf")));
    EXPECT_EQ(result.exit_code, 0) << result.errors;
    EXPECT_LT(result.peak_memory_bytes, 200'000'000U);
  }
  Write("formula", "p xnf 2147483647 3\n1+2 0\n2+3 0\n1+3 0\n");
  ExpectFailure(RunAfter(":", "--to lrat --cnf " + Path("cnf")), 2, "limit of 2147483647");
}

TEST_F(Command, TakesALongProofAndLeavesNothingBehind) {
  WriteChain(100'000);
  const ProcessResult result = RunAfter("export TMPDIR=" + Path(""));
  EXPECT_THAT(result.output, HasSubstr("written 100000 lemmas"));
  EXPECT_EQ(RunTool({"xnf-check", "--strict", formula_, output_}).exit_code, 0);
  EXPECT_EQ(CountFiles(), 3);
}

TEST_F(Command, ReportsFullDisksAndClosedPipes) {
  ExpectFailure(RunTool({"xnf-trim", formula_, proof_, "/dev/full"}), 2, "No space left");
  ExpectFailure(RunAfter(":", "--core /dev/full"), 2, "No space left");
  WriteChain(100'000);
  ExpectFailure(RunAfter("ulimit -f 100"), 2, "File too large");
  ExpectFailure(RunAfter("export TMPDIR=" + Path("missing")), 2, "missing");
  EXPECT_EQ(CountFiles(), 2);

  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  close(ends[0]);
  ProcessOptions process;
  process.arguments = {ToolPath("xnf-trim"), formula_, proof_, "-"};
  process.output_descriptor = ends[1];
  ExpectFailure(RunProcess(process).value(), 2, "Broken pipe");
  close(ends[1]);
}

TEST_F(Command, ReportsAFailedAllocation) {
  if (testing::kHasSanitizer) GTEST_SKIP() << "sanitizers need more memory";
  ASSERT_EQ(RunAfter("ulimit -d 50000").exit_code, 0);
  std::filesystem::remove(output_);
  std::string proof = "6 ";
  for (int variable = 4; variable < 1'500'000; ++variable) proof += Concat(variable, " ");
  Write("proof", proof + "0 0\n");
  ExpectFailure(RunAfter("ulimit -d 50000"), 2, "out of memory");
  EXPECT_EQ(CountFiles(), 2);
}

TEST_F(Command, StopsOnASignal) {
  ASSERT_EQ(mkfifo(Path("fifo").c_str(), 0600), 0);
  for (const int signal : {SIGINT, SIGTERM}) {
    ProcessOptions options;
    options.arguments = {ToolPath("xnf-trim"), formula_, Path("fifo"), output_};
    options.time_limit = 60;
    const auto process = Process::Start(options).value();
    // Returns once the trimmer has opened the other end, by when it handles signals.
    const int writer = open(Path("fifo").c_str(), O_WRONLY | O_CLOEXEC);
    process->Signal(signal);
    const ProcessResult result = process->Wait();
    close(writer);
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.output, HasSubstr("s UNKNOWN"));
    EXPECT_EQ(CountFiles(), 3);
  }
}

}  // namespace
}  // namespace xnfkit::trim
