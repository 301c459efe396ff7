// The whole of trimming: read, check what matters, write.
#pragma once

#include <cstdint>

#include "checker/trim/core.h"
#include "checker/trim/input_proof.h"
#include "checker/trim/linear_output.h"
#include "checker/trim/translate.h"
#include "common/input.h"
#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::trim {

struct TrimJob {
  ProofFormat format = ProofFormat::kLrup;
  // Either may be null. They are left open.
  Output* proof = nullptr;
  Output* core = nullptr;
  size_t cache_size = kDefaultCacheSize;
  // For the head of a trace that is written.
  const SystemEncoding* encoding = nullptr;
};

// Filled as far as the work got.
struct TrimReport {
  ProofSize read;
  // The lemmas that the empty clause depends on, and the helper lemmas added for level-0 units.
  ProofSize kept;
  ProofSize helpers;
  // Both are among the lemmas kept.
  uint64_t rat_lemmas = 0;
  uint64_t extended_steps = 0;
  Core core;
  WrittenSize written;
};

// LRAT or DRAT.
bool IsClausal(ProofFormat format);

// IsWrongProof (input_proof.h) tells a bad proof from other failures.
absl::Status Trim(const Formula& formula, OpenedProof& proof, const TrimJob& job,
                  TrimReport& report);
// For a proof with hints, whose format is detected.
absl::Status Trim(const Formula& formula, Input& proof, const TrimJob& job, TrimReport& report);

}  // namespace xnfkit::trim
