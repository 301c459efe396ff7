// xnf-solve: from the files to the verdict line and the exit code.
#include <algorithm>
#include <memory>
#include <new>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "common/command_line.h"
#include "common/hash_map.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/formula.h"
#include "formats/model.h"
#include "solver/cli/arguments.h"
#include "solver/cli/proof_file.h"
#include "solver/cli/report.h"
#include "solver/parity/simd.h"
#include "solver/solver.h"
#include "solver/threads/threads.h"

namespace xnfkit::solver {
namespace {

// Each listed model is blocked by a clause over all variables that count.
constexpr Variable kMaxEnumeratedVariables = 1 << 24;

Verdict VerdictOf(Outcome outcome) {
  if (outcome == Outcome::kSatisfiable) return Verdict::kSatisfiable;
  return outcome == Outcome::kUnsatisfiable ? Verdict::kUnsatisfiable : Verdict::kUnknown;
}

void SortDistinct(std::vector<Variable>& variables) {
  std::sort(variables.begin(), variables.end());
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
}

std::vector<Variable> OccurringVariables(const ClauseList& clauses) {
  FlatHashSet<Variable> occurring;
  for (size_t index = 0; index < clauses.size(); ++index) {
    for (const LineralView lineral : clauses[index]) {
      occurring.insert(lineral.variables.begin(), lineral.variables.end());
    }
  }
  std::vector<Variable> variables(occurring.begin(), occurring.end());
  SortDistinct(variables);
  return variables;
}

class Run {
 public:
  explicit Run(const Arguments& arguments) : arguments_(arguments) {}

  absl::StatusOr<Verdict> Execute() {
    XNF_RETURN_IF_ERROR(GuardOutputs());
    StopOnSignals();
    if (arguments_.time_limit > 0) StopAfter(arguments_.time_limit);
    XNF_RETURN_IF_ERROR(LimitMemory(arguments_.memory_limit_megabytes,
                                    arguments_.threads > 1 ? arguments_.threads : 0));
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
      DropSolver();
      proof_.reset();
      clauses_.reset();
      LogInfo("memory limit reached");
      return absl::OkStatus();
    }
    TakeStatistics();
    if (summary_.verdict == Verdict::kUnknown && StopRequested()) LogInfo(StopReason());
    return IsStopped(status) ? absl::OkStatus() : status;
  }

  void TakeStatistics() {
    if (solver_ == nullptr) return;
    summary_.statistics = solver_->statistics();
    summary_.ticks = solver_->progress().ticks;
  }

  void DropSolver() {
    TakeStatistics();
    solver_.reset();
  }

  absl::Status ReadAndSolve() {
    XNF_ASSIGN_OR_RETURN(Formula formula,
                         ReadFormulaFile(arguments_.formula, {.strict = arguments_.strict}));
    formula_ = std::move(formula.summary);
    clauses_ = std::make_shared<const ClauseList>(std::move(formula.clauses));
    summary_.variables = formula_.variable_count;
    summary_.clauses = clauses_->size();
    LogInfo("xnf-solve {} with {}: {} variables, {} clauses", Version(),
            parity::NameOf(parity::UsableTarget(arguments_.options.simd)), summary_.variables,
            summary_.clauses);
    if (arguments_.partial_model) printed_variables_ = OccurringVariables(*clauses_);
    if (arguments_.solutions) return Enumerate();

    if (!arguments_.proof.empty()) {
      if (IsClausal(arguments_.proof_format) && !formula_.plain_cnf) {
        return MalformedError(arguments_.formula,
                              "LRAT and DRAT refute a CNF, and this formula has parities; write a "
                              "trace, and let 'xnf-trim --to lrat --cnf FILE' encode both");
      }
      XNF_ASSIGN_OR_RETURN(
          proof_, ProofFile::Open(arguments_.proof, arguments_.proof_format, formula_, *clauses_));
    }
    XNF_ASSIGN_OR_RETURN(const Outcome outcome,
                         arguments_.threads > 1 ? SolveOnThreads() : SolveAlone());
    if (proof_) {
      // The translation needs the memory more.
      if (proof_->is_translated()) DropSolver();
      XNF_RETURN_IF_ERROR(proof_->Close(outcome == Outcome::kUnsatisfiable));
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
    // Listed models have to differ visibly.
    if (arguments_.partial_model) {
      printed_variables_.insert(printed_variables_.end(), projected.begin(), projected.end());
      SortDistinct(printed_variables_);
    }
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
    if (arguments_.no_model) return absl::OkStatus();
    if (arguments_.partial_model) return PrintPartialModel(printed_variables_, model_);
    return PrintModel(formula_.variable_count, model_);
  }

  void WarnIfListIsCutShort() const {
    const uint64_t count = summary_.solutions.value_or(0);
    if (count == 0 || count == *arguments_.solutions || summary_.all_solutions) return;
    LogWarning("{}: warning: the list is incomplete: it was cut short after {} solutions",
               Printable(arguments_.formula), count);
  }

  absl::Status Report() const {
    LogStatistics(summary_);
    WarnIfListIsCutShort();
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
  // For a partial model.
  std::vector<Variable> printed_variables_;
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
