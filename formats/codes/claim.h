// The claim about one side of a code. docs/distance-certificates.md says what it means.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/input.h"
#include "formats/codes/code.h"

namespace xnfkit {

enum class QubitEncoding : uint8_t { kLetters, kSums };

// What a side with stabilisers G needs beyond its witness x.
struct ClaimEvidence {
  // u, with G·u = 0 and u·x = 1.
  SparseRow separator = {};
  // L, A, B and C, with I = A·H + B·L + Gᵀ·C.
  SparseMatrix observables = {};
  SparseMatrix a = {};
  SparseMatrix b = {};
  SparseMatrix c = {};

  bool operator==(const ClaimEvidence&) const = default;
};

struct Claim {
  uint32_t lower = 1;
  // The name of a file beside the claim. Empty exactly if `lower` is 1.
  std::string proof = {};
  // Present exactly if the side pairs its columns.
  std::optional<QubitEncoding> encoding = std::nullopt;
  SparseRow witness = {};
  // Present exactly if the side has stabilisers.
  std::optional<ClaimEvidence> evidence = std::nullopt;

  bool operator==(const Claim&) const = default;
};

// "x.claim".
inline std::string ClaimFileName(const CodeSide& side) { return side.name + ".claim"; }

// The result has the parts and the dimensions that `side` calls for. None of it is known to be
// true.
absl::StatusOr<Claim> ReadClaim(Input& input, const CodeSide& side);

}  // namespace xnfkit
