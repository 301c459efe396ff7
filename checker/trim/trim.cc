#include "checker/trim/trim.h"

#include "checker/trim/boolean_output.h"
#include "checker/trim/elaborate.h"
#include "checker/trim/elaborate_boolean.h"
#include "checker/trim/input_proof.h"
#include "common/text.h"

namespace xnfkit::trim {
namespace {

// The temporary copy of the user's proof is gone once this returns.
absl::Status ReadAndCheck(const Formula& formula, OpenedProof& opened, UnitStyle style,
                          Columns& columns, StepFile& proof, TrimReport& report) {
  InputProof input(proof.last_input());
  const absl::Status status = ReadProof(formula, opened, columns, input);
  report.read = input.size;
  XNF_RETURN_IF_ERROR(status);
  if (formula.summary.plain_cnf && input.steps.kept().boolean && !input.is_trace) {
    return ElaborateBoolean(formula, columns, input, style, proof);
  }
  return Elaborate(formula, columns, input, style, proof);
}

absl::Status CheckExpressible(const Formula& formula, const KeptSteps& kept, ProofFormat format) {
  if (kept.extended_steps > 0 && IsClausal(format)) {
    return absl::UnimplementedError(
        Concat("xnf-trim: the refutation needs ", kept.extended_steps,
               kept.extended_steps == 1 ? " extended step" : " extended steps",
               ", which the format ", NameOf(format), " cannot express; ",
               formula.summary.has_weights ? "only such steps can use bounds and weights, so "
                                           : "solve again without --extended, or ",
               "use --to lrup and check that with xnf-verify"));
  }
  if (kept.rat_lemmas == 0 || IsClausal(format)) return absl::OkStatus();
  return absl::UnimplementedError(Concat("xnf-trim: the refutation needs ", kept.rat_lemmas,
                                         kept.rat_lemmas == 1 ? " RAT step" : " RAT steps",
                                         ", which the format ", NameOf(format),
                                         " cannot express; use --to lrat or --to drat"));
}

absl::StatusOr<WrittenSize> WriteProof(const Formula& formula, Columns& columns, StepFile& steps,
                                       const TrimJob& job) {
  if (!IsClausal(job.format)) {
    return WriteLinearProof(formula, columns, steps, job.format, job.encoding, *job.proof);
  }
  if (formula.summary.plain_cnf && steps.kept().boolean) {
    return WriteBooleanProof(formula, columns, steps, job.format, *job.proof);
  }
  return TranslateWithGates(formula, columns, steps, job.format, job.cache_size, *job.proof);
}

}  // namespace

bool IsClausal(ProofFormat format) {
  return format != ProofFormat::kTrace && format != ProofFormat::kLrup &&
         format != ProofFormat::kLrupBinary;
}

absl::Status Trim(const Formula& formula, OpenedProof& proof, const TrimJob& job,
                  TrimReport& report) {
  if (formula.clauses.size() >= kMaxStepNumber) return TooManyClausesError();
  Columns columns(formula);
  StepFile steps(static_cast<StepNumber>(formula.clauses.size()));
  const UnitStyle style =
      job.format == ProofFormat::kTrace ? UnitStyle::kImplicit : UnitStyle::kExplicit;
  XNF_RETURN_IF_ERROR(ReadAndCheck(formula, proof, style, columns, steps, report));
  report.kept = steps.kept().lemmas;
  report.rat_lemmas = steps.kept().rat_lemmas;
  if (style == UnitStyle::kExplicit) report.helpers = steps.kept().helpers;
  report.extended_steps = steps.kept().extended_steps;
  XNF_ASSIGN_OR_RETURN(report.core, CoreOf(formula, steps));
  if (job.proof != nullptr)
    XNF_RETURN_IF_ERROR(CheckExpressible(formula, steps.kept(), job.format));
  if (job.core != nullptr) XNF_RETURN_IF_ERROR(WriteCore(formula, report.core, *job.core));
  if (job.proof == nullptr) return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(report.written, WriteProof(formula, columns, steps, job));
  return absl::OkStatus();
}

absl::Status Trim(const Formula& formula, Input& proof, const TrimJob& job, TrimReport& report) {
  XNF_ASSIGN_OR_RETURN(OpenedProof opened, OpenSteps(proof, std::nullopt, formula.clauses.size()));
  opened.NoteFormula(formula);
  return Trim(formula, opened, job, report);
}

}  // namespace xnfkit::trim
