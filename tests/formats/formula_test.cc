#include "formats/formula.h"

#include <gmock/gmock.h>

#include "common/text.h"
#include "formats/formula_writer.h"
#include "formats/model.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using ::testing::StartsWith;

constexpr std::string_view kFormula = "p xnf 9 4\n-1+2+5 4+9 3 0\nx1 -2 3 0\n4+-5 0\n0\n";

absl::StatusOr<Formula> Read(std::string_view text, bool strict = true) {
  return ReadFormula(*Input::FromBytes("f", std::string(text)), {.strict = strict});
}

std::vector<std::string> ClausesOf(std::string_view text) {
  const Formula formula = ParseFormula(text);
  std::vector<std::string> clauses;
  for (size_t i = 0; i < formula.clauses.size(); ++i) clauses.push_back(ToText(formula.clauses[i]));
  return clauses;
}

TEST(Formula, ReadsLineralsAndXorLines) {
  EXPECT_THAT(ClausesOf(kFormula), ElementsAre("-1+2+5 4+9 3", "-1+2+3", "-4+5", ""));
  EXPECT_THAT(ClausesOf("p xnf 3 4\n3+-1+-2+3+3 1 1 0 2+2 -2+2 0\nx 0 x -3 -2 0"),
              ElementsAre("1+2+3 1 1", "1+1 -1+1", "1+1", "2+3"));
}

TEST(Formula, EveryFormGivesTheSameClauses) {
  const Formula clean = ParseFormula(kFormula);
  std::vector<FileForm> forms = TextForms(kFormula);
  forms.push_back({"SATLIB", Concat(kFormula, "%\n0\n\n")});
  forms.push_back({"wrapped", "p xnf 9 4\n-1+2+5\nc 7\n4+9 3\n0 x\n1 -2\n3 0 4+-5 0 0"});
  for (const FileForm& form : forms) {
    const absl::StatusOr<Formula> formula = Read(form.bytes);
    ASSERT_TRUE(formula.ok()) << form.name << ": " << formula.status();
    EXPECT_EQ(formula->clauses, clean.clauses) << form.name;
    EXPECT_EQ(formula->summary.fingerprint, clean.summary.fingerprint);
    EXPECT_TRUE(LooksLikeFormula(*Input::FromBytes("f", form.bytes))) << form.name;
  }
}

TEST(Formula, TokensMayStraddleTheBuffer) {
  for (size_t padding = 65'480; padding < 65'560; ++padding) {
    const std::string text =
        Concat("p xnf 999999 2\r\nc", std::string(padding, ' '), "\r\n-123456+654321 0\r\n?");
    EXPECT_THAT(MessageOf(Read(text).status()), StartsWith("f:4:1: "));
    EXPECT_THAT(ClausesOf(text.substr(0, text.size() - 1)), ElementsAre("-123456+654321"));
  }
}

// Literals over known variables are read in runs, which end at anything unusual.
TEST(Formula, ARunOfLiteralsReadsAsItsWordsDo) {
  const std::string known = "p xnf 2147483647 2\n2147483647 0\n";
  const std::string tail = " 0\nc so that the clause is far from the end\n";
  for (const auto& [written, read] : std::vector<std::pair<std::string, std::string>>{
           {"1 -22 333 -4444 999999999 5", "1 -22 333 -4444 999999999 5"},
           {"1 2147483647 -1000000000 2", "1 2147483647 -1000000000 2"},
           {"1 007 -0000000008 2", "1 7 -8 2"},
           {"1 2+3 -4 5+-6 7", "1 2+3 -4 -5+6 7"},
           {"1  2\t3 \n4 \r\n5", "1 2 3 4 5"}}) {
    EXPECT_THAT(ClausesOf(Concat(known, written, tail)), ElementsAre("2147483647", read));
  }
  for (const std::string_view bad : {"- 3", "--3", "-0 3", "3x 4", "3-4 5", "+3 4", "4294967297"}) {
    EXPECT_THAT(MessageOf(Read(Concat(known, "1 2 ", bad, tail)).status()), StartsWith("f:3:"))
        << bad;
  }
  EXPECT_THAT(MessageOf(Read(Concat("p cnf 3 1\n3 1 4 2", tail)).status()),
              HasSubstr("variable 4 is above"));
  for (size_t padding = 65'480; padding < 65'560; ++padding) {
    const std::string text =
        Concat(known, "c", std::string(padding, ' '), "\n123456 -654321 77 8", tail);
    EXPECT_THAT(ClausesOf(text), ElementsAre("2147483647", "123456 -654321 77 8"));
  }
}

TEST(Formula, RefusalsNameThePlaceAndTheCause) {
  struct Refusal {
    std::string text;
    const char* place;
    const char* cause;
  };
  const std::vector<Refusal> refusals = {
      {"", "1:1", "ends before the header"},
      {"c only\n2 0\n", "2:1", "expected the header"},
      {"p cnf 1\n1 0\n", "1:8", "the number of clauses"},
      {"p cnf -1 1\n", "1:7", "the number of variables"},
      {"p cnf 1 1 1\n", "1:11", "the end of the header line"},
      {"p cnf 2147483648 1\n", "1:7", "exceeds the limit of 2147483647"},
      {"p cnf 1 1\n2147483648 0\n", "2:1", "a variable exceeds the limit of 2147483647"},
      {"p cnf 1 1\n1+18446744073709551617 0                     \n", "2:3", "exceeds the limit"},
      {"p cnf 1 1\r\n1 0\r\np cnf 1 1\r\n", "3:1", "second header"},
      {"p cnf 2 1\r1\r2", "3:2", "starts on line 2 has no closing 0"},
      {"p cnf 2 1\n1 2\n%\n0\n", "3:1", "no closing 0"},
      {"p cnf 2 1\n1 0\n%\n2 0\n", "4:1", "after the end mark"},
      {"p cnf 2 1\n1 0\n\x1a 2 0\n", "3:1", "found '\\x1a'"},
      {"p cnf 2 1\nc note\r1 0\r2 0\n", "2:7", "mixed line ends"},
      {"p xnf 2 1\n1+0 0\n", "2:3", "0 is not a variable"},
      {"p xnf 2 1\n0+1 0\n", "2:2", "expected a space"},
      {"p xnf 2 1\n1+ 2 0\n", "2:3", "a literal after '+'"},
      {"p xnf 2 1\n1 +2 0\n", "2:3", "between two literals"},
      {"p xnf 2 1\n1-2 0\n", "2:2", "'-' cannot join"},
      {"p xnf 2 1\n--1 0\n", "2:2", "after '-'"},
      {"p xnf 2 1\n1 -0\n", "2:3", "-0"},
      {"p xnf 2 1\n1.0 0\n", "2:2", "found '.0'"},
      {"p xnf 2 1\nx1+2 0\n", "2:3", "expected a space"},
      {"p xnf 2 1\n1 x2 0\n", "2:3", "found 'x2'"},
      {"p xnf 2 1\n1\u00a02 0\n", "2:2", "no-break space"},
      {"p xnf 2 1\n\u22121 0\n", "2:1", "typographic minus"},
      {"p xnf 2 1\n1*2+1 0\n", "2:2", "ANF"},
      {"c ring\nx1*x2 + x3 + 1\n", "2:1", "ANF"},
      {"p wcnf 2 1 5\n5 1 0\n", "1:1", "WCNF"},
      {"h 1 2 0\n", "1:1", "WCNF"},
      {"p cnf 2 1\ne 1 0\na 2 0\n1 2 0\n", "2:1", "QDIMACS"},
      {"s SATISFIABLE\n", "1:1", "a solver's output"},
      {"\x89XNFTRC\n\1", "1:1", "a trace"},
      {Compress("gzip", kFormula).substr(0, 50), "", "gzip stream is cut off"},
  };
  for (const Refusal& refusal : refusals) {
    const absl::Status status = Read(refusal.text, false).status();
    EXPECT_THAT(MessageOf(status), StartsWith(Concat("f:", refusal.place))) << refusal.text;
    EXPECT_THAT(MessageOf(status), HasSubstr(refusal.cause)) << refusal.text;
  }
}

TEST(Formula, WrongCountsAreRefusedOnlyWhenStrict) {
  for (const char* text : {"p cnf 1 2\n1 0\n", "p cnf 1 0\n1 0\n", "p cnf 1 1\n2 0\n"}) {
    EXPECT_TRUE(Read(text, false).ok());
    EXPECT_THAT(MessageOf(Read(text).status()), HasSubstr("header"));
  }
  EXPECT_TRUE(Read("p cnf 1 1\n1 0\nx1 0\n").ok());
  EXPECT_TRUE(Read("p cnf 1 2\n1 0\nx1 0\n").ok());
}

TEST(Formula, Summary) {
  const FormulaSummary plain =
      ParseFormula("c index 1\nc ind is prose\np xnf 9 1\n1 -3 0\n").summary;
  EXPECT_EQ(plain.variable_count, 9U);
  EXPECT_EQ(plain.max_variable, 3U);
  EXPECT_TRUE(plain.plain_cnf);
  EXPECT_FALSE(plain.projection);

  const FormulaSummary other =
      ParseFormula("c ind 4 2 0 c note\np cnf 1 1\nC\tP SHOW 2 1 0\n1+5+5 0\n").summary;
  EXPECT_EQ(other.variable_count, 5U);
  EXPECT_FALSE(other.plain_cnf);
  EXPECT_TRUE(other.projection_is_show);
  EXPECT_THAT(other.projection, Optional(ElementsAre(1, 2, 4)));
  EXPECT_THAT(ParseFormula("p cnf 1 0\nc p show 0\n").summary.projection, Optional(ElementsAre()));
  EXPECT_NE(ParseFormula("p cnf 2 2\n1 0 2 0").summary.fingerprint,
            ParseFormula("p cnf 2 2\n1 2 0 0").summary.fingerprint);
}

TEST(Formula, AProjectionKeepsToTheFormulasVariables) {
  const std::string beyond = "c ind 1 9 0\np cnf 2 1\n1 2 0\n";
  EXPECT_THAT(Read(beyond, false)->summary.projection, Optional(ElementsAre(1)));
  EXPECT_EQ(MessageOf(Read(beyond).status()),
            "f:1:9: the projection's variable 9 is above the header's count of 2");
  const std::string repeated = "c ind 2 1 0\np cnf 2 1\nc p show 2 0\n1 2 0\n";
  EXPECT_THAT(Read(repeated)->summary.projection, Optional(ElementsAre(1, 2)));
  EXPECT_FALSE(Read("c ind 1 -2 0\np cnf 2 1\n1 2 0\n")->summary.projection);
}

TEST(Formula, AnEqualHeaderMayBeRepeatedBeforeTheClauses) {
  const std::string text = "p cnf 2 1\nc by a generator\np cnf 2 1\np xnf 2 1\n1 2 0\n";
  EXPECT_THAT(ClausesOf(text), ElementsAre("1 2"));
  EXPECT_EQ(MessageOf(Read(text).status()), "f:3:1: the header is repeated");
  EXPECT_EQ(MessageOf(Read("p cnf 2 1\np cnf 2 2\n1 2 0\n", false).status()),
            "f:2:1: a second header, which differs from that on line 1");
  EXPECT_THAT(MessageOf(Read("p cnf 2 1\n1 2 0\np cnf 2 1\n", false).status()),
              HasSubstr("are two files joined?"));
}

TEST(Formula, OnlyFormulasAreProtectedFromBeingOverwritten) {
  EXPECT_THAT(MessageOf(CheckNotFormula(WriteScratchFile("old", Compress("xz", kFormula)))),
              HasSubstr("--force"));
  EXPECT_TRUE(CheckNotFormula(WriteScratchFile("old", "c p cnf 1 1\n5 0 1 2 0\n")).ok());
  EXPECT_TRUE(CheckNotFormula(ScratchPath("absent")).ok());
}

TEST(FormulaWriter, WritesWhatTheReaderReads) {
  std::string text;
  const auto output = Output::ToString(&text);
  WriteComment(*output, "two\nlines");
  WriteFormula(*output, 9, ParseFormula("p xnf 9 3\n-1+2 3 0 2+2 -2+2 0 0").clauses);
  for (const LineralView lineral : ParseClause("-1+2 1+1 -1+1")) WriteXorLine(*output, lineral);
  WriteFormula(*output, 2, ParseFormula("p xnf 2 1\n1 -2 0").clauses);
  ASSERT_TRUE(output->Close().ok());
  EXPECT_EQ(text,
            "c two\nc lines\np xnf 9 3\n-1+2 3 0\n1+1 -1+1 0\n0\nx-1 2 0\nx 0\nx-1 1 0\n"
            "p cnf 2 1\n1 -2 0\n");
}

absl::StatusOr<SolverOutput> ReadOutput(const std::string& text) {
  return ReadSolverOutput(*Input::FromBytes("m", text));
}

TEST(Model, EveryFormGivesTheSameLiterals) {
  std::vector<FileForm> forms = TextForms("c hello\ns SATISFIABLE\nv 1 -2\nv 3 0\n");
  forms.push_back({"MiniSat", "SAT\n1 -2 3 0\n"});
  forms.push_back({"wrapped", "v 1\n-2 3\n0\ns SATISFIABLE\n"});
  for (const FileForm& form : forms) {
    const absl::StatusOr<SolverOutput> output = ReadOutput(form.bytes);
    ASSERT_TRUE(output.ok()) << form.name << ": " << output.status();
    EXPECT_EQ(output->verdict, Verdict::kSatisfiable);
    EXPECT_THAT(output->literals, ElementsAre(1, -2, 3));
    EXPECT_TRUE(output->terminated);
  }
}

TEST(Model, ReportsWhatIsMissingOrWrong) {
  EXPECT_FALSE(ReadOutput("1 -2")->has_verdict);
  EXPECT_FALSE(ReadOutput("1 -2")->terminated);
  EXPECT_EQ(ReadOutput("s UNSATISFIABLE\n")->verdict, Verdict::kUnsatisfiable);
  const auto error = [](const char* text) {
    return std::string(MessageOf(ReadOutput(text).status()));
  };
  EXPECT_THAT(error("v 1 0\nv 2 0\n"), HasSubstr("m:2:3: a literal after the closing 0"));
  EXPECT_THAT(error("v 4294967297 0\n"), HasSubstr("m:1:3: a variable exceeds"));
  EXPECT_THAT(error("s SATISFIABLE\ns UNSATISFIABLE\n"), HasSubstr("m:2:1: a second verdict"));
  EXPECT_THAT(error("p cnf 1 1\n"), HasSubstr("a formula, not a model"));
  EXPECT_THAT(error("v 1+2 0\n"), StartsWith("m:1:4: "));
}

TEST(Model, StrayLinesOfALogArePassedOver) {
  for (const char* stray :
       {"Solving...", "WARNING: 3 variables", "unknown option -x", "sat solver 2.0",
        "2026-01-01 started", "====[ 1 2 0 ]====", "- 1", "12", "0", "12 conflicts"}) {
    for (const char* answer : {"s SATISFIABLE\nv 1 -2 0\n", "SAT\n1 -2 0\n"}) {
      const absl::StatusOr<SolverOutput> output = ReadOutput(Concat("c\n", stray, "\n", answer));
      ASSERT_TRUE(output.ok()) << stray << ": " << output.status();
      EXPECT_THAT(output->literals, ElementsAre(1, -2)) << stray;
      ASSERT_EQ(output->stray_lines.size(), 1U) << stray;
      EXPECT_EQ(output->stray_lines[0].line, 2U);
    }
  }
  const SolverOutput mixed = ReadOutput("s SATISFIABLE\nv 1\nnote 7\nv -2 0\nreal 0m1s\n").value();
  EXPECT_THAT(mixed.literals, ElementsAre(1, -2));
  EXPECT_EQ(mixed.stray_lines.size(), 2U);
  EXPECT_THAT(MessageOf(ReadOutput("v 1 two 0\n").status()),
              StartsWith("m:1:5: expected a literal"));
  EXPECT_THAT(MessageOf(ReadOutput("v 1\n2 3.0 0\n").status()),
              StartsWith("m:2:4: expected a space"));
  EXPECT_THAT(MessageOf(ReadOutput("hello\nworld\n").status()),
              StartsWith("m:1:1: expected a line of a solver's output"));
}

TEST(Model, WrittenLinesAreShortAndComplete) {
  std::string text;
  WriteModel(100, std::vector<Variable>{2, 100}, [&](std::string_view line) {
    EXPECT_LE(line.size(), 78U);
    text += Concat(line, "\n");
  });
  EXPECT_THAT(text, StartsWith("v -1 2 -3 "));
  EXPECT_THAT(text, ::testing::EndsWith(" -99 100 0\n"));
  EXPECT_EQ(ReadOutput(text)->literals.size(), 100U);
}

}  // namespace
}  // namespace xnfkit::testing
