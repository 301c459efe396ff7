// The proof that xnf-solve writes, in whichever format.
#pragma once

#include <memory>
#include <string>

#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof_writer.h"
#include "solver/cli/clausal_proof.h"
#include "solver/driver/extension.h"
#include "solver/standard_proof/standard_proof.h"

namespace xnfkit::solver {

class ProofFile {
 public:
  // `clauses` and the objective must outlive the result. `encoding` is null unless they stand for a
  // system.
  static absl::StatusOr<ProofFile> Open(const std::string& path, ProofFormat format,
                                        const FormulaSummary& summary, const ClauseList& clauses,
                                        const SystemEncoding* encoding, const Extension& extension);

  // Takes steps under the rules of traces.
  ProofWriter* writer() { return adapter_ != nullptr ? adapter_.get() : writer_.get(); }
  bool failed() const;
  // LRAT and DRAT are written only now, and only if the steps are a refutation.
  absl::Status Close(bool is_refutation);
  bool is_translated() const { return clausal_ != nullptr; }
  uint64_t bytes() const { return output_->stored_bytes(); }

 private:
  std::unique_ptr<Output> output_;
  std::unique_ptr<ClausalProof> clausal_;
  std::unique_ptr<ProofWriter> writer_;
  std::unique_ptr<StandardProofAdapter> adapter_;
};

}  // namespace xnfkit::solver
