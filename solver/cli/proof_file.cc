#include "solver/cli/proof_file.h"

namespace xnfkit::solver {

absl::StatusOr<ProofFile> ProofFile::Open(const std::string& path, ProofFormat format,
                                          const FormulaFingerprint& fingerprint,
                                          const ClauseList& clauses) {
  const bool is_trace = format == ProofFormat::kTrace;
  ProofFile file;
  XNF_ASSIGN_OR_RETURN(file.output_, Output::Open(path, {.compress = is_trace}));
  file.writer_ = MakeProofWriter(*file.output_, format, fingerprint);
  if (!is_trace) file.adapter_ = MakeStandardProofAdapter(*file.writer_, clauses);
  return file;
}

absl::Status ProofFile::Close() {
  if (adapter_ != nullptr) XNF_RETURN_IF_ERROR(adapter_->status());
  return output_->Close();
}

}  // namespace xnfkit::solver
