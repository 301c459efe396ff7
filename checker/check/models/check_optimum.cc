// A model, and a proof that none costs less than some limit.
#include <algorithm>
#include <limits>
#include <utility>

#include "checker/check/check.h"
#include "checker/check/models/check_model.h"
#include "checker/check/refutation/replay.h"
#include "checker/check/untrusted.h"

namespace xnfkit::check {

absl::StatusOr<Report> CheckOptimum(Input& formula, Input& proof, Input& model, Options options,
                                    Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  absl::StatusOr<LocatedProblem> located = ReadLocatedProblem(formula, options, *statistics);
  if (!located.ok()) return untrusted::NoteSwappedProof(located.status(), proof);
  auto* weighted = std::get_if<Formula>(&located->problem);
  if (weighted == nullptr || !weighted->objective) {
    return MalformedError(formula.name(),
                          "PROOF and --model together show an optimum, but this formula has no "
                          "objective; give exactly one of them");
  }
  XNF_ASSIGN_OR_RETURN(const Report of_model, EvaluateModel(*located, model, options, *statistics));
  if (!of_model.verified()) return of_model;

  Goals goals(options.assumptions);
  Replay replay{formula.name(), proof, goals, options, *statistics};
  Weight least_limit = std::numeric_limits<Weight>::max();
  replay.on_limit = [&](Weight cost) { least_limit = std::min(least_limit, cost); };
  XNF_ASSIGN_OR_RETURN(Report report, replay.Run({std::move(*weighted)}));
  if (!report.verified()) return report;
  if (least_limit > of_model.upper_bound) {
    return absl::InternalError("xnf-check: internal error: the proof rules out the model");
  }
  report.lower_bound = least_limit;
  report.upper_bound = of_model.upper_bound;
  return report;
}

}  // namespace xnfkit::check
