// xnf-solve: from the files to the verdict line and the exit code.
#include <algorithm>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/command_line.h"
#include "common/huge_pages.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/assumptions.h"
#include "formats/formula.h"
#include "formats/model.h"
#include "solver/cli/arguments.h"
#include "solver/cli/model_printer.h"
#include "solver/cli/progress_lines.h"
#include "solver/cli/proof_file.h"
#include "solver/cli/report.h"
#include "solver/cli/result_files.h"
#include "solver/driver/solver.h"
#include "solver/encoder/load.h"
#include "solver/listing/lister.h"
#include "solver/search/parity/simd.h"
#include "solver/threads/threads.h"

namespace xnfkit::solver {
namespace {

Verdict VerdictOf(Outcome outcome) {
  if (outcome == Outcome::kSatisfiable) return Verdict::kSatisfiable;
  return outcome == Outcome::kUnknown ? Verdict::kUnknown : Verdict::kUnsatisfiable;
}

class Run {
 public:
  explicit Run(const Arguments& arguments) : arguments_(arguments) {}

  // Returns the exit code of the last verdict that was printed.
  absl::StatusOr<int> Execute() {
    XNF_RETURN_IF_ERROR(GuardOutputs());
    XNF_ASSIGN_OR_RETURN(files_, ResultFiles::Open(arguments_));
    StopOnSignals();
    if (arguments_.time_limit > 0) StopAfter(arguments_.time_limit);
    XNF_RETURN_IF_ERROR(LimitMemory(arguments_.memory_limit_megabytes,
                                    arguments_.threads > 1 ? arguments_.threads : 0));
    PreferHugePages();
    XNF_RETURN_IF_ERROR(SolveWithinLimits());
    XNF_RETURN_IF_ERROR(Report());
    XNF_RETURN_IF_ERROR(files_.Close());
    // The process is about to end, which frees the memory much faster than destructors do.
    [[maybe_unused]] static const Solver* volatile const kAbandoned = solver_.release();
    return summary_.is_optimum() ? kOptimumExitCode : ExitCodeOf(LastVerdict());
  }

 private:
  using Assumptions = std::vector<Lineral>;

  absl::Status GuardOutputs() const {
    XNF_RETURN_IF_ERROR(CheckDistinctFiles(
        {arguments_.formula}, {arguments_.proof, arguments_.stats_json, arguments_.result_lines,
                               arguments_.result_dump}));
    for (const std::string& path :
         {arguments_.proof, arguments_.result_lines, arguments_.result_dump}) {
      if (!path.empty() && !arguments_.force) XNF_RETURN_IF_ERROR(CheckNotFormula(path));
    }
    return absl::OkStatus();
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
    const bool is_open =
        summary_.costs ? !summary_.is_optimum() : summary_.verdict == Verdict::kUnknown;
    if (is_open && StopRequested()) LogInfo(StopReason());
    return IsStopped(status) ? absl::OkStatus() : status;
  }

  // Calls `visit` with the solver or the lister, if there is one.
  template <typename Visit>
  void WithSearch(Visit visit) {
    if (solver_ != nullptr) visit(*solver_);
    if (lister_ != nullptr) visit(*lister_);
  }

  void TakeStatistics() {
    WithSearch([this](auto& search) {
      summary_.statistics = search.statistics();
      summary_.ticks = search.progress().ticks;
    });
  }

  void DropSolver() {
    TakeStatistics();
    solver_.reset();
    lister_.reset();
  }

  absl::Status ReadAndSolve() {
    XNF_ASSIGN_OR_RETURN(LoadedProblem problem, LoadProblem(arguments_.formula,
                                                            {.strict = arguments_.strict,
                                                             .spelling = arguments_.spelling,
                                                             .takes_weights = true},
                                                            arguments_.options));
    source_ = problem.source;
    XNF_RETURN_IF_ERROR(ResolveNames(source_ ? &source_->system.names : nullptr, arguments_));
    assumptions_ = arguments_.assumptions.value_or(Assumptions());
    XNF_RETURN_IF_ERROR(CheckArgumentsAgainst(problem));
    if (problem.formula.summary.projection)
      arguments_.options.likely_inputs = *problem.formula.summary.projection;
    XNF_ASSIGN_OR_RETURN(printer_, ModelPrinter::For(arguments_, problem));
    XNF_RETURN_IF_ERROR(Extend(problem.formula));
    clauses_ = std::make_shared<const ClauseList>(std::move(problem.formula.clauses));
    summary_.variables = problem.formula.summary.variable_count;
    summary_.clauses = clauses_->size();
    LogInfo("xnf-solve {} with {}: {} variables, {} clauses", Version(),
            parity::NameOf(parity::UsableTarget(arguments_.options.simd)), summary_.variables,
            summary_.clauses);
    if (!arguments_.proof.empty()) {
      XNF_ASSIGN_OR_RETURN(proof_, ProofFile::Open(arguments_.proof, arguments_.proof_format,
                                                   problem.formula.summary, *clauses_,
                                                   problem.encoding(), extension_));
    }
    XNF_ASSIGN_OR_RETURN(const Outcome outcome, Search(problem));
    if (proof_) {
      // The translation needs the memory more.
      if (proof_->is_translated()) DropSolver();
      XNF_RETURN_IF_ERROR(proof_->Close(outcome == Outcome::kUnsatisfiable));
      summary_.proof_bytes = proof_->bytes();
    }
    summary_.all_solutions = VerdictOf(outcome) == Verdict::kUnsatisfiable;
    if (summary_.solutions.value_or(0) == 0) summary_.verdict = VerdictOf(outcome);
    return absl::OkStatus();
  }

  // Without a proof, extended steps can upset nobody.
  absl::Status Extend(Formula& formula) {
    absl::StatusOr<Extension> extension =
        TakeExtension(formula, assumptions_, arguments_.extended || arguments_.proof.empty());
    if (!extension.ok()) return LimitError(arguments_.formula, MessageOf(extension.status()));
    extension_ = *std::move(extension);
    return absl::OkStatus();
  }

  absl::Status CheckArgumentsAgainst(const LoadedProblem& problem) const {
    const bool is_clausal = !arguments_.proof.empty() && IsClausal(arguments_.proof_format);
    if (is_clausal && problem.formula.summary.has_weights) {
      return MalformedError(arguments_.formula,
                            "LRAT and DRAT know no bounds or weights; write a trace instead");
    }
    if (arguments_.solutions && problem.formula.objective) {
      return MalformedError(arguments_.formula,
                            "--solutions lists models whatever they cost; for those up to some "
                            "cost, state it as a k line in a KNF file");
    }
    if (is_clausal && (problem.source != nullptr || !problem.formula.summary.plain_cnf)) {
      return MalformedError(arguments_.formula,
                            "LRAT and DRAT refute a CNF, and this formula has parities; write a "
                            "trace, and let 'xnf-trim --to lrat --cnf FILE' encode both");
    }
    if (problem.source == nullptr) {
      return arguments_.encode_only
                 ? MalformedError(arguments_.formula, "--encode-only needs a polynomial system")
                 : absl::OkStatus();
    }
    for (const Lineral& lineral : assumptions_) {
      if (lineral.variables.empty() || lineral.variables.back() <= problem.user_variables())
        continue;
      return MalformedError(arguments_.formula,
                            Concat("--assume names the variable ", lineral.variables.back(),
                                   ", and the system has only ", problem.user_variables()));
    }
    if (!arguments_.proof.empty() && arguments_.proof_format != ProofFormat::kTrace)
      LogInfo("the proof is for the formula that 'xnf-trim --encode xnf' writes");
    return absl::OkStatus();
  }

  absl::StatusOr<Outcome> Search(const LoadedProblem& problem) {
    if (arguments_.encode_only) return Outcome::kUnknown;
    if (arguments_.solutions) return Enumerate(problem);
    XNF_ASSIGN_OR_RETURN(const Outcome outcome,
                         arguments_.threads > 1 ? SolveOnThreads() : SolveAlone());
    if (outcome == Outcome::kSatisfiable) XNF_RETURN_IF_ERROR(printer_->Test(model_));
    return outcome;
  }

  ProofWriter* writer() { return proof_ ? proof_->writer() : nullptr; }

  bool ShouldStop() {
    if (progress_.IsDue(WallSeconds())) {
      WithSearch([this](auto& search) { shown_ = search.progress(); });
      progress_.Show(shown_, proof_ ? proof_->bytes() : 0, WallSeconds());
    }
    return StopRequested() || (proof_ && proof_->failed()) || IsOutOfDecisions();
  }

  bool IsOutOfDecisions() {
    if (arguments_.decision_limit == kUnlimited) return false;
    uint64_t decisions = 0;
    WithSearch([&decisions](auto& search) { decisions = search.statistics().decisions; });
    return decisions > arguments_.decision_limit;
  }

  Limits CurrentLimits() {
    const uint64_t used = lister_ != nullptr ? lister_->statistics().conflicts : 0;
    return {.conflicts = arguments_.conflict_limit - std::min(used, arguments_.conflict_limit),
            .interrupted = [this] { return ShouldStop(); }};
  }

  absl::StatusOr<Outcome> SolveAlone() {
    solver_ = std::make_unique<Solver>(arguments_.options, clauses_, writer());
    solver_->Extend(extension_);
    XNF_ASSIGN_OR_RETURN(
        const Outcome outcome,
        extension_.objective ? MinimizeAlone() : solver_->Solve(assumptions_, CurrentLimits()));
    if (outcome == Outcome::kSatisfiable && !extension_.objective) model_ = solver_->model();
    if (outcome == Outcome::kAssumptionsFail) failed_ = solver_->failed_assumptions().indices;
    return outcome;
  }

  absl::StatusOr<Outcome> MinimizeAlone() {
    const auto on_better_model = [this] { NoteBetterModel(solver_->costs()); };
    XNF_ASSIGN_OR_RETURN(const Outcome outcome,
                         solver_->Minimize(assumptions_, CurrentLimits(), on_better_model));
    if (!solver_->costs().upper) return outcome;
    if (proof_) solver_->WriteLowerBound(*writer());
    KeepBest(solver_->costs());
    return Outcome::kSatisfiable;
  }

  void KeepBest(const Costs& costs) {
    model_ = summary_.costs.emplace(costs).model;
    summary_.verdict = Verdict::kSatisfiable;
  }

  // It is an answer at once, in case memory runs out. A failure to write is reported at the end.
  void NoteBetterModel(const Costs& costs) {
    KeepBest(costs);
    summary_.costs->lower = 0;
    PrintResult(Concat("o ", *costs.upper));
    FlushResults().IgnoreError();
  }

  absl::StatusOr<Outcome> SolveOnThreads() {
    XNF_ASSIGN_OR_RETURN(
        ThreadedResult result,
        SolveWithThreads(arguments_.options, clauses_, arguments_.threads, writer(),
                         CurrentLimits(), assumptions_, &shown_, extension_,
                         std::bind_front(&Run::NoteBetterModel, this)));
    summary_.statistics = result.statistics;
    model_ = std::move(result.model);
    failed_ = std::move(result.failed);
    if (!result.costs.upper) return result.outcome;
    KeepBest(result.costs);
    return Outcome::kSatisfiable;
  }

  // Models are printed as they come, so the verdict line precedes the statistics here. Returns the
  // outcome of the search for one more.
  absl::StatusOr<Outcome> Enumerate(const LoadedProblem& problem) {
    XNF_ASSIGN_OR_RETURN(std::vector<Variable> projected, ProjectedVariables(arguments_, problem));
    WarnOfUnusedVariables(problem, arguments_.formula);
    lister_ = std::make_unique<Lister>(
        arguments_.options, clauses_, writer(),
        ListRequest{std::move(projected), assumptions_, printer_->hides_values()}, extension_);
    for (uint64_t& count = summary_.solutions.emplace(0);
         count < *arguments_.solutions && !ShouldStop();) {
      XNF_ASSIGN_OR_RETURN(const Outcome outcome, lister_->Next(CurrentLimits()));
      if (outcome != Outcome::kSatisfiable) {
        failed_ = lister_->failed_assumptions();
        return outcome;
      }
      XNF_RETURN_IF_ERROR(printer_->Test(lister_->model()));
      summary_.verdict = Verdict::kSatisfiable;
      if (count++ == 0 || arguments_.verdict_per_model)
        XNF_RETURN_IF_ERROR(PrintVerdict(Verdict::kSatisfiable));
      XNF_RETURN_IF_ERROR(PrintValues(lister_->model()));
      XNF_RETURN_IF_ERROR(FlushResults());
    }
    return Outcome::kUnknown;
  }

  void WarnIfListIsCutShort() const {
    const uint64_t count = summary_.solutions.value_or(0);
    if (count == 0 || count == *arguments_.solutions || summary_.all_solutions) return;
    LogWarning("{}: warning: the list is incomplete: it was cut short after {} solutions",
               Printable(arguments_.formula), count);
  }

  absl::Status PrintVerdict(Verdict verdict) {
    const std::string_view line = summary_.is_optimum() ? kOptimumLine : VerdictLine(verdict);
    XNF_RETURN_IF_ERROR(files_.AddVerdict(verdict, line));
    PrintResult(line);
    return absl::OkStatus();
  }

  absl::Status PrintValues(std::span<const Variable> model) {
    XNF_RETURN_IF_ERROR(files_.AddModel(*printer_, model));
    return printer_->Print(model);
  }

  void PrintFailedAssumptions() const {
    Assumptions failed;
    for (const size_t index : failed_) failed.push_back(assumptions_[index]);
    PrintResult(FailedLine(failed));
    if (source_ != nullptr && !arguments_.named_assumptions.empty())
      PrintResult(FailedLineByName(failed, source_->system.names));
  }

  Verdict LastVerdict() const {
    if (!arguments_.verdict_per_model || summary_.solutions == arguments_.solutions)
      return summary_.verdict;
    return summary_.all_solutions ? Verdict::kUnsatisfiable : Verdict::kUnknown;
  }

  absl::Status Report() {
    LogStatistics(summary_);
    WarnIfListIsCutShort();
    if (!arguments_.stats_json.empty())
      XNF_RETURN_IF_ERROR(ToJson(summary_).WriteFile(arguments_.stats_json));
    const Verdict verdict = LastVerdict();
    if (summary_.solutions.value_or(0) > 0)
      return verdict == Verdict::kSatisfiable ? absl::OkStatus() : PrintVerdict(verdict);
    XNF_RETURN_IF_ERROR(PrintVerdict(verdict));
    if (verdict == Verdict::kUnsatisfiable && arguments_.assumptions) PrintFailedAssumptions();
    return verdict == Verdict::kSatisfiable ? PrintValues(model_) : absl::OkStatus();
  }

  Arguments arguments_;
  // Null unless the input is a system.
  std::shared_ptr<const EncodedSystem> source_;
  Assumptions assumptions_;
  ResultFiles files_;
  std::optional<ModelPrinter> printer_;
  std::shared_ptr<const ClauseList> clauses_;
  Extension extension_;
  std::optional<ProofFile> proof_;
  std::unique_ptr<Solver> solver_;
  std::unique_ptr<Lister> lister_;
  ProgressLines progress_;
  Progress shown_;
  std::vector<Variable> model_;
  // Indices of assumptions.
  std::vector<size_t> failed_;
  RunSummary summary_;
};

int Main(int argc, char** argv) {
  const std::variant<Arguments, int> parsed = ParseArguments(argc, argv);
  if (const int* exit_code = std::get_if<int>(&parsed)) return *exit_code;
  const Arguments& arguments = std::get<Arguments>(parsed);
  const absl::StatusOr<int> code = Run(arguments).Execute();
  if (code.ok()) return arguments.zero_exit_code ? 0 : *code;
  // RunProgram reports an unwritable standard output.
  if (code.status() != FlushResults()) LogError(MessageOf(code.status()));
  return kErrorExitCode;
}

}  // namespace
}  // namespace xnfkit::solver

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::solver::kErrorExitCode,
                            [&] { return xnfkit::solver::Main(argc, argv); });
}
