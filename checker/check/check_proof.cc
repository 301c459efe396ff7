// Feeds the steps of a proof to the kernel.
#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/check.h"
#include "checker/check/explain.h"
#include "checker/check/kernel/kernel.h"
#include "common/log.h"
#include "common/stop.h"
#include "formats/proof_reader.h"

namespace xnfkit::check {
namespace {

constexpr uint64_t kStepsPerProgressLine = 1024;

class Replay {
 public:
  Replay(Input& input, ProofReader& reader, Kernel& kernel, Statistics& statistics)
      : input_(input), reader_(reader), kernel_(kernel), statistics_(statistics) {}

  // What follows the empty clause is read but not checked: only at its end is a file known to be
  // intact.
  absl::StatusOr<Report> Run(bool explain) {
    ProofStep step;
    for (uint64_t count = 1;; ++count) {
      const absl::StatusOr<bool> has_step = reader_.Next(step);
      if (StopRequested()) return StoppedError();
      if (!has_step.ok()) return RejectUnreadable(has_step.status());
      if (!*has_step) break;
      if (kernel_.refuted()) continue;
      if (const std::optional<Fault> fault = kernel_.Apply(step)) {
        return Reject(step, *fault, explain);
      }
      Count(step);
      if (count % kStepsPerProgressLine == 0) ReportProgress();
    }
    if (kernel_.refuted()) return Report{Outcome::kVerified, "", {}};
    return Report{Outcome::kNoEmptyClause,
                  absl::StrCat(input_.name(), ": ", DescribeUnfinished(kernel_, statistics_)),
                  {}};
  }

 private:
  absl::StatusOr<Report> Reject(const ProofStep& step, const Fault& fault, bool explain) {
    Report report{Outcome::kWrongStep,
                  absl::StrCat(Locate(input_.name(), step.position), ": ",
                               DescribeFault(kernel_, step, fault, statistics_)),
                  {}};
    if (explain) report.details = NarrateFault(std::move(kernel_), step, fault);
    // A stop makes the step under way fail.
    if (StopRequested()) return StoppedError();
    return report;
  }

  void Count(const ProofStep& step) {
    if (step.kind == ProofStep::Kind::kDelete) {
      statistics_.deletions += step.ids.size();
      return;
    }
    ++statistics_.lemmas;
    statistics_.hints += step.ids.size();
    statistics_.rat_lemmas = kernel_.rat_count();
    statistics_.peak_live_clauses =
        std::max<uint64_t>(statistics_.peak_live_clauses, kernel_.live_count());
  }

  void ReportProgress() {
    std::string line = absl::StrCat("c ", statistics_.lemmas, " lemmas checked, ",
                                    kernel_.live_count(), " clauses live, ");
    if (input_.stored_size() > 0) {
      absl::StrAppend(&line, 100 * input_.stored_bytes_read() / input_.stored_size(), " %");
    } else {
      absl::StrAppend(&line, input_.stored_bytes_read() >> 20, " MiB read");
    }
    ShowProgress(line);
  }

  Input& input_;
  ProofReader& reader_;
  Kernel& kernel_;
  Statistics& statistics_;
};

// Text LRUP(⊕) and text LRAT share one syntax, so RAT is ruled out only on request.
ProofFormat RulesFor(const ProofReader& reader, const Options& options) {
  if (!options.format && reader.format() == ProofFormat::kLrup) return ProofFormat::kLrat;
  return reader.format();
}

void NoteOtherFormula(const FormulaFingerprint& expected, const FormulaFingerprint& actual,
                      const std::string& formula_name, Report& report) {
  if (report.verified() || expected == actual) return;
  absl::StrAppend(&report.message, "; the trace was made for another formula than ", formula_name);
  if (expected.clause_count != actual.clause_count) {
    absl::StrAppend(&report.message, " (", expected.clause_count, " clauses, not ",
                    actual.clause_count, ")");
  }
}

}  // namespace

absl::StatusOr<Report> CheckProof(Input& formula_input, Input& proof, const Options& options,
                                  Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  absl::StatusOr<Formula> formula = ReadFormula(formula_input, {.strict = options.strict});
  if (!formula.ok()) {
    // Peeking at a pipe could wait for ever.
    const bool swapped = proof.stored_size() > 0 && LooksLikeFormula(proof);
    return swapped ? NoteSwappedArguments(formula.status(), proof.name()) : formula.status();
  }
  statistics->variables = formula->summary.variable_count;
  statistics->input_clauses = statistics->peak_live_clauses = formula->clauses.size();

  const absl::StatusOr<std::unique_ptr<ProofReader>> reader =
      OpenProof(proof, {.format = options.format,
                        .input_clause_count = formula->clauses.size(),
                        .keep_packed = true});
  if (!reader.ok()) return RejectUnreadable(reader.status());
  statistics->format = (*reader)->format();

  Kernel kernel(*formula, RulesFor(**reader, options), options.strict);
  formula->clauses = {};
  absl::StatusOr<Report> report = Replay(proof, **reader, kernel, *statistics).Run(options.explain);
  ClearProgress();
  if (const auto expected = (*reader)->fingerprint(); expected && report.ok()) {
    NoteOtherFormula(*expected, formula->summary.fingerprint, formula_input.name(), *report);
  }
  return report;
}

}  // namespace xnfkit::check
