// A file that reads differently by where its comments end is refused.
#include <gmock/gmock.h>

#include <random>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/text.h"
#include "formats/model.h"
#include "formats/proof_reader.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

constexpr const char* kAmbiguous = "may or may not end this comment, so the file is ambiguous";

absl::StatusOr<Formula> Read(const std::string& text) {
  return ReadFormula(*Input::FromBytes("f", text));
}

std::string ErrorOf(const std::string& text) { return std::string(MessageOf(Read(text).status())); }

TEST(LineBreaks, AStrayReturnDoesNotTurnACommentIntoAClause) {
  EXPECT_EQ(ErrorOf("p cnf 1 1\n1 0\r \nc x\rx-1 0\n"),
            Concat("f:4:4: mixed line ends: a carriage return ", kAmbiguous));
}

TEST(LineBreaks, DataAfterAnyBreakInACommentIsRefused) {
  const std::vector<std::string> data = {"-1 0",
                                         "x-1 0",
                                         "0",
                                         "x",
                                         "%",
                                         "1 0 %",
                                         "1 0 c note",
                                         "P\tcnf 1 1",
                                         "c ind 1 0",
                                         "1 0\x1a",
                                         "prose\r-1 0",
                                         "1 0\vprose",
                                         std::string(5000, ' ') + "-1 0",
                                         std::string(5000, '0') + "1 0"};
  for (const char* line_break :
       {"\r", "\v", "\f", "\x1c", "\x1d", "\x1e", "\u0085", "\u2028", "\u2029"}) {
    for (const char* comment : {"c", "c note", "c ind 1"}) {
      for (const std::string& rest : data) {
        const std::string text = Concat("p cnf 1 1\n1 0\n", comment, line_break, rest, "\n");
        EXPECT_THAT(ErrorOf(text), HasSubstr(kAmbiguous)) << absl::CHexEscape(text.substr(0, 50));
      }
    }
  }
}

TEST(LineBreaks, ALineFeedAnywhereMakesReturnsDoubtful) {
  const std::string padding(5000, ' ');
  EXPECT_THAT(ErrorOf("p cnf 1 1\r1 0\rc x\r-1 0\n"), HasSubstr(kAmbiguous));
  EXPECT_THAT(ErrorOf(Concat("p cnf 1 1\r1 0\rc x\r-1 0\r", padding, "\n")),
              StartsWith("f:3:4: mixed"));
  EXPECT_THAT(ErrorOf(Concat("p cnf 1 1", padding, "\n1 0\nc x\r-1 0")), HasSubstr(kAmbiguous));
  EXPECT_EQ(Read(Concat("p cnf 1 2\r1 0\rc x", padding, "\r-1 0\r"))->clauses.size(), 2U);
  EXPECT_EQ(Read(Concat("c", padding, "\r\r\np cnf 1 1\r\r\n1 0\r\r\n"))->clauses.size(), 1U);
  // Where lines end with returns, no comment swallows a damaged line.
  EXPECT_THAT(ErrorOf("p cnf 1 1\rc x\r1 oops 0\r"), StartsWith("f:3:3: expected a literal"));
}

TEST(LineBreaks, ProseAfterABreakStaysAComment) {
  for (const char* rest :
       {"\r20%\r30%", "\r12 of 30", "\r-----", "\r", "\f", "\rc 1 0", "\u2028xor", " \u00c5 1 0"}) {
    const absl::StatusOr<Formula> formula = Read(Concat("p cnf 1 1\nc note", rest, "\n1 0\n"));
    ASSERT_TRUE(formula.ok()) << formula.status();
    EXPECT_EQ(formula->clauses.size(), 1U);
  }
}

TEST(LineBreaks, ProofsAndModelsFollowTheSameRule) {
  const auto input = Input::FromBytes("p", "5 1 0 1 2 0\r \nc x\r6 0 5 3 4 0\n");
  const auto reader = OpenProof(*input, {}).value();
  ProofStep step;
  EXPECT_TRUE(reader->Next(step).value());
  EXPECT_THAT(MessageOf(reader->Next(step).status()), HasSubstr(kAmbiguous));
  for (const char* hidden : {"v -1 0", "s UNSATISFIABLE", "UNSAT"}) {
    const auto model = Input::FromBytes("m", Concat("v 1\r \nc x\r", hidden, "\nv 0\n"));
    EXPECT_THAT(MessageOf(ReadSolverOutput(*model).status()), HasSubstr(kAmbiguous));
  }
}

TEST(LineBreaks, UnmarkedUtf16CannotHideAnotherFormula) {
  std::string text;
  for (const char byte : std::string("c \rp cnf 1 1\r0\rc ")) text += {byte, '\0'};
  ASSERT_TRUE(Read(text).ok());
  // As ASCII, all of the above is one comment.
  EXPECT_THAT(ErrorOf(text + "\np cnf 1 1\n1 0 \n"), HasSubstr("may be UTF-16 or not"));
}

// The text without its comments, if they end at any of `ends`.
std::string WithoutComments(const std::string& text, const char* ends) {
  std::string kept;
  for (const absl::string_view line : absl::StrSplit(text, absl::ByAnyChar(ends))) {
    kept += absl::StrReplaceAll(line.substr(0, line.find('c')), {{"\r", " "}, {"\f", " "}}) + "\n";
  }
  return kept;
}

TEST(LineBreaks, WhatIsAcceptedHasOneReading) {
  const std::vector<std::string> pieces = {"\n", "\n",  "\r", "\r", "\r\n",  "\f", " ",
                                           " c", " c ", " 1", " 0", " -2 0", " x", " note"};
  std::mt19937 random(1);
  size_t accepted = 0;
  for (int round = 0; round < 5000; ++round) {
    std::string body;
    for (size_t count = random() % 10; count > 0; --count) body += pieces[random() % pieces.size()];
    body += '\n';
    const absl::StatusOr<Formula> formula =
        Read(Concat("p xnf 2 1", round % 2 == 0 ? "\n" : "\r", body));
    if (!formula.ok()) continue;
    ++accepted;
    for (const char* ends : {"\n", "\n\r", "\n\r\f"}) {
      const absl::StatusOr<Formula> other = Read("p xnf 2 1\n" + WithoutComments(body, ends));
      EXPECT_TRUE(!other.ok() || other->clauses == formula->clauses) << absl::CHexEscape(body);
    }
  }
  EXPECT_GT(accepted, 1000U);
}

}  // namespace
}  // namespace xnfkit::testing
