// LRAT and DRAT for a CNF. The solver writes a trace to a temporary folder, and xnf-trim, as a
// process of its own, translates the steps that the refutation needs.
#pragma once

#include <memory>
#include <string>

#include "common/output.h"
#include "common/temporary.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::solver {

bool IsClausal(ProofFormat format);

class ClausalProof {
 public:
  // Fails before the search if xnf-trim cannot be found.
  static absl::StatusOr<std::unique_ptr<ClausalProof>> Begin(ProofFormat format,
                                                             const FormulaSummary& summary,
                                                             const ClauseList& clauses);

  Output& trace() { return *trace_; }
  // Once the trace is closed. A requested stop ends the translation.
  absl::Status TranslateInto(Output& output) const;

 private:
  ClausalProof(ProofFormat format, Variable variable_count, const ClauseList& clauses)
      : format_(format), variable_count_(variable_count), clauses_(clauses) {}

  absl::Status CopyFormula(const std::string& path) const;

  const ProofFormat format_;
  const Variable variable_count_;
  const ClauseList& clauses_;
  std::string trimmer_;
  std::unique_ptr<TemporaryFolder> folder_;
  std::unique_ptr<Output> trace_;
};

}  // namespace xnfkit::solver
