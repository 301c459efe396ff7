// Feeds the steps of a proof to the kernel.
#include <memory>
#include <utility>

#include "checker/check/check.h"
#include "checker/check/explain.h"
#include "checker/check/kernel/kernel.h"
#include "checker/check/open_steps.h"
#include "checker/check/statistics.h"
#include "common/log.h"
#include "common/stop.h"
#include "formats/proof_reader.h"

namespace xnfkit::check {
namespace {

// What follows the empty clause is read but not checked: only at its end is a file known to be
// intact.
absl::StatusOr<Report> CheckSteps(Input& proof, ProofReader& reader, Kernel& kernel, bool explain,
                                  Statistics& statistics) {
  for (ProofStep step;;) {
    const absl::StatusOr<bool> has_step = reader.Next(step);
    if (StopRequested()) return StoppedError();
    if (!has_step.ok()) return RejectUnreadable(has_step.status());
    if (!*has_step) break;
    if (kernel.derived_empty_clause()) continue;
    if (const std::optional<Fault> fault = kernel.Apply(step)) {
      Report report = RejectStep(proof.name(), kernel, step, *fault, statistics);
      if (explain) report.details = ExplainFault(std::move(kernel), step, *fault);
      // A stop makes the step under way fail.
      if (StopRequested()) return StoppedError();
      return report;
    }
    statistics.rat_lemmas = kernel.rat_count();
    CountStep(step, kernel.live_count(), proof, statistics);
  }
  if (kernel.refuted()) return Report{Outcome::kVerified, "", {}};
  return RejectUnfinished(proof.name(), kernel, statistics);
}

// Text LRUP(⊕) and text LRAT share one syntax, so RAT is ruled out only on request.
ProofFormat RulesFor(const ProofReader& reader, const Options& options) {
  if (!options.format && reader.format() == ProofFormat::kLrup) return ProofFormat::kLrat;
  return reader.format();
}

}  // namespace

absl::StatusOr<Report> CheckProof(Input& formula_input, Input& proof, const Options& options,
                                  Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  absl::StatusOr<Formula> formula = ReadFormula(formula_input, {.strict = options.strict});
  if (!formula.ok()) return NoteSwappedProof(formula.status(), proof);
  statistics->variables = formula->summary.variable_count;
  statistics->input_clauses = statistics->peak_live_clauses = formula->clauses.size();

  const absl::StatusOr<std::unique_ptr<ProofReader>> reader =
      OpenSteps(*formula, proof, options, *statistics);
  if (!reader.ok()) return RejectUnreadable(reader.status());

  Kernel kernel(*formula, RulesFor(**reader, options), options.strict, options.tuning);
  formula->clauses = {};
  absl::StatusOr<Report> report = CheckSteps(proof, **reader, kernel, options.explain, *statistics);
  ClearProgress();
  if (const auto expected = (*reader)->fingerprint();
      expected && report.ok() && !report->verified()) {
    report->message +=
        NoteOtherFormula(*expected, formula->summary.fingerprint, formula_input.name());
  }
  return report;
}

}  // namespace xnfkit::check
