#include "checker/check/open_steps.h"

#include <utility>

#include "checker/check/drat/elaborate.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/proof_detection.h"

namespace xnfkit::check {

absl::StatusOr<std::unique_ptr<ProofReader>> OpenSteps(const Formula& formula, Input& proof,
                                                       const Options& options,
                                                       Statistics& statistics) {
  XNF_ASSIGN_OR_RETURN(const ProofFormat format,
                       DetectProofFormat(proof, {.format = options.format,
                                                 .input_clause_count = formula.clauses.size(),
                                                 .plain_cnf = formula.summary.plain_cnf}));
  statistics.format = format;
  if (!IsDrat(format)) {
    if (options.lrat_output == nullptr) return OpenProofAs(proof, format, /*keep_packed=*/true);
    XNF_RETURN_IF_ERROR(proof.status());
    return absl::UnimplementedError(
        Concat(proof.name(), ": --write-lrat takes only DRAT, and this reads as ", NameOf(format),
               "; convert it with xnf-trim, or say --format drat if it is DRAT"));
  }
  if (!formula.summary.plain_cnf) {
    return MalformedError(proof.name(),
                          "this is DRAT, which refutes only plain CNF, but the formula has sums or "
                          "x lines; check it against the CNF that it was made for");
  }
  // The backward check starts from the empty clause, which a proof under assumptions may lack.
  Options used = options;
  used.forward = options.forward || !options.assumptions.empty();
  statistics.drat = Statistics::Drat{.backward = !used.forward};
  const drat::Task task{formula.clauses, proof, format, used, statistics};
  auto steps = used.forward ? drat::ElaborateForward(task) : drat::ElaborateBackward(task);
  ClearProgress();
  return steps;
}

absl::Status RefuseOptionsForOtherFormats(const Input& trace, const Options& options) {
  if (options.lrat_output != nullptr) {
    return absl::UnimplementedError(
        Concat(trace.name(), ": --write-lrat takes only DRAT, and this is a trace"));
  }
  if (options.format.value_or(ProofFormat::kTrace) == ProofFormat::kTrace) return absl::OkStatus();
  return MalformedError(trace.name(), Concat("this is a trace, not ", NameOf(*options.format)));
}

}  // namespace xnfkit::check
