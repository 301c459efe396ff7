#include "checker/trim/trim.h"

#include "checker/trim/elaborate.h"
#include "checker/trim/intake.h"

namespace xnfkit::trim {
namespace {

// The spool of the user's proof is gone once this returns.
absl::Status ReadAndCheck(const Formula& formula, Input& input, UnitStyle style, Columns& columns,
                          Spool& proof, TrimReport& report) {
  Intake intake(proof.input_count());
  const absl::Status status = ReadProof(formula, input, columns, intake);
  report.read = intake.size;
  return status.ok() ? Elaborate(formula, columns, intake, style, proof) : status;
}

}  // namespace

bool IsClausal(ProofFormat format) {
  return format != ProofFormat::kTrace && format != ProofFormat::kLrup &&
         format != ProofFormat::kLrupBinary;
}

absl::Status Trim(const Formula& formula, Input& proof, const TrimJob& job, TrimReport& report) {
  if (formula.clauses.size() >= kMaxStepNumber) return TooManyClausesError();
  Columns columns(formula);
  Spool steps(static_cast<StepNumber>(formula.clauses.size()));
  const UnitStyle style =
      job.format == ProofFormat::kTrace ? UnitStyle::kImplicit : UnitStyle::kExplicit;
  XNF_RETURN_IF_ERROR(ReadAndCheck(formula, proof, style, columns, steps, report));
  report.kept = steps.kept_lemmas();
  if (style == UnitStyle::kExplicit) report.helpers = steps.kept_helpers();
  report.core_clauses = CountCore(steps);
  if (job.core != nullptr) XNF_RETURN_IF_ERROR(WriteCore(formula, steps, *job.core));
  if (job.proof == nullptr) return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(
      report.written,
      IsClausal(job.format)
          ? WriteClausalProof(formula, columns, steps, job.format, job.cache_size, *job.proof)
          : WriteLinearProof(formula, columns, steps, job.format, *job.proof));
  return absl::OkStatus();
}

}  // namespace xnfkit::trim
