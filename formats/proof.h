// Proof steps, the same record in every format.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"

namespace xnfkit {

// Text LRUP(⊕) and text LRAT share one syntax; detection calls both kLrup.
enum class ProofFormat { kTrace, kLrup, kLrupBinary, kLrat, kLratBinary, kDrat, kDratBinary };

// The first bytes of a trace.
inline constexpr std::string_view kTraceMagic = "\x89XNFTRC\n";

// "trace", "lrup", "lrup-binary" and so on.
std::string_view NameOf(ProofFormat format);
std::optional<ProofFormat> ProofFormatNamed(std::string_view name);

inline bool IsDrat(ProofFormat format) {
  return format == ProofFormat::kDrat || format == ProofFormat::kDratBinary;
}

struct ProofStep {
  enum class Kind { kAdd, kDelete };

  Kind kind = Kind::kAdd;
  Position position;
  // Additions only.
  ClauseId id = 0;
  Clause clause;
  // Set, with `packed` standing in for `clause`, only by readers asked to keep packed steps.
  bool is_packed = false;
  std::vector<PackedLineral> packed;
  // The hints of an addition, or the clauses deleted.
  std::vector<ClauseId> ids;
  // LRAT only: the rising indices in `ids` of the negative hints, which name RAT candidates.
  std::vector<size_t> candidates;
};

}  // namespace xnfkit
