// Claims about a distance, and the formulas that their proofs refute.
#include "formats/codes/claim.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "formats/codes/distance_formula.h"
#include "formats/codes/writers.h"
#include "formats/formula_writer.h"

namespace xnfkit::testing {
namespace {

template <typename Record>
std::string TextOf(void (*write)(Output&, const Record&), const Record& record) {
  std::string text;
  const auto output = Output::ToString(&text);
  write(*output, record);
  EXPECT_TRUE(output->Close().ok());
  return text;
}

// The stabiliser XYI.
CodeSide PairedSide() {
  return {.name = "code",
          .checks = {6, {{1, 3, 4}}},
          .stabilizers = SparseMatrix{6, {{0, 1, 4}}},
          .pairs_columns = true};
}

// It has the right shape, but is not true.
Claim PairedClaim() {
  return {2,
          "code-2.trace",
          QubitEncoding::kLetters,
          {0, 5},
          ClaimEvidence{{2},
                        {6, {{2}, {0, 3, 5}}},
                        {1, {{0}, {}, {}, {}, {}, {}}},
                        {2, {{}, {1}, {0, 1}, {}, {}, {}}},
                        {6, {{4}}}}};
}

constexpr const char* kPairedText =
    "xnfkit-distance 1\nlower 2\nproof code-2.trace\nencoding letters\nwitness 1 6\nseparator 3\n"
    "L 20\nL 94\nA 8\nA 0\nA 0\nA 0\nA 0\nA 0\nB 0\nB 4\nB c\nB 0\nB 0\nB 0\nC 08\n";

absl::StatusOr<Claim> Parse(const std::string& text, const CodeSide& side) {
  return ReadClaim(*Input::FromBytes("f", text), side);
}

TEST(Claim, IsWrittenAndReadAsSpecified) {
  EXPECT_EQ(TextOf(WriteClaim, PairedClaim()), kPairedText);
  EXPECT_EQ(Parse(kPairedText, PairedSide()).value(), PairedClaim());

  const CodeSide bare{.name = "x", .checks = {1}, .stabilizers = SparseMatrix{1}};
  const Claim claim{.witness = {0},
                    .evidence = ClaimEvidence{{0}, {1, {{0}}}, {0, {{}}}, {1, {{0}}}, {1}}};
  const std::string text = "xnfkit-distance 1\nlower 1\nwitness 1\nseparator 1\nL 8\nA\nB 8\n";
  EXPECT_EQ(TextOf(WriteClaim, claim), text);
  EXPECT_EQ(Parse(text, bare).value(), claim);
}

TEST(Claim, RefusesEveryDeviation) {
  const std::vector<std::array<const char*, 3>> faults = {
      {"distance 1", "distance 2", "f:1:17: expected the version 1, found '2'"},
      {"lower 2", "lower 0", "expected a lower bound from 1 to 6"},
      {"lower 2", "lower 7", "expected a lower bound from 1 to 6"},
      {"lower 2", "lower 4294967298", "expected a lower bound from 1 to 6"},
      {"lower 2", "lower 1", "expected a line 'encoding', found 'proof'"},
      {"lower 2", "lower  2", "one space before it"},
      {"lower 2", "lower 2 3", "expected the end of the line"},
      {"proof code-2.trace\n", "", "expected a line 'proof'"},
      {"code-2.trace", "../trace", "the name of a file in this folder"},
      {"code-2.trace", "..", "the name of a file in this folder"},
      {"letters", "bits", "expected 'letters' or 'sums'"},
      {"witness 1 6", "witness 1 1", "f:5:11: expected a column from 2 to 6"},
      {"witness 1 6", "witness 0", "expected a column from 1 to 6"},
      {"witness 1 6", "witness 7", "expected a column from 1 to 6"},
      {"witness 1 6", "witness 1 ", "expected a column"},
      {"L 20", "L 2", "a row of 6 bits has 2 digits, not 1"},
      {"L 20", "L 22", "zeros must fill the last digit"},
      {"B c", "B C", "lower-case hexadecimal digit"},
      {"A 8\n", "", "expected a line 'A', found 'B'"},
      {"A 8\n", "A 8\nA 0\n", "expected a line 'B', found 'A'"},
      {"C 08\n", "", "cut off: expected a line 'C'"},
      {"C 08\n", "C 08", "cut off"},
      {"C 08\n", "C 08\nC 08\n", "expected the end of the claim"},
      {"\n", "\r\n", "end in LF"},
  };
  for (const auto& [old_text, new_text, cause] : faults) {
    const auto claim =
        Parse(absl::StrReplaceAll(kPairedText, {{old_text, new_text}}), PairedSide());
    EXPECT_THAT(std::string(MessageOf(claim.status())), ::testing::HasSubstr(cause)) << new_text;
  }
}

void ExpectFormula(const CodeSide& side, const Claim& claim, const std::string& text) {
  const Formula formula = DistanceFormula(side, claim);
  EXPECT_EQ(TextOf<Formula>(WriteFormula, formula), text);
  const Formula read =
      ReadFormula(*Input::FromBytes("f", text), {.strict = true, .takes_weights = true}).value();
  EXPECT_EQ(read.clauses, formula.clauses);
  EXPECT_EQ(read.bounds, formula.bounds);
  EXPECT_EQ(read.summary.fingerprint, formula.summary.fingerprint);
  EXPECT_EQ(read.summary.max_variable, formula.summary.max_variable);
  EXPECT_EQ(read.summary.plain_cnf, formula.summary.plain_cnf);
  EXPECT_EQ(read.summary.has_weights, formula.summary.has_weights);
}

TEST(DistanceFormula, LeavesOutRowsOfZerosAndKeepsColumnsOfZeros) {
  ExpectFormula({"code", {4, {{0, 1}, {}, {2}}}, SparseMatrix{4, {{}, {0}, {1, 2}}}}, {.lower = 2},
                "p knf 4 4\n-1+2 0\n-3 0\n1 2+3 0\nk 3 -1 -2 -3 -4 0\n");
  ExpectFormula({"code", {2}, SparseMatrix{2, {{0}}}}, {.lower = 1},
                "p knf 2 2\n1 0\nk 2 -1 -2 0\n");
  ExpectFormula({"code", {2}, SparseMatrix{2}}, {.lower = 2}, "p knf 2 2\n0\nk 1 -1 -2 0\n");
}

TEST(DistanceFormula, HasTwoEncodingsOfQubits) {
  Claim claim = PairedClaim();
  ExpectFormula(PairedSide(), claim,
                "p knf 9 12\n-2+4+5+7 0\n3+9 1+4+6+9 0\n"
                "-1 -4 0\n-1 -7 0\n-4 -7 0\n-2 -5 0\n-2 -8 0\n-5 -8 0\n-3 -6 0\n-3 -9 0\n-6 -9 0\n"
                "k 8 -1 -2 -3 -4 -5 -6 -7 -8 -9 0\n");
  claim.encoding = QubitEncoding::kSums;
  const std::string clauses = "p knf 6 3\n-2+4+5 0\n3 1+4+6 0\n";
  ExpectFormula(PairedSide(), claim, clauses + "k 7 -1 -2 -3 -4 -5 -6 -1+4 -2+5 -3+6 0\n");
  claim.lower = 6;
  ExpectFormula(PairedSide(), claim, clauses + "k 0 -1 -2 -3 -4 -5 -6 -1+4 -2+5 -3+6 0\n");
}

}  // namespace
}  // namespace xnfkit::testing
