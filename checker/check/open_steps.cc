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
  statistics.drat = Statistics::Drat{.backward = !options.forward};
  const drat::Task task{formula.clauses, proof, format, options, statistics};
  auto steps = options.forward ? drat::ElaborateForward(task) : drat::ElaborateBackward(task);
  ClearProgress();
  return steps;
}

}  // namespace xnfkit::check
