#include "checker/check/replay.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "checker/check/explain.h"
#include "checker/check/kernel/kernel.h"
#include "checker/check/open_steps.h"
#include "checker/check/problem.h"
#include "checker/check/statistics.h"
#include "common/log.h"
#include "common/stop.h"
#include "formats/proof_reader.h"

namespace xnfkit::check {
namespace {

// Text LRUP(⊕) and text LRAT share one syntax, so RAT is ruled out only on request.
ProofFormat RulesFor(const ProofReader& reader, const Options& options) {
  if (!options.format && reader.format() == ProofFormat::kLrup) return ProofFormat::kLrat;
  return reader.format();
}

class Replayer : private Replay {
 public:
  explicit Replayer(const Replay& replay) : Replay(replay) {}

  absl::StatusOr<Report> Check(Problem problem) {
    if (const absl::Status status = Open(std::move(problem)); !status.ok()) {
      return RejectUnreadable(status);
    }
    Kernel kernel(formula_, RulesFor(*reader_, options), options.strict, options.tuning);
    formula_.clauses = {};
    absl::StatusOr<Report> report = CheckSteps(kernel);
    ClearProgress();
    if (const auto expected = reader_->fingerprint();
        expected && report.ok() && !report->verified() && notes_other_formula) {
      report->message += NoteOtherFormula(*expected, formula_.summary.fingerprint, problem_name);
    }
    return report;
  }

 private:
  absl::Status Open(Problem problem) {
    const auto* system = std::get_if<PolynomialSystem>(&problem);
    const bool needs_encoding = system != nullptr && options.encoding == nullptr;
    if (needs_encoding || (blocking.count > 0 && IsTrace(proof))) {
      XNF_ASSIGN_OR_RETURN(reader_, OpenAsTrace(proof));
      statistics.format = ProofFormat::kTrace;
      XNF_RETURN_IF_ERROR(RefuseOptionsForOtherFormats(proof, options));
    }
    if (needs_encoding) {
      XNF_ASSIGN_OR_RETURN(formula_, EncodedFormula(*system, *reader_, proof.name()));
    } else {
      XNF_ASSIGN_OR_RETURN(formula_, ClausesOf(std::move(problem), options));
    }
    statistics.input_clauses = formula_.clauses.size();
    input_count_ = formula_.clauses.size();
    AddBlockingClauses();
    if (reader_ == nullptr) {
      XNF_ASSIGN_OR_RETURN(reader_, OpenSteps(formula_, proof, options, statistics));
    }
    statistics.peak_live_clauses = formula_.clauses.size();
    return absl::OkStatus();
  }

  // A trace gets them only as it names them, so that a long list takes little memory. But units and
  // the empty clause take effect without being named.
  void AddBlockingClauses() {
    if (blocking.count == 0) return;
    formula_.summary.max_variable = std::max(formula_.summary.max_variable, blocking.max_variable);
    const bool is_trace = reader_ != nullptr && reader_->format() == ProofFormat::kTrace;
    if (is_trace && blocking.clause(0).view().CountLinerals() > 1) return;
    for (; admitted_ < blocking.count; ++admitted_) {
      formula_.clauses.Add(blocking.clause(admitted_));
    }
  }

  void AdmitBlockingClauses(const ProofStep& step, Kernel& kernel) {
    const auto admit_up_to = [&](ClauseId id) {
      if (id > input_count_ + blocking.count) return;
      for (; input_count_ + admitted_ < id; ++admitted_) {
        kernel.Admit(input_count_ + admitted_ + 1, blocking.clause(admitted_));
      }
    };
    // So a lemma never takes an id that is admitted later.
    admit_up_to(step.id);
    for (const ClauseId id : step.ids) admit_up_to(id);
  }

  // What follows the last goal is read but not checked: only at its end is a file known to be
  // intact.
  absl::StatusOr<Report> CheckSteps(Kernel& kernel) {
    for (ProofStep step;;) {
      const absl::StatusOr<bool> has_step = reader_->Next(step);
      if (StopRequested()) return StoppedError();
      if (!has_step.ok() && !(goals.all_reached() && IsNoEmptyClause(has_step.status()))) {
        return RejectUnreadable(has_step.status());
      }
      if (!has_step.ok() || !*has_step) break;
      if (goals.all_reached()) continue;
      if (admitted_ < blocking.count) AdmitBlockingClauses(step, kernel);
      if (const std::optional<Fault> fault = kernel.Apply(step))
        return Reject(kernel, step, *fault);
      if (kernel.rat_count() > rat_count_) goals.NoteRat(step.clause);
      statistics.rat_lemmas = rat_count_ = kernel.rat_count();
      CountStep(step, kernel.live_count(), proof, statistics);
      if (on_step) XNF_RETURN_IF_ERROR(on_step(step));
      if (step.kind == ProofStep::Kind::kDelete) continue;
      if (step.is_packed && !goals.MayReach(step.packed)) continue;
      if (step.is_packed) Unpack(step.packed, step.clause);
      XNF_RETURN_IF_ERROR(Reach(step.clause, step.id));
    }
    XNF_RETURN_IF_ERROR(ReachWithoutSteps(kernel));
    if (goals.all_reached()) return Report{Outcome::kVerified, "", {}};
    return RejectUnfinished(proof.name(), kernel, goals, statistics);
  }

  absl::Status Reach(ClauseView clause, ClauseId id) {
    const std::vector<size_t> reached = goals.Reach(clause);
    return reached.empty() || !on_goals ? absl::OkStatus() : on_goals(reached, clause, id);
  }

  // By an empty clause of the formula, or since the assumptions contradict each other: a standard
  // proof has no step for a tautology.
  absl::Status ReachWithoutSteps(const Kernel& kernel) {
    if (kernel.refuted()) return Reach({}, kernel.empty_input_id());
    if (options.assumptions.empty() || goals.all_reached()) return absl::OkStatus();
    SparseAlgebra algebra;
    return IsTautology(goals[0], algebra) ? Reach(goals[0], 0) : absl::OkStatus();
  }

  absl::StatusOr<Report> Reject(Kernel& kernel, const ProofStep& step, const Fault& fault) {
    Report report = RejectStep(proof.name(), kernel, step, fault, statistics);
    if (options.explain) report.details = ExplainFault(std::move(kernel), step, fault);
    // A stop makes the step under way fail.
    if (StopRequested()) return StoppedError();
    return report;
  }

  Formula formula_;
  std::unique_ptr<ProofReader> reader_;
  // Without the blocking clauses.
  uint64_t input_count_ = 0;
  // The blocking clauses that the kernel has been given.
  uint64_t admitted_ = 0;
  uint64_t rat_count_ = 0;
};

}  // namespace

absl::StatusOr<Report> Replay::Run(Problem problem) const {
  return Replayer(*this).Check(std::move(problem));
}

}  // namespace xnfkit::check
