#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "absl/strings/escaping.h"
#include "common/text.h"
#include "formats/proof_reader.h"
#include "formats/proof_suffix.h"
#include "formats/proof_writer.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::ElementsAreArray;
using ::testing::HasSubstr;
using Ids = std::vector<ClauseId>;
using Rows = std::vector<PackedLineral>;

// As a line of text LRAT, with "d" at the head of a deletion.
std::string Describe(const ProofStep& step) {
  std::string text = "d";
  if (step.kind == ProofStep::Kind::kAdd) {
    text = Concat(step.id, " ", ToText(step.clause), step.clause.empty() ? "0" : " 0");
  }
  for (size_t i = 0; i < step.ids.size(); ++i) {
    text += Concat(std::ranges::binary_search(step.candidates, i) ? " -" : " ", step.ids[i]);
  }
  return text + " 0";
}

struct Reading {
  std::optional<ProofFormat> format;
  std::optional<FormulaFingerprint> fingerprint;
  std::vector<std::string> steps;
  absl::Status status;
};

Reading ReadProof(const std::string& bytes, uint64_t input_clauses = 4,
                  std::optional<ProofFormat> format = {}) {
  const auto input = Input::FromBytes("p", bytes);
  const auto reader = OpenProof(*input, {.format = format, .input_clause_count = input_clauses});
  Reading reading;
  reading.status = reader.status();
  if (!reader.ok()) return reading;
  reading.format = (*reader)->format();
  reading.fingerprint = (*reader)->fingerprint();
  ProofStep step;
  absl::StatusOr<bool> more;
  while ((more = (*reader)->Next(step)).value_or(false)) reading.steps.push_back(Describe(step));
  reading.status = more.status();
  return reading;
}

std::string WriteProof(ProofFormat format, const std::function<void(ProofWriter&)>& write,
                       bool compress = false) {
  std::string bytes;
  const auto output = Output::ToString(&bytes, {.compress = compress});
  write(*MakeProofWriter(*output, format, FormulaFingerprint{4, 0xfedcba9876543210}));
  EXPECT_TRUE(output->Close().ok());
  return bytes;
}

std::string WriteClausalSample(ProofFormat format) {
  std::string bytes;
  const auto output = Output::ToString(&bytes);
  const auto writer = MakeClausalProofWriter(*output, format);
  writer->Add(5, std::vector<int32_t>{1, -70}, std::vector<int64_t>{1, -2, 3});
  writer->Delete(1, std::vector<int32_t>{1});
  writer->Delete(2, std::vector<int32_t>{-2});
  writer->Add(6, {}, std::vector<int64_t>{5, 4});
  writer->Flush();
  EXPECT_TRUE(output->Close().ok());
  return bytes;
}

std::string Hex(const std::string& digits) { return absl::HexStringToBytes(digits); }

TEST(TextProof, EveryFormGivesTheSameSteps) {
  std::vector<FileForm> forms =
      TextForms("5 1 -2+3 0 1 2 0\n1 2 0\n5 d 3 0\n6 7 0 -4 5 0\n7 0 5 6 0\n");
  forms.push_back({"wrapped", "5\n1\n-2+3 0\n1\n2 0 1\n2 0\n5 d\n3 0 6 7\n0 -4\n5 0\n7 0 5\n6\n0"});
  for (const FileForm& form : forms) {
    const Reading reading = ReadProof(form.bytes);
    EXPECT_TRUE(reading.status.ok()) << form.name << ": " << reading.status;
    EXPECT_THAT(reading.steps,
                ElementsAre("5 1 -2+3 0 1 2 0", "d 1 2 0", "d 3 0", "6 7 0 -4 5 0", "7 0 5 6 0"))
        << form.name;
  }
}

TEST(TextProof, AFirstLemmaLongerThanTheSampleIsNotDrat) {
  std::string text = "5";
  for (int variable = 1; variable < 20'000; ++variable) text += Concat(" -", variable);
  EXPECT_THAT(ReadProof(text + " 0 1 0\n").steps, ElementsAre(text + " 0 1 0"));
}

TEST(Proof, RefusalsNameThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"5 1 0 1 2 0\n6 0 5 3 4", "p:2:10: the proof is cut off"},
      {"5 1 0 18446744073709551617 0\n", "p:1:7: a number exceeds the limit"},
      {"5 4294967297 0 1 0\n", "a variable exceeds the limit"},
      {"5 1 0 1+2 0\n", "p:1:8: expected a space"},
      {"0 1 0 1 0\n", "p:1:1: the id of a step must be positive"},
      {"5 d -1 0\n", "p:1:1: a deleted id must be positive"},
      {"5\0321 0\n8 2 0 1 0\n", "p:1:2: expected a literal"},
      {"1 0\n0\n", "DRAT"},
      {"c by a solver\n1 -2 0\n3 0\n", "p: this is DRAT, which has no ids or hints"},
      {WriteClausalSample(ProofFormat::kDrat), "DRAT"},
      {"d 1 2 0\n", "DRAT"},
      {WriteClausalSample(ProofFormat::kDratBinary), "this is DRAT"},
      {Hex("6100"), "this is DRAT"},
      {"c hello\np cnf 1 1\n1 0\n", "p:2:1: this is a formula"},
      {"s SATISFIABLE\nv 1 0\n", "--model"},
      {Hex("6105020100010200"
           "7a"),
       "p: byte 8: expected 'a' or 'd'"},
      {Hex("610504010000"
           "0100"),
       "must rise"},
      {Hex("610502808080800800"
           "0100"),
       "a variable exceeds the limit"},
      {Hex("6105ffffffff0f"), "the length of a lineral exceeds the limit"},
      {Hex("610500ffffffffffffffffff0200"), "a number exceeds the limit"},
      {Hex("61050201"), "p: byte 4: the proof is cut off"},
      {"\x89XNFTRC\n\4", "format version 4"},
      {"\x89XNFTRC\n" + Hex("0100"
                            "65"
                            "65"),
       "follows the end marker"},
      {"\x89XNFTRC\n" + Hex("0100"
                            "69ffffffffffffffffff01"
                            "610000"
                            "65"),
       "an id exceeds"},
      {"\x89XNFTRC\n" + Hex("0100"
                            "61000103"
                            "65"),
       "impossible hint"},
      {"\x89XNFTRC\n" + Hex("0100"
                            "83040000"
                            "00"
                            "65"),
       "no record starts with byte 131"},
      {"\x89XNFTRC\n" + Hex("0100"
                            "6100ffffffff0f"),
       "the number of ids in a step exceeds"},
  };
  for (const auto& [bytes, cause] : refusals) {
    EXPECT_THAT(MessageOf(ReadProof(bytes).status), HasSubstr(cause)) << absl::CHexEscape(bytes);
  }
  EXPECT_THAT(MessageOf(ReadProof("5 0 1 0\n", 4, ProofFormat::kTrace).status),
              HasSubstr("this is text, not the format trace"));
}

TEST(ProofWriter, WritesTheStandardFormatsExactly) {
  const auto write = [](ProofWriter& writer) {
    writer.Add(5, ParseClause("-3+17+200"), Ids{2, 4});
    writer.Delete(Ids{2, 4});
    writer.Delete({});
  };
  EXPECT_EQ(WriteProof(ProofFormat::kLrup, write), "5 -3+17+200 0 2 4 0\n2 4 0\n");
  EXPECT_EQ(WriteProof(ProofFormat::kLrupBinary, write), Hex("610507030eb70100020400"
                                                             "64020400"));
  EXPECT_EQ(WriteClausalSample(ProofFormat::kLrat), "5 1 -70 0 1 -2 3 0\n5 d 1 2 0\n6 0 5 4 0\n");
  EXPECT_EQ(WriteClausalSample(ProofFormat::kDrat), "1 -70 0\nd 1 0\nd -2 0\n0\n");
  EXPECT_EQ(WriteClausalSample(ProofFormat::kLratBinary), Hex("610a028d010002050600"
                                                              "64020400"
                                                              "610c000a0800"));
  EXPECT_EQ(WriteClausalSample(ProofFormat::kDratBinary), Hex("61028d0100"
                                                              "640200"
                                                              "640500"
                                                              "6100"));
}

TEST(BinaryProof, LrupAndLratAreToldApart) {
  for (const uint64_t input_clauses : {0, 4}) {
    const Reading lrat = ReadProof(WriteClausalSample(ProofFormat::kLratBinary), input_clauses);
    EXPECT_EQ(lrat.format, ProofFormat::kLratBinary);
    EXPECT_THAT(lrat.steps, ElementsAre("5 1 -70 0 1 -2 3 0", "d 1 2 0", "6 0 5 4 0"));
  }
  // These bytes are well formed both ways.
  const std::string even = Hex("610600020400");
  EXPECT_EQ(ReadProof(even, 5).format, ProofFormat::kLrupBinary);
  EXPECT_EQ(ReadProof(even, 2).format, ProofFormat::kLratBinary);
  EXPECT_EQ(ReadProof(even, 2, ProofFormat::kLrupBinary).format, ProofFormat::kLrupBinary);

  constexpr ClauseId kInputClauses = 100'000;
  Ids unused(kInputClauses / 2);
  std::iota(unused.begin(), unused.end(), 1);
  const std::string deletes_first = WriteProof(ProofFormat::kLrupBinary, [&](ProofWriter& writer) {
    writer.Delete(unused);
    writer.Add(kInputClauses + 1, {}, Ids{kInputClauses});
  });
  EXPECT_EQ(ReadProof(deletes_first, kInputClauses).format, ProofFormat::kLrupBinary);
}

TEST(BinaryProof, IsDetectedWhateverItDeletesAndHoweverItsIdsRun) {
  const Reading unknown_deleted = ReadProof(Hex("642030323400610a0200020400610c000a060800"));
  EXPECT_EQ(unknown_deleted.format, ProofFormat::kLratBinary);
  EXPECT_THAT(unknown_deleted.steps, ElementsAre("d 16 24 25 26 0", "5 1 0 1 2 0", "6 0 5 3 4 0"));
  const std::vector<std::vector<ClauseId>> id_pairs = {{9, 6}, {18, 12}, {8, 2}, {100, 6}};
  for (const std::vector<ClauseId>& ids : id_pairs) {
    const std::string lrup = WriteProof(ProofFormat::kLrupBinary, [&](ProofWriter& writer) {
      writer.Delete(Ids{32, 48});
      writer.Add(ids[0], ParseClause("1"), Ids{1, 2});
      writer.Delete(Ids{2});
      writer.Add(ids[1], {}, Ids{ids[0], 3, 4});
    });
    EXPECT_EQ(ReadProof(lrup).format, ProofFormat::kLrupBinary) << ids[0];
    std::string lrat;
    const auto output = Output::ToString(&lrat);
    const auto writer = MakeClausalProofWriter(*output, ProofFormat::kLratBinary);
    writer->Add(ids[0], std::vector<int32_t>{1}, std::vector<int64_t>{1, 2});
    writer->Delete(2, {});
    writer->Add(ids[1], {}, std::vector<int64_t>{static_cast<int64_t>(ids[0]), 3, 4, 77});
    ASSERT_TRUE(output->Close().ok());
    EXPECT_EQ(ReadProof(lrat).format, ProofFormat::kLratBinary) << ids[0];
  }
}

TEST(Proof, ASolversLogMayBeMixedIn) {
  const std::vector<std::pair<std::string, std::string>> step_pairs = {
      {"5 1 0 1 2 0\n", "6 0 5 3 4 0\n"}, {Hex("610a0200020400"), Hex("610c000a060800")}};
  for (const auto& [first, second] : step_pairs) {
    for (const std::string log : {"", "c a solver\nc\n"}) {
      const Reading reading =
          ReadProof(Concat(log, first, log, second, log, "s UNSATISFIABLE\n", log));
      EXPECT_TRUE(reading.status.ok()) << reading.status;
      EXPECT_THAT(reading.steps, ElementsAre("5 1 0 1 2 0", "6 0 5 3 4 0"));
    }
    EXPECT_FALSE(ReadProof(first + "s SATISFIABLE\nv 1 2 0\n").status.ok());
  }
  EXPECT_TRUE(ReadProof("s UNSATISFIABLE\n").status.ok());
  EXPECT_EQ(MessageOf(ReadProof("5 1 0 1 2 0\ns SATISFIABLE\n").status),
            "p:2:1: the solver found a model, so this is no refutation; check it with --model");
  EXPECT_THAT(MessageOf(ReadProof("5 1 0 1 2 0\ns UNSATIS").status),
              HasSubstr("p:2:3: expected UNSATISFIABLE or UNKNOWN after 's'"));
}

TEST(ProofSuffix, SuggestsAFormat) {
  EXPECT_EQ(ProofFormatSuggestedBy("a/p.drat"), ProofFormat::kDrat);
  EXPECT_EQ(ProofFormatSuggestedBy("P.LRAT.xz"), ProofFormat::kLrat);
  EXPECT_EQ(ProofFormatSuggestedBy("p.lrat/proof.gz"), std::nullopt);
  EXPECT_EQ(OtherFormatSuggestedBy("p.lrup.zst", ProofFormat::kTrace), ProofFormat::kLrup);
  EXPECT_EQ(OtherFormatSuggestedBy("p.lrup", ProofFormat::kLrupBinary), std::nullopt);
}

// Words over the variables 1 to `variables`.
Rows RandomRows(std::mt19937_64& random, size_t count, int variables, uint64_t allowed) {
  Rows rows;
  for (size_t i = 0; i < count; ++i) {
    const uint64_t row = random() & allowed & (~uint64_t{0} >> (63 - variables));
    if (row > 1) rows.push_back(row);
  }
  return rows;
}

// Writes steps of every shape, up to the largest id, and returns their descriptions.
std::vector<std::string> WriteRandomSteps(ProofWriter& writer) {
  std::mt19937_64 random(2);
  std::vector<std::string> steps;
  ClauseId id = 4;
  for (int i = 0; i < 1500; ++i) {
    ProofStep step;
    step.id = id = i == 1499 ? UINT64_MAX : id + 1 + (i % 50 == 49 ? random() >> 8 : 0);
    for (uint64_t hints = random() % 6; hints > 0; --hints) {
      step.ids.push_back(i < 40 ? 1 + random() % 4
                                : std::max<ClauseId>(1, random() >> (random() % 64)));
    }
    const uint64_t allowed = i % 2 == 0 ? ~uint64_t{0} : random();
    Rows rows = RandomRows(random, random() % 64, 1 + i % 63, allowed);
    if (i % 7 == 0) rows.push_back(random() | 2);
    if (i % 7 == 0) rows.push_back(rows.back());
    Unpack(rows, step.clause);
    if (i % 5 == 0) {
      step.clause.Add(Lineral{{1, 200, kMaxVariable}, true});
      writer.Add(step.id, step.clause, step.ids);
    } else {
      writer.AddPacked(step.id, rows, step.ids);
    }
    steps.push_back(Describe(step));
    if (i % 3 != 0 || step.ids.empty()) continue;
    writer.Delete(step.ids);
    step.kind = ProofStep::Kind::kDelete;
    steps.push_back(Describe(step));
  }
  return steps;
}

TEST(Proof, RandomStepsSurviveEveryFormat) {
  for (const ProofFormat format :
       {ProofFormat::kTrace, ProofFormat::kLrup, ProofFormat::kLrupBinary}) {
    std::vector<std::string> steps;
    const Reading reading = ReadProof(WriteProof(
        format, [&](ProofWriter& writer) { steps = WriteRandomSteps(writer); }, true));
    EXPECT_TRUE(reading.status.ok()) << reading.status;
    EXPECT_EQ(reading.format, format);
    EXPECT_TRUE(reading.steps == steps) << NameOf(format);
  }
}

// tests/data/version1.trace holds these steps. Later versions must go on reading it.
void WriteKeptSteps(ProofWriter& writer) {
  writer.Add(5, ParseClause("-3+17+200 1+1"), Ids{2, 4});
  writer.AddPacked(6, Rows{0b1011, 0b1010010}, Ids{1, 5});
  writer.Delete(Ids{5, 1});
  writer.AddPacked(1000, Rows{0b110, 0b101}, Ids{6, 1000});
  writer.AddPacked(1001, {}, Ids{1000});
}
const std::vector<std::string> kKeptSteps = {"5 -3+17+200 1+1 0 2 4 0", "6 -1+3 1+4+6 0 1 5 0",
                                             "d 5 1 0", "1000 1+2 -2 0 6 1000 0", "1001 0 1000 0"};

TEST(Trace, ReadsTheKeptFileOfVersion1) {
  const Reading reading = ReadProof(ReadFile(SourcePath("tests/data/version1.trace")));
  EXPECT_TRUE(reading.status.ok()) << reading.status;
  EXPECT_EQ(reading.fingerprint, (FormulaFingerprint{4, 0xfedcba9876543210}));
  EXPECT_THAT(reading.steps, ElementsAreArray(kKeptSteps));
}

TEST(Trace, MayBeDecompressedOrRecompressed) {
  const std::string plain = WriteProof(ProofFormat::kTrace, WriteKeptSteps);
  std::vector<FileForm> forms = CompressedForms(plain);
  forms.push_back({"decompressed", plain});
  for (const FileForm& form : forms) {
    const Reading reading = ReadProof(form.bytes);
    EXPECT_TRUE(reading.status.ok()) << form.name;
    EXPECT_THAT(reading.steps, ElementsAreArray(kKeptSteps));
  }
}

TEST(Trace, EveryCutIsNoticed) {
  for (const bool compress : {false, true}) {
    const std::string whole = WriteProof(ProofFormat::kTrace, WriteKeptSteps, compress);
    for (size_t size = 4; size < whole.size(); ++size) {
      EXPECT_TRUE(IsCutOff(ReadProof(whole.substr(0, size)).status)) << size;
    }
  }
}

TEST(Trace, HandsOverPackedStepsOnRequest) {
  const auto input = Input::FromBytes("p", WriteProof(ProofFormat::kTrace, WriteKeptSteps));
  const auto reader = OpenProof(*input, {.format = {}, .keep_packed = true}).value();
  ProofStep step;
  ASSERT_TRUE(reader->Next(step).value());
  EXPECT_FALSE(step.is_packed);
  ASSERT_TRUE(reader->Next(step).value());
  EXPECT_TRUE(step.is_packed);
  EXPECT_THAT(step.packed, ElementsAre(0b1011, 0b1010010));
}

}  // namespace
}  // namespace xnfkit::testing
