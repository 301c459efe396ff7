#include "formats/proof_suffix.h"

#include <array>
#include <utility>

#include "absl/strings/match.h"
#include "common/compressors.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr std::array<std::pair<std::string_view, ProofFormat>, 5> kSuffixes = {{
    {".trace", ProofFormat::kTrace},
    {".lrup", ProofFormat::kLrup},
    {".lrat", ProofFormat::kLrat},
    {".drat", ProofFormat::kDrat},
    {".drup", ProofFormat::kDrat},
}};

ProofFormat TextFormOf(ProofFormat format) {
  if (format == ProofFormat::kLrupBinary) return ProofFormat::kLrup;
  if (format == ProofFormat::kLratBinary) return ProofFormat::kLrat;
  return format == ProofFormat::kDratBinary ? ProofFormat::kDrat : format;
}

}  // namespace

std::optional<ProofFormat> ProofFormatSuggestedBy(std::string_view path) {
  for (const auto& [suffix, format] : kSuffixes) {
    if (absl::EndsWithIgnoreCase(ToAbsl(WithoutCompressionSuffix(path)), ToAbsl(suffix))) {
      return format;
    }
  }
  return std::nullopt;
}

std::optional<ProofFormat> OtherFormatSuggestedBy(std::string_view path, ProofFormat written) {
  const std::optional<ProofFormat> suggested = ProofFormatSuggestedBy(path);
  return suggested == TextFormOf(written) ? std::nullopt : suggested;
}

}  // namespace xnfkit
