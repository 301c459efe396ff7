// A refutation, perhaps under assumptions.
#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "checker/check/check.h"
#include "checker/check/problem.h"
#include "checker/check/refutation/replay.h"
#include "checker/check/untrusted.h"
#include "common/hash_map.h"
#include "common/text.h"
#include "formats/linerals.h"

namespace xnfkit::check {
namespace {

// Those that `lemma` negates, each once.
std::vector<Lineral> FailedAmong(const std::vector<Lineral>& assumptions, ClauseView lemma) {
  FlatHashSet<std::string> negated;
  for (const LineralView lineral : lemma) negated.insert(ToText(NegationOf(lineral)));
  std::vector<Lineral> failed;
  for (const Lineral& lineral : assumptions) {
    if (negated.erase(ToText(lineral)) > 0) failed.push_back(lineral);
  }
  return failed;
}

}  // namespace

absl::StatusOr<Report> CheckProof(Input& formula, Input& proof, Options options,
                                  Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  absl::StatusOr<Problem> problem = ReadCheckedProblem(formula, options, *statistics);
  if (!problem.ok()) return untrusted::NoteSwappedProof(problem.status(), proof);
  Checked<Premises> premises = PremisesOf(*std::move(problem), proof, options, *statistics);
  if (!premises.ok()) return ReportOnEvidence(premises.status());

  Goals goals(options.assumptions);
  Replay replay{formula.name(), proof, goals, options, *statistics};
  std::vector<Lineral> failed;
  replay.on_goals = [&](std::span<const size_t>, ClauseView lemma, ClauseId) {
    failed = FailedAmong(options.assumptions, lemma);
    return absl::OkStatus();
  };
  std::optional<Weight> least_limit;
  replay.on_limit = [&](Weight cost) { least_limit = std::min(least_limit.value_or(cost), cost); };
  XNF_ASSIGN_OR_RETURN(Report report, replay.Run(*std::move(premises)));
  if (report.verified() && least_limit) {
    return ReportOf(Rejection::Unfinished(
        Concat(proof.name(), ": the proof has a limit, so it shows only that no model costs less ",
               "than ", *least_limit, "; add --model with the solver's output")));
  }
  if (report.verified()) {
    report.failed = std::move(failed);
  } else {
    report.message += untrusted::NoteMissingList(*statistics);
  }
  return report;
}

}  // namespace xnfkit::check
