// xnf-solve: from the files to the verdict line and the exit code.
#include <algorithm>
#include <memory>
#include <new>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "common/command_line.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/formula.h"
#include "formats/model.h"
#include "solver/cli/arguments.h"
#include "solver/cli/proof_file.h"
#include "solver/cli/report.h"
#include "solver/parallel/threads.h"
#include "solver/parity/simd.h"
#include "solver/solver.h"

namespace xnfkit::solver {
namespace {

// Each listed model is blocked by a clause over all variables that count.
constexpr Variable kMaxEnumeratedVariables = 1 << 24;

Verdict VerdictOf(Outcome outcome) {
  if (outcome == Outcome::kSatisfiable) return Verdict::kSatisfiable;
  return outcome == Outcome::kUnsatisfiable ? Verdict::kUnsatisfiable : Verdict::kUnknown;
}

class Run {
 public:
  explicit Run(const Arguments& arguments) : arguments_(arguments) {}

  absl::StatusOr<Verdict> Execute() {
    if (arguments_.proof == "-" || arguments_.stats_json == "-") ReserveStandardOutput();
    XNF_RETURN_IF_ERROR(GuardOutputs());
    StopOnSignals();
    if (arguments_.time_limit > 0) StopAfter(arguments_.time_limit);
    XNF_RETURN_IF_ERROR(LimitMemory(arguments_.memory_limit_megabytes));
    XNF_RETURN_IF_ERROR(SolveWithinLimits());
    XNF_RETURN_IF_ERROR(Report());
    return summary_.verdict;
  }

 private:
  absl::Status GuardOutputs() const {
    XNF_RETURN_IF_ERROR(
        CheckDistinctFiles({arguments_.formula}, {arguments_.proof, arguments_.stats_json}));
    return arguments_.proof.empty() || arguments_.force ? absl::OkStatus()
                                                        : CheckNotFormula(arguments_.proof);
  }

  // A limit leaves the verdict unknown, and is no error.
  absl::Status SolveWithinLimits() {
    absl::Status status;
    try {
      status = ReadAndSolve();
    } catch (const std::bad_alloc&) {
      if (arguments_.memory_limit_megabytes == 0) throw;
      if (solver_ != nullptr) summary_.statistics = solver_->statistics();
      solver_.reset();
      proof_.reset();
      clauses_.reset();
      LogInfo("memory limit reached");
      return absl::OkStatus();
    }
    if (solver_ != nullptr) summary_.statistics = solver_->statistics();
    if (summary_.verdict == Verdict::kUnknown && StopRequested()) LogInfo(StopReason());
    return IsStopped(status) ? absl::OkStatus() : status;
  }

  absl::Status ReadAndSolve() {
    XNF_ASSIGN_OR_RETURN(Formula formula,
                         ReadFormulaFile(arguments_.formula, {.strict = arguments_.strict}));
    formula_ = std::move(formula.summary);
    clauses_ = std::make_shared<const ClauseList>(std::move(formula.clauses));
    summary_.variables = formula_.variable_count;
    summary_.clauses = clauses_->size();
    LogInfo(Concat("xnf-solve ", Version(), " with ",
                   parity::NameOf(parity::UsableTarget(arguments_.options.simd)), ": ",
                   summary_.variables, " variables, ", summary_.clauses, " clauses"));
    if (arguments_.solutions) return Enumerate();

    if (!arguments_.proof.empty()) {
      XNF_ASSIGN_OR_RETURN(proof_, ProofFile::Open(arguments_.proof, arguments_.proof_format,
                                                   formula_.fingerprint, *clauses_));
    }
    XNF_ASSIGN_OR_RETURN(const Outcome outcome,
                         arguments_.threads > 1 ? SolveOnThreads() : SolveAlone());
    if (proof_) {
      XNF_RETURN_IF_ERROR(proof_->Close());
      summary_.proof_bytes = proof_->bytes();
    }
    summary_.verdict = VerdictOf(outcome);
    return absl::OkStatus();
  }

  Limits CurrentLimits() {
    const uint64_t used = solver_ != nullptr ? solver_->statistics().conflicts : 0;
    return {.conflicts = arguments_.conflict_limit - std::min(used, arguments_.conflict_limit),
            .interrupted = [this] {
              progress_.PrintIfDue(solver_.get());
              return StopRequested() || (proof_ && proof_->failed());
            }};
  }

  absl::StatusOr<Outcome> SolveAlone() {
    if (solver_ == nullptr) {
      solver_ = std::make_unique<Solver>(arguments_.options, clauses_,
                                         proof_ ? proof_->writer() : nullptr);
    }
    XNF_ASSIGN_OR_RETURN(const Outcome outcome, solver_->Solve({}, CurrentLimits()));
    if (outcome == Outcome::kSatisfiable) model_ = solver_->model();
    return outcome;
  }

  absl::StatusOr<Outcome> SolveOnThreads() {
    XNF_ASSIGN_OR_RETURN(ThreadedResult result,
                         SolveWithThreads(arguments_.options, clauses_, arguments_.threads,
                                          proof_ ? proof_->writer() : nullptr, CurrentLimits()));
    summary_.statistics = result.statistics;
    model_ = std::move(result.model);
    return result.outcome;
  }

  absl::StatusOr<std::vector<Variable>> ProjectedVariables() const {
    if (formula_.projection) return *formula_.projection;
    if (formula_.variable_count > kMaxEnumeratedVariables) {
      return LimitError(arguments_.formula,
                        Concat("--solutions takes at most ", kMaxEnumeratedVariables,
                               " variables; name those that count on a 'c p show' line"));
    }
    std::vector<Variable> all(formula_.variable_count);
    std::iota(all.begin(), all.end(), 1);
    return all;
  }

  // Models are printed as they come, so the verdict line precedes the statistics here.
  absl::Status Enumerate() {
    XNF_ASSIGN_OR_RETURN(const std::vector<Variable> projected, ProjectedVariables());
    uint64_t& count = summary_.solutions.emplace(0);
    while (count < *arguments_.solutions && !StopRequested()) {
      XNF_ASSIGN_OR_RETURN(const Outcome outcome, SolveAlone());
      summary_.all_solutions = outcome == Outcome::kUnsatisfiable;
      if (count == 0) summary_.verdict = VerdictOf(outcome);
      if (outcome != Outcome::kSatisfiable) break;
      if (count++ == 0) PrintResult(VerdictLine(Verdict::kSatisfiable));
      XNF_RETURN_IF_ERROR(PrintValues());
      XNF_RETURN_IF_ERROR(FlushResults());
      Clause blocking;
      for (Variable variable : projected)
        blocking.AddLiteral(variable, std::ranges::binary_search(model_, variable));
      XNF_RETURN_IF_ERROR(solver_->AddClause(blocking));
    }
    return absl::OkStatus();
  }

  absl::Status PrintValues() const {
    return arguments_.no_model ? absl::OkStatus() : PrintModel(formula_.variable_count, model_);
  }

  absl::Status Report() const {
    LogStatistics(summary_);
    if (!arguments_.stats_json.empty())
      XNF_RETURN_IF_ERROR(ToJson(summary_).WriteFile(arguments_.stats_json));
    if (summary_.solutions.value_or(0) > 0) return absl::OkStatus();
    PrintResult(VerdictLine(summary_.verdict));
    return summary_.verdict == Verdict::kSatisfiable ? PrintValues() : absl::OkStatus();
  }

  const Arguments& arguments_;
  FormulaSummary formula_;
  std::shared_ptr<const ClauseList> clauses_;
  std::optional<ProofFile> proof_;
  std::unique_ptr<Solver> solver_;
  ProgressLines progress_;
  std::vector<Variable> model_;
  RunSummary summary_;
};

int Main(int argc, char** argv) {
  const std::variant<Arguments, int> arguments = ParseArguments(argc, argv);
  if (const int* exit_code = std::get_if<int>(&arguments)) return *exit_code;
  const absl::StatusOr<Verdict> verdict = Run(std::get<Arguments>(arguments)).Execute();
  if (verdict.ok()) return ExitCodeOf(*verdict);
  LogError(MessageOf(verdict.status()));
  return kErrorExitCode;
}

}  // namespace
}  // namespace xnfkit::solver

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::solver::kErrorExitCode,
                            [&] { return xnfkit::solver::Main(argc, argv); });
}
