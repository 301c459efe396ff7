// Runs the trimmer, and puts what it writes before a checker.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "checker/trim/encode.h"
#include "checker/trim/trim.h"

namespace xnfkit::trim {

struct Translation {
  std::string proof;
  std::string core;
  TrimReport report;
};

absl::StatusOr<Translation> TryTranslate(const std::string& formula, const std::string& proof,
                                         ProofFormat format, size_t cache_size = kDefaultCacheSize);
// These fail the running test if they cannot do their job.
Translation Translate(const std::string& formula, const std::string& proof, ProofFormat format,
                      size_t cache_size = kDefaultCacheSize);
std::string Encoded(const std::string& formula, Encoding encoding, uint64_t cut = 0);
// `recipe` follows "xnf-fuzz generate".
std::string Generated(std::vector<std::string> recipe);
// The trace of an unsatisfiable formula.
std::string Solved(const std::string& formula, const std::vector<std::string>& options = {});

// By xnf-check --strict.
void ExpectStrictlyVerified(const std::string& formula, const std::string& proof,
                            ProofFormat format);
// Translates, and has xnf-check verify the result against the formula or else its gate encoding.
Translation ExpectTranslates(const std::string& formula, const std::string& proof,
                             ProofFormat format);

// Its tests run once for each of xnf-check, cake_lpr and drat-trim, and skip a peer that is not on
// PATH.
class Judged : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override;

  // What the judge reads.
  static std::vector<ProofFormat> Formats();
  static std::vector<ProofFormat> ClausalFormats();
  // How many of `count` cases to try. The peers take long to start, and see only a share of them
  // unless XNFKIT_FULL_ROUND is set.
  static size_t ShareOf(size_t count);

  static void ExpectAccepted(const std::string& formula, const std::string& proof,
                             ProofFormat format);
  // As ExpectTranslates, before this judge.
  static Translation ExpectTranslationAccepted(const std::string& formula, const std::string& proof,
                                               ProofFormat format,
                                               size_t cache_size = kDefaultCacheSize);
};

}  // namespace xnfkit::trim
