// The proof that xnf-solve writes, in whichever format.
#pragma once

#include <memory>
#include <string>

#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof_writer.h"
#include "solver/standard_proof/standard_proof.h"

namespace xnfkit::solver {

class ProofFile {
 public:
  // `clauses` must outlive the result.
  static absl::StatusOr<ProofFile> Open(const std::string& path, ProofFormat format,
                                        const FormulaFingerprint& fingerprint,
                                        const ClauseList& clauses);

  // Takes steps under the rules of traces.
  ProofWriter* writer() { return adapter_ != nullptr ? adapter_.get() : writer_.get(); }
  bool failed() const {
    return !output_->status().ok() || (adapter_ != nullptr && !adapter_->status().ok());
  }
  absl::Status Close();
  uint64_t bytes() const { return output_->stored_bytes(); }

 private:
  std::unique_ptr<Output> output_;
  std::unique_ptr<ProofWriter> writer_;
  std::unique_ptr<StandardProofAdapter> adapter_;
};

}  // namespace xnfkit::solver
