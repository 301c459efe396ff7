#include "checker/check/arguments.h"

#include <memory>

#include "absl/strings/str_cat.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/output.h"
#include "common/resources.h"
#include "common/stop.h"
#include "formats/formula.h"
#include "formats/formula_writer.h"

namespace xnfkit::check {
namespace {

constexpr const char* kExamples = R"(Examples:
  xnf-check formula.xnf proof.trace              verify a refutation
  xnf-check formula.cnf proof.lrat --strict      ... that may have no needless hint
  xnf-check formula.cnf proof.drat               ... by Kissat or CaDiCaL
  xnf-check formula.cnf proof.drat --forward     ... and the steps that it does not use
  xnf-solve formula.xnf - | xnf-check formula.xnf -
  xnf-solve formula.xnf | xnf-check formula.xnf --model -
  xnf-check formula.xnf --print-formula          see what a verdict would be about

Exit code: 0 verified, 1 not verified, 2 no verdict (usage, unreadable file, bad formula, stopped).)";

void Declare(CommandLine& line, Arguments& arguments, std::string& format) {
  line.AddOption("FORMULA", "FILE", &arguments.formula, "XNF, CNF or CNF-XOR; - is standard input");
  line.AddOption("PROOF", "FILE", &arguments.proof, "A trace, LRUP(⊕), LRAT or DRAT");
  line.AddOption("--model", "FILE", &arguments.model,
                 "Verify a solver's output instead of a proof");
  line.AddFlag(
      "--strict", &arguments.options.strict,
      "Refuse what is only tolerated: a wrong header, needless hints, ids that do not rise");
  line.AddChoice(
      "--format",
      {"auto", "trace", "lrup", "lrup-binary", "lrat", "lrat-binary", "drat", "drat-binary"},
      &format, "The proof's format");
  line.AddFlag("--forward", &arguments.options.forward,
               "Check all steps of a DRAT proof, not only those that the refutation uses");
  line.AddOption("--write-lrat", "FILE", &arguments.write_lrat,
                 "Write the checked steps of a DRAT proof as binary LRAT");
  line.AddFlag("--print-formula", &arguments.print_formula,
               "Print the formula as it was parsed, and check nothing");
  line.AddOption("--time-limit", "SECONDS", &arguments.time_limit, "Give up after this long");
  line.AddOption("--memory-limit", "MB", &arguments.memory_limit, "Give up at this much memory");
}

absl::Status Validate(const Arguments& arguments) {
  const auto usage = [](const std::string& cause) {
    return absl::InvalidArgumentError(absl::StrCat("xnf-check: ", cause, "; see --help"));
  };
  const int task_count =
      int{!arguments.proof.empty()} + int{!arguments.model.empty()} + int{arguments.print_formula};
  if (arguments.formula.empty() || task_count != 1) {
    return usage("give a FORMULA and exactly one of PROOF, --model FILE and --print-formula");
  }
  if (arguments.proof.empty()) {
    if (arguments.options.format) return usage("--format needs a PROOF");
    if (arguments.options.forward) return usage("--forward needs a PROOF");
    if (!arguments.write_lrat.empty()) return usage("--write-lrat needs a PROOF");
  }
  if (arguments.print_formula && !arguments.stats_json.empty()) {
    return usage("--print-formula has no statistics");
  }
  return CheckDistinctFiles({arguments.formula, arguments.proof, arguments.model},
                            {arguments.stats_json, arguments.write_lrat});
}

}  // namespace

std::optional<int> ParseArguments(int argc, char** argv, Arguments& arguments) {
  CommandLine line("xnf-check", "Verifies a refutation or a model of an XNF or CNF formula.",
                   kExamples);
  std::string format = "auto";
  Declare(line, arguments, format);
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kNoVerdict)) return exit_code;
  arguments.stats_json = line.stats_json_path();
  arguments.options.format = ProofFormatNamed(format);
  arguments.options.explain = CurrentVerbosity() == Verbosity::kVerbose;
  const absl::Status valid = Validate(arguments);
  if (valid.ok()) return std::nullopt;
  LogError(MessageOf(valid));
  return kNoVerdict;
}

absl::Status PrepareProcess(const Arguments& arguments) {
  if (arguments.print_formula || arguments.stats_json == "-" || arguments.write_lrat == "-") {
    ReserveStandardOutput();
  }
  StopOnSignals();
  if (arguments.time_limit > 0) StopAfter(arguments.time_limit);
  return arguments.print_formula ? absl::OkStatus() : LimitMemory(arguments.memory_limit);
}

absl::StatusOr<std::unique_ptr<Output>> OpenLratOutput(const Arguments& arguments) {
  if (arguments.write_lrat.empty()) return nullptr;
  return Output::Open(arguments.write_lrat, {.atomic = true});
}

absl::Status PrintFormula(const Arguments& arguments) {
  XNF_ASSIGN_OR_RETURN(const Formula formula,
                       ReadFormulaFile(arguments.formula, {.strict = arguments.options.strict}));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open("-"));
  WriteFormula(*output, formula.summary.variable_count, formula.clauses);
  return output->Close();
}

}  // namespace xnfkit::check
