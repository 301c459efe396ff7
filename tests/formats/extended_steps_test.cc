#include <gmock/gmock.h>

#include <numeric>

#include "absl/strings/escaping.h"
#include "common/text.h"
#include "formats/assumptions.h"
#include "formats/proof_reader.h"
#include "formats/proof_writer.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::HasSubstr;
using Numbers = std::vector<uint64_t>;

constexpr ProofFormat kFormats[] = {ProofFormat::kTrace, ProofFormat::kLrup,
                                    ProofFormat::kLrupBinary};

struct Steps {
  // As lines of text LRUP(⊕).
  std::string text;
  absl::Status status;
};

Steps StepsOf(ProofReader& reader) {
  Steps steps;
  const auto output = Output::ToString(&steps.text);
  const auto writer = MakeProofWriter(*output, ProofFormat::kLrup, std::nullopt);
  ProofStep step;
  absl::StatusOr<bool> more;
  while ((more = reader.Next(step)).value_or(false)) {
    if (step.kind == ProofStep::Kind::kAdd) writer->Add(step.id, step.clause, step.ids);
    if (step.kind == ProofStep::Kind::kDelete) writer->Delete(step.ids);
    if (step.kind == ProofStep::Kind::kExtended) writer->AddExtended(step.id, step.extended());
  }
  EXPECT_TRUE(output->Close().ok());
  return {steps.text, more.status()};
}

Steps StepsOf(const std::string& bytes, std::optional<ProofFormat> format = {}) {
  const auto input = Input::FromBytes("p", bytes);
  const auto reader = OpenProof(*input, {.format = format, .input_clause_count = 2});
  return reader.ok() ? StepsOf(**reader) : Steps{"", reader.status()};
}

std::string Encode(ProofFormat format, const std::function<void(ProofWriter&)>& write,
                   const SystemEncoding* encoding = nullptr) {
  std::string bytes;
  const auto output = Output::ToString(&bytes);
  write(*MakeProofWriter(*output, format, FormulaFingerprint{2, 77}, encoding, true));
  EXPECT_TRUE(output->Close().ok());
  return bytes;
}

// tests/data/version3.trace holds these steps. Later versions must go on reading it.
void WriteEachRule(ProofWriter& writer) {
  writer.AddExtended(3, {ExtendedRule::kInput, {}, {}, Numbers{1}});
  writer.AddExtended(
      4, {ExtendedRule::kDefinition, ParseClause("9 -1+200 1+1"), {}, Numbers{2, UINT64_MAX, 0}});
  writer.AddExtended(5, {ExtendedRule::kRelaxation, ParseClause("10"), {}, Numbers{3}});
  writer.Add(6, ParseClause("1 -2"), Numbers{1, 5});
  writer.AddExtended(1000, {ExtendedRule::kLimit, {}, Numbers{5}, Numbers{0}});
  writer.Delete(Numbers{4, 6});
  writer.AddExtended(1001, {ExtendedRule::kTree, ParseClause("-1+1"), Numbers{1000, 1}, {}});
}
constexpr std::string_view kEachRule =
    "3 k 0 0 1 1\n4 f 9 -1+200 1+1 0 0 3 2 18446744073709551615 0\n5 r 10 0 0 1 3\n6 1 -2 0 1 5 0\n"
    "1000 l 0 5 0 1 0\n4 6 0\n1001 t -1+1 0 1000 1 0 0\n";

TEST(ExtendedSteps, SurviveEveryFormat) {
  for (const ProofFormat format : kFormats) {
    for (const std::optional<ProofFormat> asked : {std::optional(format), {}}) {
      const Steps steps = StepsOf(Encode(format, WriteEachRule), asked);
      EXPECT_TRUE(steps.status.ok()) << steps.status;
      EXPECT_EQ(steps.text, kEachRule);
    }
  }
}

TEST(ExtendedSteps, EveryFormOfTextGivesTheSameSteps) {
  for (const FileForm& form : TextForms(kEachRule)) {
    // Like the d of a deletion, a rule has one spelling.
    if (form.name == "upper case") continue;
    EXPECT_EQ(StepsOf(form.bytes).text, kEachRule) << form.name;
  }
  EXPECT_EQ(StepsOf("3 t 1\n-2 0\n1\n0 2\nc note\n0\n7 3 0").text, "3 t 1 -2 0 1 0 2 0 7\n3 0\n");
}

TEST(ExtendedSteps, ReadsTheKeptTraceOfVersion3) {
  const auto input = Input::Open(SourcePath("tests/data/version3.trace")).value();
  const auto reader = OpenProof(*input, {}).value();
  EXPECT_TRUE(reader->is_extended_trace());
  EXPECT_EQ(reader->fingerprint(), (FormulaFingerprint{2, 77}));
  EXPECT_FALSE(reader->TakeEncoding());
  const Steps steps = StepsOf(*reader);
  EXPECT_TRUE(steps.status.ok()) << steps.status;
  EXPECT_EQ(steps.text, kEachRule);
}

TEST(ExtendedSteps, MayFollowAnEncoding) {
  SystemEncoding encoding;
  encoding.system_variables = 7;
  encoding.products.Add(ParseClause("1 2"));
  const auto input = Input::FromBytes("p", Encode(ProofFormat::kTrace, WriteEachRule, &encoding));
  const auto reader = OpenProof(*input, {}).value();
  EXPECT_EQ(reader->TakeEncoding().value().products, encoding.products);
  EXPECT_EQ(StepsOf(*reader).text, kEachRule);
}

TEST(ExtendedSteps, AreDetectedWhereverTheyStart) {
  Numbers many(100'000);
  std::iota(many.begin(), many.end(), 0);
  for (const int deletions : {0, 1, 3}) {
    for (const int additions : {0, 1, 2, 40}) {
      const auto write = [&](ProofWriter& writer) {
        for (int i = 0; i < deletions; ++i) writer.Delete(Numbers{2});
        ClauseId id = 2;
        for (int i = 0; i < additions; ++i) writer.Add(id += 2, ParseClause("1"), Numbers{2});
        writer.AddExtended(id + 2, {ExtendedRule::kTree, ParseClause("1"), Numbers{2}, many});
      };
      for (const ProofFormat format : kFormats) {
        const auto input = Input::FromBytes("p", Encode(format, write));
        const auto reader =
            OpenProof(*input, {.format = {}, .input_clause_count = 2, .plain_cnf = true});
        ASSERT_TRUE(reader.ok()) << reader.status();
        EXPECT_EQ((*reader)->format(), format) << deletions << " " << additions;
        EXPECT_TRUE(StepsOf(**reader).text == Encode(ProofFormat::kLrup, write));
      }
    }
  }
}

TEST(ExtendedSteps, EveryCutIsNoticed) {
  const auto write = [](ProofWriter& writer) {
    writer.AddExtended(3,
                       {ExtendedRule::kTree, ParseClause("1+2"), Numbers{1, 2}, Numbers{300, 1}});
  };
  for (const ProofFormat format : kFormats) {
    const std::string whole = Encode(format, write);
    const size_t needed = whole.size() - (format == ProofFormat::kLrup ? 1 : 0);
    for (size_t size = 3; size < needed; ++size) {
      EXPECT_TRUE(IsCutOff(StepsOf(whole.substr(0, size)).status)) << NameOf(format) << size;
    }
  }
}

TEST(ExtendedSteps, RefusalsNameThePlaceAndTheCause) {
  const auto hex = [](const char* digits) { return absl::HexStringToBytes(digits); };
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"0 k 0 0 1 1\n", "p:1:1: the id of a step must be positive"},
      {"3 kk 0 0 1 1\n", "p:1:4: expected a space after the rule's letter"},
      {"3 q 0 0 1 1\n", "p:1:3: expected a literal"},
      {"3 t 0 -1 0 0\n", "p:1:1: the ids of an extended step must be positive"},
      {"3 k 0 0 1 -1\n", "p:1:11: expected a number without a minus"},
      {"3 k 0 0 2 1\n", "starts on line 1 lacks some of its numbers"},
      {"3 k 0 0 134217729 1\n", "the count of numbers in a step exceeds the limit of 134217728"},
      {hex("786b03000001017871"), "p: byte 8: no extended rule has the byte 113"},
      {hex("786b0000000101"), "an id must be positive"},
      {hex("78740300010000"), "an id must be positive"},
      {hex("78740381808020"), "the length of a clause exceeds the limit"},
      {hex("7874030081808020"), "the number of ids in a step exceeds the limit"},
      {hex("787403000081808040"), "the count of numbers in a step exceeds the limit"},
      {hex("787403000080808040"), "cut off"},
      {Concat(kTraceMagic, hex("030002")), "an impossible header"},
      {Concat(kTraceMagic, hex("0100786b0000010165")), "an extended step needs format version 3"},
  };
  for (const auto& [bytes, message] : refusals) {
    EXPECT_THAT(MessageOf(StepsOf(bytes).status), HasSubstr(message)) << absl::CHexEscape(bytes);
  }
  EXPECT_THAT(MessageOf(StepsOf("3 k 0 0 1 1\n", ProofFormat::kLrat).status),
              HasSubstr("LRAT does not have"));
  EXPECT_THAT(MessageOf(StepsOf(hex("786b0300000101"), ProofFormat::kLratBinary).status),
              HasSubstr("expected 'a' or 'd'"));
}

TEST(ExtendedSteps, OnlyTheLemmaOfATreeRefutesAssumptions) {
  const auto input =
      Input::FromBytes("p", "3 k 0 0 1 1\n4 t -1 2 0 3 0 1 2\n5 t -1 2 0 4 1 0 1 1\n6 k 0 0 1 1\n");
  const auto reader =
      RefuteAssumptions(OpenProof(*input, {}).value(), 2, ParseAssumptions("1").value());
  EXPECT_EQ(StepsOf(*reader).text,
            "4 k 0 0 1 1\n5 t -1 2 0 4 0 1 2\n6 t -1 2 0 5 1 0 1 1\n7 0 3 6 0\n");
}

}  // namespace
}  // namespace xnfkit::testing
