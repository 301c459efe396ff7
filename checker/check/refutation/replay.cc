#include "checker/check/refutation/replay.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "checker/check/extended/extended_rules.h"
#include "checker/check/kernel/kernel.h"
#include "checker/check/untrusted.h"
#include "common/log.h"
#include "common/stop.h"

namespace xnfkit::check {
namespace {

// Freeing ten million clauses takes seconds. The kernel stays reachable, so that it is no leak.
void LeaveToTheProcess(std::unique_ptr<Kernel> kernel) {
  static auto* const left = new std::vector<std::unique_ptr<Kernel>>();
  left->push_back(std::move(kernel));
}

class Replayer : private Replay {
 public:
  Replayer(const Replay& replay, const Premises& premises, Kernel& kernel)
      : Replay(replay), premises_(premises), steps_(*premises.steps), kernel_(kernel) {}

  // What follows the last goal is read but not checked: only at its end is a file known to be
  // intact.
  absl::StatusOr<Report> CheckSteps() {
    for (ProofStep step;;) {
      const Checked<bool> has_step = steps_.Next(step);
      if (StopRequested()) return StoppedError();
      if (!has_step.ok()) {
        // A search for hints finds out by itself that the empty clause is missing.
        if (!has_step.status().Is(Outcome::kNoEmptyClause)) {
          return ReportOnEvidence(has_step.status());
        }
        return Conclude(has_step.status().rejection());
      }
      if (!*has_step) return Conclude(std::nullopt);
      if (goals.all_reached()) continue;
      if (before_step) before_step(step, kernel_);
      if (step.kind == ProofStep::Kind::kExtended) {
        if (const std::optional<Flaw> flaw = ApplyExtended(step)) return Reject(step, *flaw);
      } else if (const auto fault = extended_ ? extended_->ApplyPlain(step) : kernel_.Apply(step)) {
        return Reject(step, *fault);
      }
      XNF_RETURN_IF_ERROR(NoteValid(step));
    }
  }

 private:
  std::optional<Flaw> ApplyExtended(const ProofStep& step) {
    if (extended_ == nullptr) {
      const Variable last_reserved = std::max(
          {premises_.formula.summary.max_variable, premises_.last_reserved, goals.max_variable()});
      extended_ = std::make_unique<ExtendedRules>(kernel_, premises_.formula, last_reserved);
    }
    if (std::optional<Flaw> flaw = extended_->Apply(step.id, step.extended())) return flaw;
    statistics.tree_nodes = extended_->node_count();
    if (step.rule != ExtendedRule::kLimit) return std::nullopt;
    if (!on_limit) return FlawOf("this kind of claim allows no limit");
    on_limit(step.numbers[0]);
    return std::nullopt;
  }

  absl::Status NoteValid(ProofStep& step) {
    untrusted::CountStep(step, kernel_.live_count(), proof, statistics);
    if (on_step) XNF_RETURN_IF_ERROR(on_step(step));
    switch (step.kind) {
      case ProofStep::Kind::kAdd:
        return NoteLemma(step);
      case ProofStep::Kind::kExtended:
        if (const Clause* added = extended_->added_clause()) return Reach(*added, step.id);
        break;
      case ProofStep::Kind::kDelete:
        break;
    }
    return absl::OkStatus();
  }

  absl::Status NoteLemma(ProofStep& step) {
    if (kernel_.rat_count() > rat_count_) goals.NoteRat(step.clause);
    statistics.rat_lemmas = rat_count_ = kernel_.rat_count();
    if (step.is_packed && !goals.MayReach(step.packed)) return absl::OkStatus();
    if (step.is_packed) Unpack(step.packed, step.clause);
    return Reach(step.clause, step.id);
  }

  absl::Status Reach(ClauseView clause, ClauseId id) {
    const std::vector<size_t> reached = goals.Reach(clause);
    return reached.empty() || !on_goals ? absl::OkStatus() : on_goals(reached, clause, id);
  }

  // By an empty clause of the formula, or since the assumptions contradict each other: a standard
  // proof has no step for a tautology.
  absl::Status ReachWithoutSteps() {
    if (kernel_.refuted()) return Reach({}, kernel_.empty_input_id());
    if (options.assumptions.empty() || goals.all_reached()) return absl::OkStatus();
    return SparseAlgebra().Begin(goals[0]) ? Reach(goals[0], 0) : absl::OkStatus();
  }

  absl::StatusOr<Report> Conclude(const std::optional<Rejection>& if_unfinished) {
    XNF_RETURN_IF_ERROR(ReachWithoutSteps());
    if (goals.all_reached()) return Verified();
    if (if_unfinished) return ReportOf(*if_unfinished);
    return ReportOf(untrusted::RejectUnfinished(proof.name(), kernel_, goals, statistics));
  }

  absl::StatusOr<Report> Reject(const ProofStep& step, const Fault& fault) {
    return Reject(untrusted::RejectStep(proof.name(), kernel_, extended_.get(), step, fault,
                                        statistics, options.explain));
  }

  absl::StatusOr<Report> Reject(const ProofStep& step, const Flaw& flaw) {
    return Reject(untrusted::RejectExtendedStep(proof.name(), kernel_, *extended_, step, flaw,
                                                options.explain));
  }

  static absl::StatusOr<Report> Reject(const Rejection& rejection) {
    // A stop makes the step under way fail.
    if (StopRequested()) return StoppedError();
    return ReportOf(rejection);
  }

  const Premises& premises_;
  StepSource& steps_;
  Kernel& kernel_;
  // Null until the first extended step.
  std::unique_ptr<ExtendedRules> extended_;
  uint64_t rat_count_ = 0;
};

}  // namespace

absl::StatusOr<Report> Replay::Run(Premises premises) const {
  Formula& formula = premises.formula;
  if (premises.steps == nullptr) {
    auto steps = untrusted::OpenSteps(formula, goals, proof, options, statistics);
    if (!steps.ok()) return ReportOnEvidence(steps.status());
    premises.steps = *std::move(steps);
  }
  StepSource& steps = *premises.steps;
  statistics.peak_live_clauses = formula.clauses.size();
  auto kernel = std::make_unique<Kernel>(formula, steps.rules(), options.strict, options.tuning);
  formula.clauses = {};
  absl::StatusOr<Report> report = Replayer(*this, premises, *kernel).CheckSteps();
  ClearProgress();
  if (report.ok() && !report->verified() && notes_other_formula) {
    report->message +=
        untrusted::NoteOtherFormula(steps, formula.summary.fingerprint, problem_name);
  }
  if (options.ends_process || StopRequested()) LeaveToTheProcess(std::move(kernel));
  return report;
}

}  // namespace xnfkit::check
