// The readers of codes: what each format means, and what each refuses.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/codes/code_reader.h"
#include "formats/codes/writers.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// As in "110/011".
std::string Show(const SparseMatrix& matrix) {
  std::vector<std::string> rows;
  for (const SparseRow& row : matrix.rows) {
    EXPECT_EQ(std::ranges::adjacent_find(row, std::greater_equal()), row.end());
    std::string& text = rows.emplace_back(matrix.columns, '0');
    for (const uint32_t column : row) text.at(column) = '1';
  }
  return absl::StrJoin(rows, "/");
}

// The kind and the matrices, or the error.
std::string Show(const absl::StatusOr<Code>& code) {
  if (!code.ok()) return std::string(MessageOf(code.status()));
  const std::string checks = Show(code->checks);
  if (code->kind == CodeKind::kCss) return Concat("X ", checks, " Z ", Show(code->z_checks));
  if (code->kind == CodeKind::kStabilizer) return "S " + checks;
  if (code->kind == CodeKind::kClassical) return checks;
  return Concat("H ", checks, " L ", Show(code->observables));
}

absl::StatusOr<Code> Read(const std::string& text) {
  return ReadCodeFile(*Input::FromBytes("f", text));
}

using Examples = std::vector<std::pair<std::string, std::string>>;

void ExpectMeanings(const Examples& examples) {
  for (const auto& [text, meaning] : examples) EXPECT_EQ(Show(Read(text)), meaning) << text;
}

void ExpectErrors(const Examples& examples) {
  for (const auto& [text, cause] : examples) {
    const absl::StatusOr<Code> code = Read(text);
    EXPECT_FALSE(code.ok()) << text;
    EXPECT_THAT(Show(code), HasSubstr(cause)) << text;
  }
}

std::string WarningsAbout(const std::string& text, bool symplectic = false) {
  const std::string path = WriteScratchFile("doubtful", text);
  SetVerbosity(Verbosity::kQuiet);
  ::testing::internal::CaptureStderr();
  const absl::StatusOr<Code> code = ReadCode({.files = {path}, .symplectic = symplectic});
  const std::string warnings = ::testing::internal::GetCapturedStderr();
  EXPECT_TRUE(code.ok()) << text;
  return warnings;
}

std::string Market(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }
std::string Entries(const std::string& rest) {
  return Market("coordinate integer general\n" + rest);
}

constexpr const char* kAlist = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n";
constexpr const char* kJson = R"({"n": 3, "checks": {"X": [[0, 1, 2]], "Z": [[1, 0], [1, 2]]}})";

TEST(MatrixMarket, HasEachLayoutAndType) {
  ExpectMeanings({
      {Entries("% note\n\n2 3 4\n2 3 1\n1 1 1\n% more\n1 2 1\n2 2 1\n\n"), "110/011"},
      {Market("coordinate pattern general\n2 3 2\n1 3\n2 1"), "001/100"},
      {Market("array integer general\n2 3\n1\n0\n1\n1\n0\n1\n"), "110/011"},
      {Market("array real general\n1 4\n1.0\n1.000000000000000e+00\n0.000e+00\n1E0\n"), "1101"},
      {Market("coordinate unsigned-integer general\n1 2 1\n1 2 1\n"), "01"},
      {Market("coordinate integer symmetric\n3 3 3\n1 1 1\n3 1 1\n3 2 1\n"), "101/001/110"},
      {Market("array integer symmetric\n3 3\n1\n0\n1\n0\n1\n0\n"), "101/001/110"},
      {Market("coordinate complex general\n% Field: GF(2)\n1 3 3\n1 1 1 0\n1 2 1 1\n1 3 0 1\n"),
       "S 110011"},
      {"%%matrixmarket MATRIX Coordinate Pattern General\n2 2 0\n", "00/00"},
  });
  EXPECT_EQ(Read(Entries("0 5 0\n"))->checks, SparseMatrix{5});
}

TEST(MatrixMarket, AddsItsEntriesModuloTwo) {
  ExpectMeanings({
      {Entries("1 3 6\n1 1 1\n1 2 1\n1 1 1\n1 3 1\n1 3 1\n1 3 1\n"), "011"},
      {Entries("1 5 5\n1 1 2\n1 2 -1\n1 3 0\n1 4 3\n1 5 18446744073709551617\n"), "01011"},
      {Market("array real general\n1 4\n1e1\n1.1e1\n30e-1\n-2.\n"), "0110"},
  });
}

TEST(MatrixMarket, RefusesFaults) {
  ExpectErrors({
      {Entries("2 2 2\n1 1 1\n"), "f:3:6: the size line calls for 2 entries, but the file has 1"},
      {Entries("2 2 1\n1 1 1\n2 2 1\n"), "f:4:1: more entries than the 1 of the size line"},
      {Entries("2 2 1\n0 1 1\n"), "f:3:1: expected a row from 1 to 2, found 0"},
      {Entries("2 2 1\n1 3 1\n"), "f:3:3: expected a column from 1 to 2, found 3"},
      {Entries("2 2 1\n1 1\n"), "expected an integer value, found the end of the line"},
      {Entries("2 2 1\n1 1 1 1\n"), "expected the end of the line, found '1'"},
      {Entries("2 2 1\n1 1 0.5\n"), "expected an integer value, found '0.5'"},
      {Entries("2 2 1\n1 1 1.00000000000000000001\n"), "expected an integer value"},
      {Entries("2 2 1\n1 1 1e\n"), "expected an integer value"},
      {Entries("2 2 1\n1 1 nan\n"), "expected an integer value"},
      {Entries("2 2\n"), "expected the number of entries"},
      {Entries("-2 2 0\n"), "expected the number of rows, found '-2'"},
      {Entries("% nothing\n"), "the size line is missing"},
      {Entries("2000000000 2 0\n"), "the number of rows exceeds the limit of 4194304"},
      {Entries("2 99999999999999999999999 0\n"), "the number of columns exceeds the limit"},
      {Entries("% Field: GF(5)\n1 1 0\n"), "f:2:1: this declares a field other than GF(2)"},
      {Entries("%field:GF(2^3)\n1 1 0\n"), "other than GF(2)"},
      {Entries("% Ring: Z(4)\n1 1 0\n"), "other than GF(2)"},
      {Entries("1 1 0\n% over the field GF(3)\n"), "other than GF(2)"},
      {Entries("% note\r1 1 0\n1 1 0\n"), "f:2:7: mixed line ends"},
      {Market("coordinate pattern general\n2 2 1\n1 1 0\n"), "expected the end of the line"},
      {Market("coordinate complex general\n2 2 1\n1 1 1\n"), "expected an integer value"},
      {Market("coordinate integer symmetric\n2 2 1\n1 2 1\n"), "no entry above its diagonal"},
      {Market("coordinate integer symmetric\n3 2 0\n"), "must be square"},
      {Market("coordinate integer hermitian\n"), "expected 'general' or 'symmetric'"},
      {Market("array pattern general\n"), "an array cannot be a pattern"},
      {Market("array integer general\n2 2\n1\n0\n1\n"), "calls for 4 entries"},
      {Market("array integer general\n2 2\n1 0\n0 1\n"), "expected the end of the line"},
      {"%%MatrixMarket vector array integer general\n", "expected 'matrix', found 'vector'"},
      {"% no banner\n2 2 0\n", "must start with '%%MatrixMarket'"},
  });
}

TEST(MatrixMarket, ReadsBackAsWritten) {
  for (const SparseMatrix& matrix : {SparseMatrix{4, {{0, 2}, {}, {1}, {}}}, SparseMatrix{3}}) {
    std::string text;
    const auto output = Output::ToString(&text);
    WriteMatrixMarket(*output, matrix);
    ASSERT_TRUE(output->Close().ok());
    EXPECT_EQ(Read(text)->checks, matrix);
  }
}

TEST(BinaryRows, AreReadAsOtherProgramsWriteThem) {
  for (const char* text : {
           "110\n011\n",
           "# H\n1 1 0 # first\n\n0 1 1",
           "1\t1\t0\n0\t1\t1\n",
           "1,1,0\n0, 1, 1,\n",
           "1;1;0\n0;1;1;\n",
           "\"1\",\"1\",\"0\"\n\"011\"\n",
           "1|1|0\n0|1|1\n",
           "11|0\n0 1 | 1\n",
           "1.000000000000000000e+00 1.0 0.000000000000000000e+00\n-0. 1. 1\n",
           "[[1 1 0]\n [0 1 1]]\n",
           "[[1. 1.\n  0.]\n [0. 1.\n  1.]]\n",
           "[[ True  True False]\n [False  True  True]]\n",
           "TRUE,TRUE,FALSE\nfalse,true,true\n",
           "array([[1, 1, 0],\n       [0, 1, 1]], dtype=uint8)\n",
           "array([[1, 1, 0],\n       [0, 1, 1]],\n      dtype=uint8)\n",
           "[\n  [1, 1, 0],\n  [0, 1, 1],\n]\n",
           "((1, 1, 0), (0, 1, 1))",
           "{{1, 1, 0}, {0, 1, 1}}",
           "[1 1 0]\n[0 1 1]\n",
           "[1 1\n    0]\n[0 1\n    1]\n",
           "[1, 1, 0], [0, 1, 1]\n",
           "[11|0]\n[01|1]\n",
           "[1 1 0; 0 1 1]",
           "[1, 1, 0;\n 0, 1, 1;\n]",
       }) {
    EXPECT_EQ(Show(Read(text)), "110/011") << text;
  }
  ExpectMeanings({{"1 1\n0 1\n", "11/01"}, {"[1, 0, 1]", "101"}, {"1\n0\n", "1/0"}});
}

TEST(BinaryRows, RefuseFaultsAndAmbiguities) {
  ExpectErrors({
      {"110\n01\n", "f:2:3: row 2 has length 2, but row 1 has length 3"},
      {"1 0 2\n", "f:1:5: expected 0 or 1, found '2'"},
      {"1 0 -1\n", "expected 0 or 1, found '-1'"},
      {"1 0 0.5\n", "expected 0 or 1"},
      {"1 0 1e1\n", "expected 0 or 1"},
      {"1 10 0\n", "each entry must be a single 0 or 1"},
      {"1|10|0\n", "each entry must be a single 0 or 1"},
      {"110,011\n", "each entry must be a single 0 or 1"},
      {"#N/A,1\n0,1\n", "f:1:1: expected 0 or 1, found '#N/A'"},
      {"1,#DIV/0!\n", "f:1:3: expected 0 or 1, found '#DIV/0!'"},
      {",1,0\n", "expected 0 or 1, found ','"},
      {"1,,0\n", "expected 0 or 1, found ','"},
      {"1,0;0,0\n", "mixes separators"},
      {"1 1 0; 0 1 1\n", "mixes separators"},
      {"[[1 0 ... 0 1]\n [0 1 ... 1 0]]\n",
       "f:1:7: '...' stands for entries that were not printed"},
      {"[[1 0]\n ...\n [0 1]]\n", "f:2:2: '...' stands for"},
      {"[1 0]\n...\n[0 1]\n", "'...' stands for"},
      {"[[1 0]\n [0 1]\n", "a bracket is not closed"},
      {"[[1 0)]", "expected ']', found ')]'"},
      {"[[1 0]]\n[[0 1]]\n", "expected nothing after the matrix"},
      {"[1 0] [0 1]\n", "expected nothing after the matrix"},
      {"[[[1 0]]]", "expected 0 or 1, found '['"},
      {"[[]]", "a row has no entries"},
      {"[1 1 0\n 0 1 1]\n", "may or may not end a row"},
      {"[1 1\n 0; 0 1 1]\n", "may or may not end a row"},
      {"[1;0;1]\n", "may part entries or rows"},
      {"2 3\n1 1 0\n0 1 1\n", "rows of 0 and 1 take no sizes"},
      {"1 1 0\nend\n", "f:2:1: expected 0 or 1, found 'end'"},
  });
}

TEST(BinaryRows, WarnOfWhatMayBeTwoMatrices) {
  for (const char* text : {"1111\n\n1100\n", "1111\n# HZ\n1100\n", "[1 1]\n\n[1 0]\n"}) {
    EXPECT_THAT(WarningsAbout(text), HasSubstr(":3:1: the rows above and below this gap")) << text;
  }
  EXPECT_THAT(WarningsAbout("11|00\n0 0 | 1 1\n"), HasSubstr("say --symplectic"));
  EXPECT_EQ(WarningsAbout("11|00\n00|11\n", /*symplectic=*/true), "");
  for (const char* text : {"# H\n\n110\n011\n\n# end\n", "[[1 1]\n\n[1 0]]", "1|100\n0|011\n"}) {
    EXPECT_EQ(WarningsAbout(text), "") << text;
  }
}

TEST(PauliRows, AreAStabilizerCode) {
  ExpectMeanings({{"XYZI\n-Z_XX\n", "S 11000110/00111000"},
                  {"# two\n+ X Y Z I\n\nZ _ X X # last\n", "S 11000110/00111000"}});
  ExpectErrors({
      {"XZ\nXZZ\n", "row 2 has length 3, but row 1 has length 2"},
      {"XZ ZX\n", "give each stabiliser a line"},
      {"X ZX\n", "give each stabiliser a line"},
      {"XZ\n+iXZ\n", "f:2:2: expected the letters I, X, Y and Z, or _, found 'iXZ'"},
      {"XZ\n-\n", "a row has no entries"},
  });
}

TEST(Alist, GivesItsColumnsFirstWithOrWithoutPadding) {
  ExpectMeanings({
      {kAlist, "110/011"},
      {"3 2\n2 2\n1 2 1\n2 2\n1\n2 1\n2\n1 2\n3 2\n", "110/011"},
      {"3 1\n1 2\n1 0 1\n2\n1\n\n1\n1 3\n", "101"},
      {"3 1\n1 2\n1 0 1\n2\n1\n0\n1\n1 3\n", "101"},
  });
}

TEST(Alist, WarnsOfMoreRowsThanColumns) {
  EXPECT_THAT(WarningsAbout("2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1\n1 2\n2\n"),
              HasSubstr("2 columns and 3 rows; was it written transposed?"));
  EXPECT_EQ(WarningsAbout(kAlist), "");
}

TEST(Alist, RefusesFaults) {
  const auto with = [](const char* old_text, const char* new_text) {
    return absl::StrReplaceAll(kAlist, {{old_text, new_text}});
  };
  ExpectErrors({
      {with("2 3\n", "1 3\n"), "f:9:3: the alist's columns do not agree with its row 2"},
      {with("2 3\n", "2 4\n"), "expected a column from 1 to 3 in row 2, found '4'"},
      {with("2 3\n", "3 3\n"), "row 2 lists column 3 twice"},
      {with("2 3\n", ""), "cut off"},
      {with("2 3\n", "2 3\n1\n"), "expected the end of the alist"},
      {with("1 0\n", "0 1\n"), "expected a row from 1 to 2 in column 1, found '0'"},
      {with("1 2 1\n", "1 3 1\n"), "the weight of a column of the alist exceeds the limit of 2"},
      {"3000000000 2\n", "exceeds the limit of 4194304"},
  });
}

TEST(JsonCode, IsReadWithoutItsClaims) {
  ExpectMeanings({
      {kJson, "X 111 Z 110/011"},
      {R"({"checks": {"Z": [], "X": [[], [1]]}, "code_type": "CSS", "k": 9, "n": 2,
           "distance": {"n": 7, "checks": {"X": [[5]]}, "d": [null, 1.5, -1, "x", true]}})",
       "X 00/01 Z "},
  });
}

TEST(JsonCode, HasTheQubitsThatItStatesAndNamesTheIdleOnes) {
  const auto with_size = [](int n) {
    return Concat(R"({"checks": {"X": [[1, 2]], "Z": [[3]]}, "n": )", n, "}");
  };
  EXPECT_EQ(Show(Read(with_size(5))), "X 01100 Z 00010");
  EXPECT_THAT(WarningsAbout(with_size(4)), HasSubstr("no check has qubit 0\n"));
  EXPECT_THAT(WarningsAbout(with_size(5)), HasSubstr("no check has qubits 0, 4\n"));
  EXPECT_THAT(WarningsAbout(with_size(20)), HasSubstr(" 9, 10 and 9 more\n"));
  EXPECT_EQ(WarningsAbout(kJson), "");
}

TEST(JsonCode, RefusesFaults) {
  const auto with = [](const char* old_text, const char* new_text) {
    return absl::StrReplaceAll(kJson, {{old_text, new_text}});
  };
  ExpectErrors({
      {with("3,", "2,\n"), "f:2:27: qubit 2 is out of range"},
      {with("3,", "4294967299,"), "\"n\" exceeds the limit of 4194304"},
      {R"({"checks": {"X": [[2]], "Z": []}, "n": 2})", "qubit 2 is out of range"},
      {with("3,", "3.0,"), "\"n\" must be a number of qubits"},
      {with("3,", "\"3\","), "\"n\" must be a number of qubits"},
      {with("\"n\"", "\"m\""), "needs \"n\""},
      {with("3,", "3, \"n\": 3,"), "the key 'n' is repeated"},
      {with("\"Z\"", "\"\\u0058\""), "the key 'X' is repeated"},
      {with("\"Z\"", "\"Y\""), "has only \"X\" and \"Z\", not 'Y'"},
      {with("3,", "3, \"code_type\": \"stabilizer\","), "must be \"CSS\""},
      {with("[1, 0]", "[1, 1]"), "lists qubit 1 twice"},
      {with("[1, 0]", "[-1]"), "expected a qubit"},
      {with("[1, 0]", "[1.0]"), "expected a qubit"},
      {with("[1, 0]", "[[1]]"), "expected a qubit"},
      {with("[1, 0]", "1"), "expected a list of checks"},
      {with("[1, 0]", "[4000000000]"), "exceeds the limit"},
      {R"({"n": 1, "checks": [[0]]})", "expected an object"},
      {with("}}", "}"), "bad JSON"},
      {with("}}", "}} {}"), "bad JSON"},
      {"{\"a\": " + std::string(1000, '['), "the nesting exceeds the limit of 256"},
  });
}

TEST(ErrorModel, HasAColumnForEachErrorThatCanHappen) {
  ExpectMeanings({
      {"error(0.1) D0 L0\nerror(1e-3) D0 D1\nerror(1) D1\n", "H 110/011 L 100"},
      {"error(0.1) D0 L0 ^ D1 L0 ^ D0 L1\n", "H 0/1 L 0/1"},
      {"error(0.1) D0 D0 D0\nerror(0.1)\n", "H 10 L "},
      {"error(0) D1 L0\nerror(0.1) D0\n", "H 1/0 L 0"},
      {"detector(1, -2.5) D2\nlogical_observable L1\nerror(0.1) D0 L0\n", "H 1/0/0 L 1/0"},
      {"# note\n\n  ERROR[a # (b) D5\\C]( 0.1 )\td0 l0# D1\n", "H 1 L 1"},
  });
}

TEST(ErrorModel, IsUnrolled) {
  const absl::StatusOr<Code> code = Read(R"(error(0.1) D0 L0
repeat[tag] 2 {
    repeat 2{
        error(0.1) D0 D1
        shift_detectors(0, 1) 1
    }
    error(0.1) D0 L0
    repeat 0 {
        error(0.1) L0
    }
}  # done
error(0.1) D1
)");
  EXPECT_EQ(Show(code), "H 11000000/01100000/00111000/00001100/00000110/00000001 L 10010010");
  ASSERT_TRUE(code.ok());
  EXPECT_THAT(code->error_lines, ElementsAre(1, 4, 4, 7, 4, 4, 7, 12));
}

TEST(ErrorModel, RefusesFaults) {
  std::string deep;
  for (int i = 0; i < 300; ++i) deep += "repeat 1 {\n";
  ExpectErrors({
      {"error D0\n", "one probability from 0 to 1"},
      {"error(1.5) D0\n", "one probability"},
      {"error(nan) D0\n", "one probability"},
      {"error(0,1) D0\n", "one probability"},
      {"error(p) D0\n", "expected a number, found 'p'"},
      {"error(0.1 D0\n", "expected ',' or ')'"},
      {"error[tag(0.1) D0\n", "the tag lacks its ']'"},
      {"error(0.1) D0 5\n", "f:1:15: expected a target such as D0, L0 or ^, found '5'"},
      {"error(0.1) D0^D1\n", "expected a target"},
      {"error(0.1) D-1\n", "expected a target"},
      {"error(0.1) D\n", "expected a target"},
      {"error(0.1) ^ D0\n", "between two targets"},
      {"error(0.1) D0 ^\n", "between two targets"},
      {"detector L0\n", "expected a detector"},
      {"logical_observable D0\n", "expected an observable"},
      {"shift_detectors -1\n", "expected a shift"},
      {"shift_detectors 1 2\n", "expected the end of the line"},
      {"error(0.1) D0\nrepeat 2 {\nerror(0.1) D0\n", "f:2:1: this repeat block is not closed"},
      {"error(0.1) D0\n}\n", "closes no repeat block"},
      {"repeat 2\n", "expected '{'"},
      {"repeat 2 { error(0.1) D0 }\n", "expected the end of the line"},
      {"error(0.1) D0\neror(0.1) D1\n", "f:2:1: 'eror' is no instruction"},
      {"error(0.1) D4000000000\n", "a target exceeds the limit"},
      {"shift_detectors 4194304\nerror(0.1) D0\n", "f:2:1: the number of detectors exceeds"},
      {"repeat 18446744073709551615 {\n}\n", "f:1:1: unrolled, the model exceeds the limit"},
      {"repeat 100000 {\nrepeat 100000 {\nerror(0.1) D0\n}\n}\n", "unrolled, the model exceeds"},
      {deep, "the nesting exceeds the limit of 256"},
  });
}

TEST(CodeFiles, OfOtherKindsAreNamed) {
  ExpectErrors({
      {"", "the file is empty"},
      {"# only this\n", "the file is empty"},
      {"QUBIT_COORDS(0, 0) 0\nR 0\n", "Stim circuit; make a detector error model"},
      {"X 0\nM 0\nDETECTOR rec[-1]\n", "Stim circuit"},
      {"REPEAT 3 {\n  CX 0 1\n}\n", "if this is a Stim circuit"},
      {std::string("\x93NUMPY\1\0v\0{'descr'", 18), "NumPy's binary format"},
      {std::string("110\n011\n\0", 9), "byte 8: this is a binary file"},
      {"p cnf 1 1\n1 0\n", "looks like a formula"},
      {"c note\np cnf 1 1\n1 0\n", "looks like a formula"},
      {"# n\n10\n# seed\n10\n# H^transpose (each line is a column)\n11\n01\n", "challenges"},
      {"a,b,c\n1,1,0\n", "expected MatrixMarket, rows of 0 and 1"},
  });
  EXPECT_THAT(Show(ReadCode({{WriteScratchFile("h.npz", "PK\3\4 and more")}})),
              HasSubstr("NumPy's binary format"));
}

TEST(CodeFiles, MeanTheSameHoweverTheyAreSaved) {
  const std::set<std::string> with_dimacs_comments = {"CR with comments", "any bytes in comments",
                                                      "comments after lines", "a long comment"};
  for (const std::string& text :
       {Entries("2 3 2\n1 1 1\n2 3 1\n"), std::string(kAlist), std::string("1 1 0\n0 1 1\n"),
        std::string("XZ\nZX\n"), std::string("repeat 2 {\nerror(0.1) D0 L0\n}\n")}) {
    ASSERT_TRUE(Read(text).ok());
    for (const FileForm& form : TextForms(text)) {
      if (with_dimacs_comments.contains(form.name)) continue;
      EXPECT_EQ(Show(Read(form.bytes)), Show(Read(text))) << form.name;
    }
  }
  const std::string packed = Compress("gzip", "110\n011\n");
  EXPECT_FALSE(Read(packed.substr(0, packed.size() - 4)).ok());
}

TEST(CodeArguments, CombineFiles) {
  const std::string h = WriteScratchFile("h", "1100\n0110\n");
  const std::string l = WriteScratchFile("l", Entries("1 4 1\n1 4 1\n"));
  const std::string narrow = WriteScratchFile("narrow", "111\n");
  const std::string json = WriteScratchFile("json", kJson);
  EXPECT_EQ(Show(ReadCode({{h}})), "1100/0110");
  EXPECT_EQ(Show(ReadCode({{h, l}})), "X 1100/0110 Z 0001");
  EXPECT_EQ(Show(ReadCode({{h}, l})), "H 1100/0110 L 0001");
  EXPECT_EQ(Show(ReadCode({{h}, "", true})), "S 1100/0110");
  EXPECT_EQ(Show(ReadCode({{h, narrow}})),
            Concat(narrow, ": the widths differ: this has 3 columns, but ", h, " has 4"));
  const std::vector<std::pair<CodeArguments, std::string>> faults = {
      {{{h}, narrow}, "the widths differ"},
      {{{narrow}, "", true}, "two columns for each qubit, but there are 3"},
      {{{json, narrow}}, "holds a whole code, as JSON"},
      {{{narrow}, json}, "holds a whole code"},
      {{{json}, "", true}, "does not go with --symplectic"},
      {{{h, h}, l}, "name a code as"},
      {{{h, h}, "", true}, "name a code as"},
      {{{h}, l, true}, "name a code as"},
      {{}, "name a code as"},
      {{{WriteScratchFile("none", Entries("2 0 0\n"))}}, "has no columns"},
      {{{WriteScratchFile("quiet", "error(0) L0\n")}}, "no error that can happen"},
  };
  for (const auto& [arguments, cause] : faults) {
    EXPECT_THAT(Show(ReadCode(arguments)), HasSubstr(cause));
  }
}

TEST(CodeSides, FollowTheSpecification) {
  const auto show = [](const std::string& text, std::string_view only = "") {
    const auto sides = SidesOf(*Read(text), only);
    if (!sides.ok()) return std::string(MessageOf(sides.status()));
    std::string shown;
    for (const CodeSide& side : *sides) {
      shown += Concat(side.name, " H ", Show(side.checks), side.pairs_columns ? " paired" : "");
      if (side.observables) shown += " L " + Show(*side.observables);
      if (side.stabilizers) shown += " G " + Show(*side.stabilizers);
      shown += ";";
    }
    return shown;
  };
  EXPECT_EQ(show("110\n"), "code H 110 L 100/010/001;");
  EXPECT_EQ(show("error(0.1) D0\nerror(0.1) D0 L0\n"), "code H 11 L 01;");
  EXPECT_EQ(show(kJson), "x H 110/011 G 111;z H 111 G 110/011;");
  EXPECT_EQ(show(kJson, "z"), "z H 111 G 110/011;");
  EXPECT_EQ(show("XYI\n"), "code H 010110 paired G 110010;");
  EXPECT_THAT(show("XYI\n", "x"), HasSubstr("--side x needs a CSS code"));
}

}  // namespace
}  // namespace xnfkit::testing
