#include "formats/system.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include "common/text.h"
#include "formats/problem.h"
#include "formats/proof_reader.h"
#include "formats/proof_writer.h"
#include "formats/system_writer.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using ::testing::StartsWith;

constexpr std::string_view kMqHeader =
    "Galois Field : GF(2)\nNumber of variables (n) : 3\nNumber of polynomials (m) : 2\nSeed : 0\n"
    "Order : graded reverse lex order\n\n*********************\n";
constexpr std::string_view kRing = "R<a,b,c> := BooleanPolynomialRing(3);\n";

absl::StatusOr<Problem> Read(std::string_view text, const ProblemOptions& options = {}) {
  return ReadProblem(*Input::FromBytes("f", std::string(text)), options);
}

PolynomialSystem SystemOf(std::string_view text, std::optional<Spelling> spelling = {}) {
  const absl::StatusOr<Problem> problem = Read(text, {.strict = true, .spelling = spelling});
  if (problem.ok() && std::holds_alternative<PolynomialSystem>(*problem)) {
    return std::get<PolynomialSystem>(*problem);
  }
  ADD_FAILURE() << text << "\nis no system: " << problem.status();
  return {};
}

std::vector<std::string> PolynomialsOf(std::string_view text,
                                       std::optional<Spelling> spelling = {}) {
  const PolynomialSystem system = SystemOf(text, spelling);
  std::vector<std::string> texts;
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    texts.push_back(ToText(system.polynomials[index], system.names));
  }
  return texts;
}

struct Sample {
  Spelling spelling;
  std::string text;
  const char* third_name;
};

// Each is a·b + c + 1 = 0, a + b = 0.
std::vector<Sample> Samples() {
  return {
      {Spelling::kBosphorus, "c: log\nx0*x1 + x2 + 1\ncomment\nx(0) + X1, x5\n", "x2"},
      {Spelling::kAnf, "a, b, c\n# note\nc + a*b + 1 # another\na + b\n", "c"},
      {Spelling::kAnf, "GF(2)\nc0 c1 s[1,2]\nc0*c1 +s[1, 2]^2 +1\nc1 = c0\n", "s[1,2]"},
      {Spelling::kAnf, "c, d, e\nc*d + e + 1\nc + d\n", "e"},
      {Spelling::kWdsat, "p cnf 3 2\nx .2 1 2 3 0\nx T 1 2 0\n", "x3"},
      {Spelling::kWdsat, "c note\np anf 3 2\nx 3 .2 2 1 0\nx -1 2 0\n", "x3"},
      {Spelling::kSage, "[x0*x1 + x2 + 1,\n x0 + x1]\n", "x2"},
      {Spelling::kSage, "c note\nu*v + w + 1\nv - u\n", "w"},
      {Spelling::kSage, "c0*c1 + c2 + 1\nc0 + c1\n", "c2"},
      {Spelling::kMagma,
       Concat(kRing, "B := [ a*b +\n c + 1\n, a + b ];\nI := Ideal(B);\nVariety(I);\n"), "c"},
      {Spelling::kMagma,
       "// note; a\nSetVerbose(\"a;\", 1);\nF := GF(2);\nP<[y]> := PolynomialRing(F, 3, \"lex\");\n"
       "f := y[1]*y[2]; /* y */ I := ideal<P | f + y[3] + 1, y[1] + y[2]>;\nprint #Variety(I);\n",
       "y[3]"},
      {Spelling::kMagma,
       "R := BooleanPolynomialRing(3);\nI := Ideal([R.1*R.2 + R.3 + 1, R.1 + R.2]);\n", "R.3"},
      {Spelling::kMq, Concat(kMqHeader, "0 1 0 0 0 0 0 0 1 1 ;\n1 0 0 0 0 0 0 1 0 0 ;\n"), "x3"},
  };
}

TEST(System, EverySpellingGivesTheSamePolynomials) {
  const PolynomialList expected = SystemOf("x0*x1 + x2 + 1\nx0 + x1").polynomials;
  ASSERT_THAT(expected[0].words(), ElementsAre(0, 1, 3, 2, 1, 2));
  for (const Sample& sample : Samples()) {
    SCOPED_TRACE(sample.text);
    std::string windows = "\xef\xbb\xbf";
    std::string old_mac = sample.text;
    for (const char byte : sample.text) windows += byte == '\n' ? " \r\n" : std::string(1, byte);
    std::ranges::replace(old_mac, '\n', '\r');
    for (const std::string& form :
         {sample.text, windows + "\x1a", old_mac, Compress("gzip", sample.text)}) {
      const PolynomialSystem system = SystemOf(form);
      EXPECT_EQ(system.spelling, sample.spelling);
      EXPECT_EQ(system.polynomials, expected);
      ASSERT_EQ(system.variable_count(), 3U);
      EXPECT_EQ(system.names[3], sample.third_name);
    }
    EXPECT_EQ(SystemOf(sample.text, sample.spelling).polynomials, expected);
  }
}

TEST(System, ExpandsWhatPeopleType) {
  EXPECT_THAT(
      PolynomialsOf("(a + b)*(a + c + 1) = d\n-a^2 + (a*(b + 1))**3*b == 0\na^0 + 0*b;\n1\n0"),
      ElementsAre("a*b + a*c + b*c + b + d", "a", "1", "1", "0"));
}

TEST(System, NumbersIndexedNamesFirst) {
  const PolynomialSystem system = SystemOf("k*x2 + b\nx0 + k + X0");
  ASSERT_EQ(system.variable_count(), 6U);
  EXPECT_THAT(system.names.listed, ElementsAre("k", "b", "X0"));
  EXPECT_THAT(system.polynomials[0].words(), ElementsAre(1, 5, 2, 3, 4));
  EXPECT_EQ(SystemOf("x2147483646").variable_count(), kMaxVariable);
}

TEST(System, LinesThatStartWithC) {
  EXPECT_THAT(PolynomialsOf("c\nc x1 + x2\nc -----\nx0 + 1"), ElementsAre("x0 + 1"));
  EXPECT_THAT(PolynomialsOf("a + c\nc\nc + 1"), ElementsAre("a + c", "c", "c + 1"));
  EXPECT_THAT(PolynomialsOf("a + b\nc"), ElementsAre("a + b", "c"));
  EXPECT_THAT(PolynomialsOf("a + b\nc = -1"), ElementsAre("a + b", "c + 1"));
  EXPECT_THAT(PolynomialsOf(std::string(300, '#') + "\nc über\na + b"), ElementsAre("a + b"));
  EXPECT_THAT(PolynomialsOf("c note\nc\na + b"), ElementsAre("a + b"));
  EXPECT_THAT(PolynomialsOf("c\nc note\nb, c\nc"), ElementsAre("c"));
  EXPECT_THAT(PolynomialsOf("GF(2)\nc\nc + 1"), ElementsAre("c + 1"));
  EXPECT_THAT(PolynomialsOf("c - two words\nc: 1%\r2%\r\ncut here\nx0"), ElementsAre("x0"));
  EXPECT_THAT(PolynomialsOf("x0\nc0 + x1", Spelling::kBosphorus), ElementsAre("x0"));
  EXPECT_THAT(PolynomialsOf("x0\nc0 + x1", Spelling::kSage), ElementsAre("x0", "x1 + c0"));
}

TEST(System, ACommentMayStartWithADecoration) {
  for (const char* comment : {"c -- note", "c --", "c /tmp/file", "c // note", "c © me", "c ───"}) {
    for (const char* system : {"a*b + 1", "[a*b + 1]", "a, b\na*b + 1", "GF(2)\na, b\na*b + 1"}) {
      EXPECT_THAT(PolynomialsOf(Concat(comment, "\n", system, "\n", comment)),
                  ElementsAre("a*b + 1"));
    }
    EXPECT_FALSE(Read(Concat("a + c\n", comment)).ok()) << comment;
  }
}

TEST(System, TellsALabelFromAList) {
  EXPECT_THAT(PolynomialsOf("F2\nx0, x1\nx0 + x1"), ElementsAre("x0 + x1"));
  EXPECT_THAT(PolynomialsOf("x0, x1, x2\nx0 + x1"), ElementsAre("x0 + x1"));
  EXPECT_THAT(PolynomialsOf("x0, x1\nx0 + x2"), ElementsAre("x0", "x0 + x2"));
}

TEST(System, TwoSpellingsThatDifferAreRefusedWithBothReadings) {
  struct Ambiguity {
    const char* text;
    const char* place;
    Spelling one;
    const char* one_reading;
    Spelling other;
    const char* other_reading;
  };
  using enum Spelling;
  const std::vector<Ambiguity> ambiguities = {
      {"x1 + X1 + 1", "1:1", kBosphorus, "the polynomial 1", kSage, "the polynomial x1 + X1 + 1"},
      {"x01 + x1 + 1", "1:1", kBosphorus, "the polynomial 1", kSage, "the polynomial x1 + x01 + 1"},
      {"x1 + 1\nX1", "2:1", kBosphorus, "the polynomial x1", kSage, "the polynomial X1"},
      {"x0 + 1\nc0*x0 + c0 = -1", "2:1", kBosphorus, "a comment", kSage, "the polynomial x0*c0"},
      {"x0 + 1\ncarry", "2:1", kBosphorus, "a comment", kSage, "the polynomial carry"},
      {"x0 + 1\nc - x0", "2:1", kBosphorus, "a comment", kSage, "the polynomial x0 + c"},
      {"a\na + 1", "1:1", kAnf, "part of the header", kSage, "the polynomial a"},
      {"c\nc + 1", "1:1", kAnf, "part of the header", kSage, "the polynomial c"},
      {"F2\na\na + 1", "1:1", kAnf, "part of the header", kSage, "the polynomial F2"},
      {"x0\nx0 + 1", "1:1", kAnf, "part of the header", kBosphorus, "the polynomial x0"},
      {"x0, x1\nx0 + x1", "1:1", kAnf, "part of the header", kBosphorus, "the polynomial x0"},
  };
  for (const auto& [text, place, one, one_reading, other, other_reading] : ambiguities) {
    EXPECT_THAT(MessageOf(Read(text).status()),
                AllOf(StartsWith(Concat("f:", place, ": ")),
                      HasSubstr(Concat("--spelling ", NameOf(one), " it is ", one_reading)),
                      HasSubstr(Concat("--spelling ", NameOf(other), " it is ", other_reading))));
    EXPECT_NE(SystemOf(text, one).polynomials, SystemOf(text, other).polynomials) << text;
  }
  EXPECT_THAT(PolynomialsOf("X1*x02 + x(3) + x3"), ElementsAre("x1*x2"));
}

TEST(System, TheSboxDirectiveIsRefusedInAnyCase) {
  for (const char* text : {"a, b\n# S-box a, b\na + b", "a, b\n#s-BOX\ta, b\na + b",
                           "x0, x1\n# s-box x0, x1\nx0 + x1", "a\n# S-Box a\na + 1"}) {
    EXPECT_FALSE(Read(text).ok()) << text;
    EXPECT_THAT(MessageOf(Read(text, {.spelling = Spelling::kAnf}).status()),
                AllOf(StartsWith("f:2:1: "), HasSubstr("anf_to_2xnf")));
  }
  EXPECT_THAT(PolynomialsOf("a, b\n#S-Boxes follow\na + b"), ElementsAre("a + b"));
}

TEST(System, OddNames) {
  const std::string polynomial = "α*a' + x_{1} + x[-1] + y_{i,-2}' + ключ₁";
  EXPECT_THAT(PolynomialsOf(polynomial), ElementsAre(polynomial));
  EXPECT_THAT(PolynomialsOf("α, a', x_{1}, x[-1], y_{i, -2}', ключ₁, a\n" + polynomial + "\na"),
              ElementsAre(polynomial, "a"));
  for (const char* text : {"a·b + 1", "a×b + 1", "1 + a²", "a−b + 1", "a + b\u00a0", "1 + a\xce",
                           "1 + ¬a", "1 + x[i-1]", "a*a' + 1", "x0' + x0"}) {
    EXPECT_FALSE(Read(text).ok()) << text;
  }
}

TEST(System, MagmaIsReadByItsGrammar) {
  for (const char* statements : {
           "B := [$.1*R.2 + R!1, R ! (c + R!0)];",
           "s := a*b; s := s + 1; t := Cputime(); B := [R | s, c]; print Cputime(t), \"\\\";\";",
           "V := Variety(Ideal([a*b + 1, c])); #V; quit;",
           "B := [a*b + 1, c]; time G := GroebnerBasis(ideal<R | B>); Variety(Ideal(G));",
           "B := [a*b + 1, c]; ok, s := SAT(B : Verbose := false); printf \"%o\", s",
       }) {
    EXPECT_THAT(PolynomialsOf(Concat(kRing, statements)), ElementsAre("a*b + 1", "c"));
  }
  EXPECT_THAT(PolynomialsOf("clear; n := 2; R := BooleanPolynomialRing(n); B := [$.2];"),
              ElementsAre("R.2"));
}

TEST(System, MagmaThatMayMeanAnotherSystemIsRefused) {
  // The place of the error is behind the '@'.
  for (std::string statements : {
           "s := a; @for r in [1..2] do print r; s := s + 1; end for; B := [s, a];",
           "s := a; @if false then print 1; s := s + 1; end if; B := [s, a];",
           "key := [1, 0]; B := @[R.1*R.2];",
           "B := [a + 1]; I := Ideal(B) @+ Ideal([R.1]);",
           "B := [a + 1, a]; I := Ideal(@Prune(B));",
           "B := [a + 1, a]; I := Ideal(B@[1..1]);",
           "B := [a + 1, a]; I := ideal<R | B@, b>;",
           "B := [a + 1, a]; G := GroebnerBasis(B, 1); I := Ideal(@G);",
           "B := [a]; SAT(B : Exclude := @[[0, 0, 0]]);",
           "f := a; B := [b]; I := Ideal(@f);",
           "f := a; @f := 2; B := [f];",
           "@a := b; B := [a];",
           "@R := 2; B := [R.1];",
           "B := [a]; @Append(~B, 1);",
           "B := [a]; B @cat:= [1];",
           "B := [a]; B@[1] := 1;",
           "B := [a]; @load \"more\";",
           "x := @eval \"1\"; B := [a];",
           "@quit; B := [a];",
           "@clear; B := [a];",
           "@AssignNames(~R, [\"b\", \"a\", \"c\"]); B := [a];",
           "Q := @quo<R | a>; B := [a + 1];",
           "B := [a @: i in [1..0]];",
           "B := [@R.4];",
           "B := [a, @// b \\\n a + 1];",
       }) {
    const size_t mark = statements.find('@');
    statements.erase(mark, 1);
    EXPECT_THAT(MessageOf(Read(Concat(kRing, statements)).status()),
                StartsWith(Concat("f:2:", mark + 1, ": ")))
        << statements;
  }
}

TEST(System, LargeProductsWaitForTheEndOfTheFile) {
  std::string product = "(a + b)";
  for (int index = 0; index < 6; ++index) product += Concat("*(x", index, " + 1)");
  EXPECT_THAT(PolynomialsOf(Concat("a\n", product, " + b + (", product, ")\nb + 1")),
              ElementsAre("a", "b", "b + 1"));
}

// Multiplying out what comes before the limit would take hundreds of megabytes.
TEST(System, TooManyProductsAreRefusedBeforeAnyIsMultipliedOut) {
  std::string sums = "(x0 + x1)";
  std::string clause = "1+2";
  for (int index = 2; index < 40; index += 2) {
    sums += Concat("*(x", index, " + x", index + 1, ")");
    clause += Concat(" -", index + 1, "+", index + 2);
  }
  clause.insert(0, "-");
  std::string lines;
  std::string clauses = "p anf 40 8\n";
  for (int line = 0; line < 8; ++line) {
    lines += sums + "\n";
    clauses += clause + " 0\n";
  }
  const auto peak_kilobytes = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
  };
  const auto before = peak_kilobytes();
  for (const std::string& text : {lines, clauses}) {
    EXPECT_THAT(MessageOf(Read(text).status()), HasSubstr("limit of 268435456"));
  }
  EXPECT_LT(peak_kilobytes() - before, 50'000);
}

TEST(System, WdsatMayShowOnlyInItsLastLine) {
  EXPECT_THAT(PolynomialsOf("p cnf 3 3\n1 -2 0\nx 1 3 0\nx .3 1 2 1 0\n"),
              ElementsAre("x1*x2 + x2", "x1 + x3 + 1", "x1*x2 + 1"));
  EXPECT_THAT(PolynomialsOf("p cnf 2 1\nx 1 2 0\n", Spelling::kWdsat), ElementsAre("x1 + x2 + 1"));
  EXPECT_FALSE(Read("p cnf 2 1\nx T 2 0\n", {.spelling = Spelling::kDimacs}).ok());
}

TEST(System, FormulasStayFormulas) {
  for (const char* text : {"p cnf 2 1\nx 1 2 0\n", "c + a*b\nc, d\np xnf 2 1 c a*b\n1+2 0\n"}) {
    EXPECT_TRUE(std::holds_alternative<Formula>(Read(text).value())) << text;
  }
  for (const char* text : {"", "c only\n", "1+2 3 0\n", "x1 2 0\n", "garbage\n", "two words\n"}) {
    EXPECT_THAT(MessageOf(Read(text).status()), HasSubstr("the header")) << text;
  }
}

TEST(System, Projections) {
  EXPECT_THAT(SystemOf("c p show x2 x(0) END\nx0*x1\nc p show x4 END").projection,
              Optional(ElementsAre(1, 3, 5)));
  EXPECT_THAT(SystemOf("c p show b END\na*b + x0").projection, Optional(ElementsAre(3)));
  EXPECT_THAT(SystemOf("p anf 3 1\nc p show 2 0\nx 1 0").projection, Optional(ElementsAre(2)));
  EXPECT_FALSE(SystemOf("x0").projection);
}

TEST(System, RefusalsNameThePlaceAndTheCause) {
  struct Refusal {
    std::string text;
    const char* place;
    const char* cause;
  };
  std::string brackets = "x0 + (x0 + 1)";
  for (int index = 1; index < 60; ++index) brackets += Concat("*(x", index, " + 1)");
  const std::vector<Refusal> refusals = {
      {"x0 + \nx1", "1:6", "found the end of the line"},
      {"x0\n+ x1", "2:1", "expected a variable"},
      {"x0 + x1 x2", "1:9", "found 'x2'"},
      {"x0*(x1 + x2\n", "1:12", "')'"},
      {"x0 + 2*x1", "1:6", "GF(2)"},
      {"a + s[1 2]", "1:6", "found '['"},
      {"a + u( )", "1:6", "found '('"},
      {"a ^ b", "1:5", "XOR"},
      {"a ^ 1", "1:3", "power or XOR"},
      {"a = b = c", "1:7", "found '='"},
      {"a*b, c + d", "1:6", "between '[' and ']'"},
      {"a + b\nc + a d", "2:7", "found 'd'"},
      {"x0 + x1 \u2295 x2", "1:9", "circled plus"},
      {"x0\nc0 + x1", "2:1", "--spelling"},
      {"x0\ncarry - cin", "2:1", "--spelling"},
      {"x0\nc0*x0 = 2", "2:1", "--spelling"},
      {"x0, x7\nc + x0", "2:1", "--spelling"},
      {"c | a\na + b", "1:3", "found '|'"},
      {"c note\na + c", "1:1", "c is a variable"},
      {"x0 + 1\n# note\f-x1 = -1\n", "2:7", "mixed line ends"},
      {"x0\nc note\rx1 + 1\n", "2:7", "mixed line ends"},
      {"x0 + x2147483647", "1:6", "limit of 2147483647"},
      {brackets, "1:6", "limit of 1048576 monomials"},
      {Concat("a*", std::string(300, '(')), "1:259", "depth of brackets"},
      {"a, b\na + d", "2:5", "'d' is not in the list"},
      {"a, b\nc + a", "2:1", "'c' is not in the list"},
      {"a, b, a\n", "1:7", "listed twice"},
      {"a, b\n# S-Box a b\n", "2:1", "anf_to_2xnf"},
      {"a*b\nc p show d END", "2:10", "'d' is not a variable"},
      {"[a*b, a", "1:8", "cut off"},
      {"[a*b]\n[a]", "2:1", "nothing after the list"},
      {"p cnf 3 1\nx .3 1 2 0\n", "2:10", "degree 3"},
      {"p cnf 3 1\nx .2 1 2", "2:9", "cut off"},
      {"p cnf 3 1\nx .0 0", "2:3", "degree"},
      {"R<a> := PolynomialRing(GF(3), 1);", "1:9", "must be GF(2)"},
      {"R<a> := BooleanPolynomialRing(2);", "1:9", "2 variables, but 1 names"},
      {std::string(kRing), "2:1", "a list of polynomials"},
      {Concat(kRing, "B := [a];\nAppend(~B, 1);"), "3:1", "may change the system"},
      {Concat(kRing, "B := [a];\nB cat:= [1];"), "3:3", "may change the system"},
      {Concat(kRing, "B := [a];\nC := [b];"), "3:6", "may change the system"},
      {Concat(kRing, "B := [a] cat [b];"), "2:10", "expected ';'"},
      {Concat(kRing, "B := [a]; /* b"), "2:15", "'*/'"},
      {"Galois Field : GF(2)[x] / x^8 + x^4 + x^3 + x^2 + 1\n", "1:16", "must be GF(2)"},
      {"Galois Field : GF(2)\nMonomials : lex\n", "2:1", "unknown"},
      {"Galois Field :\u00a0GF(2)\n", "1:15", "no-break space"},
      {"Galois Field : GF(2)\n\x1b[1mSeed : 0\n", "2:1", "colour code"},
      {"GF(3)\nx0*x1 + 1\n", "1:1", "must be GF(2)"},
      {"x0*x1, x2\nx2 + 1\n", "1:8", "is a label"},
      {Concat(kRing, "/* /* */ B := [a]; // */"), "2:4", "'*/'"},
      {"Galois Field : GF(31)\n", "1:16", "must be GF(2)"},
      {Concat(kMqHeader, "0 1 0 ;"), "8:7", "a row has 10 coefficients"},
      {Concat(kMqHeader, "0 1 0 0 0 0 0 0 1 1 0 ;"), "8:21", "';' after 10"},
      {Concat(kMqHeader, "0 1 0 0 0 0 0 0 1 1 ;"), "3:29", "declares 2 polynomials"},
  };
  for (const Refusal& refusal : refusals) {
    const absl::Status status = Read(refusal.text, {.strict = true}).status();
    EXPECT_THAT(MessageOf(status), StartsWith(Concat("f:", refusal.place, ": "))) << refusal.text;
    EXPECT_THAT(MessageOf(status), HasSubstr(refusal.cause)) << refusal.text;
  }
  const std::string archive = Compress("gzip", "x0*x1\nx1 + x2\n");
  EXPECT_THAT(MessageOf(Read(archive.substr(0, archive.size() - 4)).status()),
              HasSubstr("cut off"));
}

TEST(System, WhatIsWrittenReadsTheSame) {
  std::vector<std::string> texts = {"c p show k x1 END\nk*x5 + b + b\n0\n1", "x9 + x9", "[]",
                                    "GF(2)\nc,\nc p show END\nc", "p anf 4 1\nc ind 0\nx T 0"};
  for (const Sample& sample : Samples()) texts.push_back(sample.text);
  for (const std::string& text : texts) {
    const PolynomialSystem system = SystemOf(text);
    std::string written;
    const auto output = Output::ToString(&written);
    WriteSystem(*output, system);
    ASSERT_TRUE(output->Close().ok());
    const PolynomialSystem again = SystemOf(written);
    EXPECT_EQ(again.names, system.names) << written;
    EXPECT_EQ(again.polynomials, system.polynomials) << written;
    EXPECT_EQ(again.projection, system.projection) << written;
  }
}

TEST(System, ATraceCarriesItsEncoding) {
  SystemEncoding encoding;
  encoding.system_variables = 3;
  encoding.products = ParseFormula("p xnf 3 1\n1 -2+3 0\n").clauses;
  encoding.clauses = ParseFormula("p xnf 4 2\n1 -4 0\n3+4 0\n").clauses;
  encoding.reasons = {{}, {{.polynomial = 2}, {.polynomial = 1, .multiplier = {{2}, false}}}};
  std::string bytes;
  const auto output = Output::ToString(&bytes);
  MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt, &encoding);
  ASSERT_TRUE(output->Close().ok());
  using std::string_view_literals::operator""sv;
  EXPECT_EQ(bytes,
            "\x89XNFTRC\n\2\0"
            "\3\1\2\2\1\5\2\1"
            "\2\2\2\1\3\4\0"
            "\1\4\3\1\2\2\1\1\2\2"
            "e"sv);
  const auto input = Input::FromBytes("t", bytes);
  EXPECT_EQ(OpenProof(*input, {}).value()->TakeEncoding(), encoding);
  for (size_t size = 9; size + 1 < bytes.size(); ++size) {
    EXPECT_TRUE(IsCutOff(OpenProof(*Input::FromBytes("t", bytes.substr(0, size)), {}).status()))
        << size;
  }
}

}  // namespace
}  // namespace xnfkit::testing
