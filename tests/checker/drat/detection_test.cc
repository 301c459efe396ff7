// DRAT against the formats with hints, by content alone.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/escaping.h"
#include "common/text.h"
#include "formats/proof_detection.h"
#include "tests/checker/drat/specimens.h"
#include "tests/support/file_forms.h"

namespace xnfkit::testing::drat {
namespace {

using ::testing::HasSubstr;
using namespace std::string_literals;  // NOLINT(google-build-using-namespace)

// The format's name, or the refusal.
std::string Detect(const std::string& bytes, uint64_t clauses = 4,
                   std::optional<ProofFormat> asked = {}) {
  const absl::StatusOr<ProofFormat> format =
      DetectProofFormat(*Input::FromBytes("p", bytes),
                        {.format = asked, .input_clause_count = clauses, .plain_cnf = true});
  return std::string(format.ok() ? NameOf(*format) : MessageOf(format.status()));
}

std::string Repeat(const std::string& piece, int count) {
  std::string bytes;
  for (int i = 0; i < count; ++i) bytes += piece;
  return bytes;
}

TEST(Detection, ShortProofs) {
  for (const std::string proof :
       {"0", "0\n", "1 0\n0", "-1 0 0", "1\n0\n0\n", "d 1 2 0 c why\n", "d\t1\n2 0\n",
        "c x\n1 -2 0\n", "1 0\n0\ns UNSATISFIABLE\n", "", "c x\n", "1 2 0\n"}) {
    EXPECT_EQ(Detect(proof), "drat") << proof;
  }
  for (const std::string& proof : {"a\0"s, "a\2\0"s, "a\0d\3\0"s, "a\2\0a\0"s, "d\2\4\0a\0"s,
                                   "d \n\0a\0"s, "c x\na\2\0c y\na\0s UNSATISFIABLE\n"s}) {
    EXPECT_EQ(Detect(proof), "drat-binary") << absl::CHexEscape(proof);
  }
  for (const std::string proof :
       {"5 0 1 0\n", "4 d 1 0\n", "5 0 0\n", "5 -1 0\n1 2 0\n6 0 5 3 4 0\n",
        "5 -1 0\n1 2 0\n6 1+1 0\n5 0\n"}) {
    EXPECT_EQ(Detect(proof), "lrup") << proof;
  }
}

TEST(Detection, OneAdditionWithTheNextIdIsAProofThatIsCutOff) {
  EXPECT_EQ(Detect("a\x0a\2\0"s), "lrat-binary");
  EXPECT_EQ(Detect("a\5\2\1\0"s), "lrup-binary");
}

TEST(Detection, HintsThatLookLikeTags) {
  // As LRUP(⊕), this is the empty clause 120 with the hint 97.
  const std::string tie = "a\x78\0a\0"s;
  EXPECT_EQ(Detect(tie, 119), "drat-binary");
  EXPECT_EQ(Detect(tie, 119, ProofFormat::kLrupBinary), "lrup-binary");
  const std::string parities =
      "p xnf 2 119\n" + Repeat("1+2 0\n", 96) + "1+1 0\n" + Repeat("1 0\n", 22);
  EXPECT_EQ(Check(parities, tie, {.strict = true, .format = {}}).summary, "verified");
  // The hints 97 and 100 of LRUP(⊕), and 50 of LRAT.
  EXPECT_EQ(Detect("a\x78\0a\2\0"s, 119), "lrup-binary");
  EXPECT_EQ(Detect("a\x78\2\1\0a\0a\x79\0d\x78\0"s, 119), "lrup-binary");
  EXPECT_EQ(Detect("a\x78\2\0d\2\0a\x7a\0d\x78\0"s, 59), "lrat-binary");
}

TEST(Detection, LooksPastAnyStartThatTellsNothing) {
  constexpr int kMany = 12'000;
  EXPECT_EQ(Detect(Repeat("1 2 0\n", kMany) + "0\n"), "drat");
  EXPECT_EQ(Detect(Repeat("1 2 0\n", kMany) + "5 0 3 0\n"), "lrup");
  EXPECT_EQ(Detect("d" + Repeat(" 123", kMany) + " 0\n0\n"), "drat");
  const std::string deletions = Repeat("d\2\4\0"s, kMany);
  EXPECT_EQ(Detect(deletions + "a\2\0a\0"s), "drat-binary");
  EXPECT_EQ(Detect(deletions + Repeat("a\2\5\0"s, kMany)), "drat-binary");
  EXPECT_EQ(Detect(deletions + "a\5\0\3\0"s), "lrup-binary");
  EXPECT_EQ(Detect(deletions + "a\x0a\0\6\0"s), "lrat-binary");
  const std::string log = Repeat("c words\n", kMany);
  EXPECT_EQ(Detect(log + "1 0\n0\n"), "drat");
  EXPECT_EQ(Detect(log + "a\2\0a\0"s), "drat-binary");
  EXPECT_THAT(Detect(log + "p cnf 1 1\n1 0\n"), HasSubstr("this is a formula"));
}

TEST(Detection, ANamedFormatMustFit) {
  EXPECT_EQ(Detect("1 0 0", 4, ProofFormat::kDrat), "drat");
  EXPECT_EQ(Detect("a\2\0"s, 4, ProofFormat::kDratBinary), "drat-binary");
  EXPECT_THAT(Detect("0\n", 4, ProofFormat::kDratBinary),
              HasSubstr("this is text, not the format drat-binary"));
  EXPECT_THAT(Detect("a\0"s, 4, ProofFormat::kDrat),
              HasSubstr("this is a binary proof, not the format drat"));
  EXPECT_THAT(Detect("0\n", 4, ProofFormat::kLrat), HasSubstr("this is DRAT, not the format lrat"));
}

TEST(Detection, OtherFormatsAreRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> files = {
      {"o 1 1 2 0\no 2 1 -2 0\n", "p:1:1: this looks like FRAT"},
      {"o\1\2\4\0o\2\2\5\0"s, "this looks like FRAT"},
      {"o\x20\2\4\0"s, "this looks like FRAT"},
      {"pseudo-Boolean proof version 3.0\nf 4;\n", "p:1:1: this is a VeriPB proof"},
      {"pseudo-Boolean proof version 2.0\nf 4\nu\2\4\0"s, "this is a VeriPB proof"},
      {"i 1 2 0\n", "this looks like IDRUP"},
      {"i\2\4\0"s, "this looks like IDRUP"},
  };
  for (const auto& [bytes, name] : files) {
    for (const std::optional<ProofFormat> asked :
         {std::optional<ProofFormat>(), {ProofFormat::kDrat}, {ProofFormat::kDratBinary}}) {
      EXPECT_THAT(Detect(bytes, 4, asked), HasSubstr(name));
    }
  }
}

TEST(Detection, EveryFormOfAFileIsVerified) {
  const std::string formula = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
  std::vector<FileForm> forms = TextForms("3 1 0\nd 3 1 0\n-1 0\n0\n");
  for (const FileForm& form : CompressedForms("a\6\2\0d\6\2\0a\3\0a\0"s)) forms.push_back(form);
  for (const FileForm& form : forms) {
    EXPECT_EQ(Check(formula, form.bytes).summary, "verified") << form.name;
  }
}

}  // namespace
}  // namespace xnfkit::testing::drat
