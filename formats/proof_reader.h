// Streams the steps of a proof. Checks syntax only: what the steps mean is the caller's business.
#pragma once

#include <memory>
#include <optional>

#include "common/input.h"
#include "formats/formula.h"
#include "formats/proof.h"
#include "formats/system_encoding.h"

namespace xnfkit {

struct ProofReaderOptions {
  // Detected from the first bytes when absent.
  std::optional<ProofFormat> format;
  // Helps to tell binary LRUP(⊕) from binary LRAT, and both from DRAT.
  uint64_t input_clause_count = 0;
  // Leave a trace's word-sized steps in ProofStep::packed.
  bool keep_packed = false;
  // Whether the formula is known to be plain CNF. If so, DRAT wins a tie, and takes a file that
  // with hints would add no clause.
  bool plain_cnf = false;
  // A file without any step is not taken for DRAT.
  bool needs_steps = false;
};

class ProofReader {
 public:
  virtual ~ProofReader() = default;

  // False at the clean end of the proof. Only then is a compressed stream known to be intact.
  virtual absl::StatusOr<bool> Next(ProofStep& step) = 0;
  virtual ProofFormat format() const = 0;
  // The formula that a trace was made for, if it says.
  virtual std::optional<FormulaFingerprint> fingerprint() const { return std::nullopt; }
  // Whether a trace's head allows extended steps.
  virtual bool is_extended_trace() const { return false; }
  // The encoding at the head of a trace, if it has one. Only the first call gets it.
  virtual std::optional<SystemEncoding> TakeEncoding() { return std::nullopt; }
};

// Fails, naming the mix-up, on DRAT, a formula, a model or a trace of a later version.
absl::StatusOr<std::unique_ptr<ProofReader>> OpenProof(Input& input,
                                                       const ProofReaderOptions& options);
// For a format other than DRAT that DetectProofFormat returned. DRAT has drat_reader.h.
absl::StatusOr<std::unique_ptr<ProofReader>> OpenProofAs(Input& input, ProofFormat format,
                                                         bool keep_packed);

}  // namespace xnfkit
