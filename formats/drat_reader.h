// Streams the steps of a DRAT proof, in text or binary. Checks syntax only.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/input.h"
#include "formats/proof.h"

namespace xnfkit {

struct DratStep {
  bool is_deletion = false;
  Position position;
  // As written, repeats included.
  std::vector<int32_t> literals;
};

class DratReader {
 public:
  virtual ~DratReader() = default;

  // False at the clean end of the proof. Only then is a compressed stream known to be intact.
  virtual absl::StatusOr<bool> Next(DratStep& step) = 0;
};

// `format` is kDrat or kDratBinary.
std::unique_ptr<DratReader> MakeDratReader(Input& input, ProofFormat format);

}  // namespace xnfkit
