#include "solver/cli/proof_file.h"

namespace xnfkit::solver {

absl::StatusOr<ProofFile> ProofFile::Open(const std::string& path, ProofFormat format,
                                          const FormulaSummary& summary, const ClauseList& clauses,
                                          const SystemEncoding* encoding,
                                          const Extension& extension) {
  const bool is_trace = format == ProofFormat::kTrace;
  ProofFile file;
  if (IsClausal(format)) {
    XNF_ASSIGN_OR_RETURN(file.clausal_, ClausalProof::Begin(format, summary, clauses));
  }
  XNF_ASSIGN_OR_RETURN(file.output_, Output::Open(path, {.compress = is_trace}));
  if (file.clausal_ != nullptr) {
    file.writer_ =
        MakeProofWriter(file.clausal_->trace(), ProofFormat::kTrace, summary.fingerprint);
    return file;
  }
  file.writer_ =
      MakeProofWriter(*file.output_, format, summary.fingerprint, is_trace ? encoding : nullptr,
                      extension.fresh_variable != nullptr);
  if (!is_trace)
    file.adapter_ = MakeStandardProofAdapter(*file.writer_, clauses, extension.objective.get());
  return file;
}

bool ProofFile::failed() const {
  return !output_->status().ok() || (adapter_ != nullptr && !adapter_->status().ok()) ||
         (clausal_ != nullptr && !clausal_->trace().status().ok());
}

absl::Status ProofFile::Close(bool is_refutation) {
  if (adapter_ != nullptr) XNF_RETURN_IF_ERROR(adapter_->status());
  if (clausal_ != nullptr) {
    XNF_RETURN_IF_ERROR(clausal_->trace().Close());
    if (is_refutation) XNF_RETURN_IF_ERROR(clausal_->TranslateInto(*output_));
  }
  return output_->Close();
}

}  // namespace xnfkit::solver
