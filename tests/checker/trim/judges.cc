#include "tests/checker/trim/judges.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>

#include "checker/check/check.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

constexpr char kOwnChecker[] = "xnf-check";

std::string RefutedBy(ProofFormat format, const std::string& formula) {
  const bool as_it_is = !IsClausal(format) || testing::ParseFormula(formula).summary.plain_cnf;
  return as_it_is ? formula : Encoded(formula, Encoding::kCnf);
}

}  // namespace

absl::StatusOr<Translation> TryTranslate(const std::string& formula, const std::string& proof,
                                         ProofFormat format, size_t cache_size) {
  Translation result;
  const auto output = Output::ToString(&result.proof, {.compress = format == ProofFormat::kTrace});
  const auto core = Output::ToString(&result.core);
  XNF_RETURN_IF_ERROR(Trim(testing::ParseFormula(formula), *Input::FromBytes("proof", proof),
                           {format, output.get(), core.get(), cache_size}, result.report));
  XNF_RETURN_IF_ERROR(output->Close());
  XNF_RETURN_IF_ERROR(core->Close());
  return result;
}

Translation Translate(const std::string& formula, const std::string& proof, ProofFormat format,
                      size_t cache_size) {
  absl::StatusOr<Translation> result = TryTranslate(formula, proof, format, cache_size);
  EXPECT_EQ(result.status(), absl::OkStatus());
  return std::move(result).value_or(Translation());
}

std::string Encoded(const std::string& formula, Encoding encoding, uint64_t cut) {
  std::string text;
  const auto output = Output::ToString(&text);
  EXPECT_EQ(Encode(testing::ParseFormula(formula), encoding, cut, *output), absl::OkStatus());
  EXPECT_TRUE(output->Close().ok());
  return text;
}

std::string Generated(std::vector<std::string> recipe) {
  recipe.insert(recipe.begin(), {"xnf-fuzz", "generate"});
  const ProcessResult result = testing::RunTool(recipe);
  EXPECT_EQ(result.exit_code, 0) << result.errors;
  return result.output;
}

std::string Solved(const std::string& formula, const std::vector<std::string>& options) {
  std::vector<std::string> arguments = {"xnf-solve", "-", testing::ScratchPath("trace")};
  arguments.insert(arguments.end(), options.begin(), options.end());
  const ProcessResult result = testing::RunTool(arguments, formula);
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  return testing::ReadFile(testing::ScratchPath("trace"));
}

void ExpectStrictlyVerified(const std::string& formula, const std::string& proof,
                            ProofFormat format) {
  const absl::StatusOr<check::Report> report =
      check::CheckProof(*Input::FromBytes("formula", formula), *Input::FromBytes("proof", proof),
                        {.strict = true, .format = format});
  ASSERT_EQ(report.status(), absl::OkStatus());
  EXPECT_TRUE(report->verified()) << NameOf(format) << ": " << report->message;
}

Translation ExpectTranslates(const std::string& formula, const std::string& proof,
                             ProofFormat format) {
  Translation result = Translate(formula, proof, format);
  ExpectStrictlyVerified(RefutedBy(format, formula), result.proof, format);
  return result;
}

void Judged::SetUp() {
  if (GetParam() != kOwnChecker && !FindOnPath(GetParam())) {
    GTEST_SKIP() << GetParam() << " is not on PATH";
  }
  // In megabytes; cake_lpr reserves gigabytes otherwise.
  setenv("CML_HEAP_SIZE", "128", 0);
  setenv("CML_STACK_SIZE", "16", 0);
}

std::vector<ProofFormat> Judged::ClausalFormats() {
  if (GetParam() == "drat-trim") return {ProofFormat::kDrat, ProofFormat::kDratBinary};
  return {ProofFormat::kLrat, ProofFormat::kLratBinary};
}

std::vector<ProofFormat> Judged::Formats() {
  std::vector<ProofFormat> formats = ClausalFormats();
  if (GetParam() == kOwnChecker) {
    formats.insert(formats.end(),
                   {ProofFormat::kLrup, ProofFormat::kLrupBinary, ProofFormat::kTrace});
  }
  return formats;
}

size_t Judged::ShareOf(size_t count) {
  if (GetParam() == kOwnChecker || std::getenv("XNFKIT_FULL_ROUND") != nullptr) return count;
  return std::max<size_t>(1, count / (GetParam() == "cake_lpr" ? 10 : 50));
}

void Judged::ExpectAccepted(const std::string& formula, const std::string& proof,
                            ProofFormat format) {
  if (GetParam() == kOwnChecker) return ExpectStrictlyVerified(formula, proof, format);
  ProcessOptions options;
  options.arguments = {GetParam(), testing::WriteScratchFile("formula", formula),
                       testing::WriteScratchFile("proof", proof)};
  const absl::StatusOr<ProcessResult> result = RunProcess(options);
  ASSERT_EQ(result.status(), absl::OkStatus());
  // Their exit codes do not tell the verdict.
  EXPECT_THAT(result->output + result->errors, ::testing::HasSubstr("s VERIFIED"))
      << NameOf(format);
}

Translation Judged::ExpectTranslationAccepted(const std::string& formula, const std::string& proof,
                                              ProofFormat format, size_t cache_size) {
  Translation result = Translate(formula, proof, format, cache_size);
  ExpectAccepted(RefutedBy(format, formula), result.proof, format);
  return result;
}

INSTANTIATE_TEST_SUITE_P(By, Judged, ::testing::Values(kOwnChecker, "cake_lpr", "drat-trim"),
                         [](const ::testing::TestParamInfo<std::string>& judge) {
                           std::string name = judge.param;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

}  // namespace xnfkit::trim
