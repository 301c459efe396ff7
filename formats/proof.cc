#include "formats/proof.h"

#include <array>

namespace xnfkit {
namespace {

// In the order of ProofFormat.
constexpr std::array<std::string_view, 7> kNames = {"trace",       "lrup", "lrup-binary", "lrat",
                                                    "lrat-binary", "drat", "drat-binary"};

}  // namespace

std::string_view NameOf(ProofFormat format) { return kNames[static_cast<size_t>(format)]; }

std::optional<ProofFormat> ProofFormatNamed(std::string_view name) {
  for (size_t i = 0; i < kNames.size(); ++i) {
    if (kNames[i] == name) return static_cast<ProofFormat>(i);
  }
  return std::nullopt;
}

}  // namespace xnfkit
