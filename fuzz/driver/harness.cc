#include "fuzz/driver/harness.h"

#include <algorithm>
#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "fuzz/driver/assumptions.h"
#include "fuzz/driver/enumeration.h"

namespace xnfkit::fuzz {
namespace {

// CryptoMiniSat's code for giving up.
constexpr int kExitIndeterminate = 15;

bool IsSolverExitCode(int code, const Instance& instance) {
  if (code == kOptimumExitCode) return instance.objective.has_value();
  return code == 0 || code == kExitIndeterminate || code == ExitCodeOf(Verdict::kSatisfiable) ||
         code == ExitCodeOf(Verdict::kUnsatisfiable);
}

bool IsAlreadyIn(Encoding encoding, const Instance& instance) {
  return encoding != Encoding::kTwoXnf && !instance.system &&
         IsClausal(instance.clauses, encoding == Encoding::kCnfXor && instance.x_lines);
}

absl::StatusOr<SolverOutput> ParseOutput(const SolverUnderTest& solver, const Answer& answer,
                                         bool is_wcnf) {
  if (!solver.writes_model_file())
    return ReadSolverOutput(*Input::FromBytes("output", answer.output), is_wcnf);
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(answer.files.model));
  return ReadSolverOutput(*input, is_wcnf);
}

Judgement JudgeBoundsAndAssumptions(const Instance& instance, const Assignment& values) {
  for (size_t index = 0; index < instance.bounds.size(); ++index) {
    if (Holds(instance.bounds[index], values)) continue;
    return Found(Fault::kWrongModel, absl::StrCat("the model falsifies bound ", index + 1));
  }
  for (const Lineral& assumed : instance.assumptions) {
    if (Holds(assumed, values)) continue;
    return Found(Fault::kWrongModel, "the model falsifies the assumption " + ToText(assumed));
  }
  return Clean();
}

}  // namespace

Judgement Harness::Encode(Encoding encoding, Tally& tally) {
  if (paths_.empty()) {
    XNF_ASSIGN_OR_RETURN(paths_[Encoding::kXnf],
                         runner_.Save(name_ + ExtensionOf(instance_), TextOf(instance_)));
  }
  if (paths_.contains(encoding)) return Clean();
  if (instance_.has_weights()) {
    return absl::InvalidArgumentError("a solver that reads {" + NameOf(encoding) +
                                      "} cannot be given bounds or weights");
  }
  std::string path = paths_[Encoding::kXnf];
  if (!IsAlreadyIn(encoding, instance_)) {
    const std::string name = NameOf(encoding);
    path = runner_.FreshPath(
        absl::StrCat(name_, "-", name, encoding == Encoding::kTwoXnf ? ".xnf" : ".cnf"));
    XNF_ASSIGN_OR_RETURN(
        const ProcessResult result,
        runner_.Run({runner_.setup().trimmer, "-q", "--encode", name, paths_[Encoding::kXnf], path},
                    tally));
    if (result.exit_code != 0) {
      return Found(Fault::kTrimmer,
                   "xnf-trim --encode " + name + " fails: " + runner_.Describe(result));
    }
  }
  paths_[encoding] = path;
  return Clean();
}

// Encodings keep the numbers of the formula's variables, so this tests them too. Variables that a
// model leaves out count as false.
Judgement Harness::EvaluateModel(const SolverUnderTest& solver, const SolverOutput& output,
                                 Answer& answer) const {
  Assignment values(size_t{instance_.variable_count} + 1);
  std::vector<bool> given(values.size());
  for (const int32_t literal : output.literals) {
    const auto variable = static_cast<size_t>(std::abs(int64_t{literal}));
    if (variable >= values.size()) continue;
    if (given[variable] && values[variable] != (literal > 0)) {
      return Found(Fault::kWrongModel,
                   absl::StrCat("the model has ", variable, " and -", variable));
    }
    given[variable] = true;
    values[variable] = literal > 0;
  }
  for (size_t index = 0; index < instance_.clauses.size(); ++index) {
    if (Holds(instance_.clauses[index], values)) continue;
    if (instance_.system) return Found(Fault::kWrongModel, "the model is no zero of the system");
    return Found(Fault::kWrongModel, absl::StrCat("the model falsifies clause ", index + 1));
  }
  if (solver.is_xnf_solve() && std::find(given.begin() + 1, given.end(), false) != given.end()) {
    return Found(Fault::kBadOutput, "the model leaves out a variable");
  }
  if (instance_.objective) {
    answer.cost = CostOf(*instance_.objective, values);
    if (output.cost ? output.cost != answer.cost : solver.is_xnf_solve()) {
      return Found(Fault::kBadOutput,
                   absl::StrCat("the model costs ", answer.cost, ", but no last o line says so"));
    }
  }
  return JudgeBoundsAndAssumptions(instance_, values);
}

Judgement Harness::ReadVerdict(const SolverUnderTest& solver, const ProcessResult& result,
                               Answer& answer) {
  const absl::StatusOr<SolverOutput> output =
      ParseOutput(solver, answer, instance_.objective.has_value());
  if (!output.ok()) return Found(Fault::kBadOutput, std::string(MessageOf(output.status())));
  // The failed assumptions have a line of their own.
  const bool has_f_line =
      !instance_.assumptions.empty() && output->verdict == Verdict::kUnsatisfiable;
  if (solver.is_xnf_solve() && output->stray_lines.size() > (has_f_line ? 1 : 0)) {
    return Found(Fault::kBadOutput, "a line of the output starts with none of c, s and v");
  }
  if (!output->has_verdict) {
    return Found(Fault::kBadOutput, "no verdict line, and " + runner_.Describe(result));
  }
  const bool any_verdict_fits = result.exit_code == 0 && !solver.is_xnf_solve();
  const int exit_code = result.exit_code == kExitIndeterminate ? 0 : result.exit_code;
  answer.claims_optimum = output->claims_optimum;
  if (!any_verdict_fits &&
      exit_code != (answer.claims_optimum ? kOptimumExitCode : ExitCodeOf(output->verdict))) {
    const std::string line(answer.claims_optimum ? kOptimumLine : VerdictLine(output->verdict));
    return Found(Fault::kBadOutput, absl::StrCat("'", line, "' with ", runner_.Describe(result)));
  }
  answer.verdict = output->verdict;
  const bool lists_model = output->terminated || !output->literals.empty();
  if (answer.verdict != Verdict::kSatisfiable || !lists_model) return Clean();
  Judgement judgement = EvaluateModel(solver, *output, answer);
  answer.has_model = IsClean(judgement);
  return judgement;
}

Judgement Harness::Run(const SolverUnderTest& solver, const std::vector<std::string>& options,
                       Answer& answer, Tally& tally) {
  if (Judgement judgement = Encode(solver.encoding(), tally); !IsClean(judgement)) return judgement;
  answer.files.formula = paths_[solver.encoding()];
  if (!instance_.assumptions.empty() && !solver.takes_options()) {
    return absl::InvalidArgumentError("assumptions need {options} in the solver's command");
  }
  XNF_ASSIGN_OR_RETURN(
      const ProcessResult result,
      runner_.Run(solver.Arguments(answer.files, WithAssumptions(options, instance_)), tally,
                  {answer.files.proof, answer.files.model}));
  if (result.timed_out) return Found(Fault::kHang, runner_.Describe(result));
  if (!IsSolverExitCode(result.exit_code, instance_))
    return Found(Fault::kCrash, runner_.Describe(result));
  answer.output = result.output;
  if (const std::optional<uint64_t> wanted = WantedModels(options)) {
    return JudgeEnumeration(instance_, *wanted, answer.output);
  }
  return ReadVerdict(solver, result, answer);
}

absl::StatusOr<Answer> Harness::Ask(size_t solver, const std::vector<std::string>& options,
                                    Tally& tally) {
  const SolverUnderTest& command = runner_.setup().solvers[solver];
  Answer answer;
  answer.is_list = WantedModels(options).has_value();
  // A proof's fresh variables must keep clear of a list's projection.
  const bool proves_list =
      WantedModels(options) == UINT64_MAX && !instance_.system &&
      (instance_.has_weights() || std::ranges::count(options, "--extended") > 0);
  if (command.proof_kind() != ProofKind::kNone && (!answer.is_list || proves_list)) {
    answer.files.proof = runner_.FreshPath(absl::StrCat(name_, "-", solver, ".proof"));
  }
  if (command.writes_model_file()) {
    answer.files.model = runner_.FreshPath(absl::StrCat(name_, "-", solver, ".model"));
  }
  XNF_ASSIGN_OR_RETURN(answer.finding, Run(command, options, answer, tally));
  return answer;
}

}  // namespace xnfkit::fuzz
