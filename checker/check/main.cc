// xnf-check: the command line, the verdict line and the exit code.
#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "checker/check/check.h"
#include "common/command_line.h"
#include "common/json.h"
#include "common/log.h"
#include "common/output.h"
#include "common/resources.h"
#include "common/stop.h"
#include "formats/formula.h"
#include "formats/formula_writer.h"

namespace xnfkit::check {
namespace {

constexpr int kVerified = 0;
constexpr int kNotVerified = 1;
constexpr int kNoVerdict = 2;

constexpr const char* kExamples = R"(Examples:
  xnf-check formula.xnf proof.trace              verify a refutation
  xnf-check formula.cnf proof.lrat --strict      ... that may have no needless hint
  xnf-solve formula.xnf - | xnf-check formula.xnf -
  xnf-solve formula.xnf | xnf-check formula.xnf --model -
  xnf-check formula.xnf --print-formula          see what a verdict would be about

Exit code: 0 verified, 1 not verified, 2 no verdict (usage, unreadable file, bad formula, stopped).)";

struct Arguments {
  std::string formula;
  std::string proof;
  std::string model;
  std::string format = "auto";
  std::string stats_json;
  bool strict = false;
  bool print_formula = false;
  double time_limit = 0;
  uint64_t memory_limit = 0;
};

void Declare(CommandLine& line, Arguments& arguments) {
  line.AddOption("FORMULA", "FILE", &arguments.formula, "XNF, CNF or CNF-XOR; - is standard input");
  line.AddOption("PROOF", "FILE", &arguments.proof, "A trace, LRUP(⊕) or LRAT");
  line.AddOption("--model", "FILE", &arguments.model,
                 "Verify a solver's output instead of a proof");
  line.AddFlag(
      "--strict", &arguments.strict,
      "Refuse a wrong header, needless hints and the deletion of clauses that are not live");
  line.AddChoice("--format", {"auto", "trace", "lrup", "lrup-binary", "lrat", "lrat-binary"},
                 &arguments.format, "The proof's format");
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
  if (arguments.proof.empty() && arguments.format != "auto") return usage("--format needs a PROOF");
  if (arguments.print_formula && !arguments.stats_json.empty()) {
    return usage("--print-formula has no statistics");
  }
  return CheckDistinctFiles({arguments.formula, arguments.proof, arguments.model},
                            {arguments.stats_json});
}

absl::Status PrintFormula(const Arguments& arguments) {
  XNF_ASSIGN_OR_RETURN(const Formula formula,
                       ReadFormulaFile(arguments.formula, {.strict = arguments.strict}));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open("-"));
  WriteFormula(*output, formula.summary.variable_count, formula.clauses);
  return output->Close();
}

absl::StatusOr<Report> Check(const Arguments& arguments, Statistics& statistics) {
  const bool has_proof = !arguments.proof.empty();
  const Options options{.strict = arguments.strict,
                        .format = ProofFormatNamed(arguments.format),
                        .explain = CurrentVerbosity() == Verbosity::kVerbose};
  try {
    XNF_RETURN_IF_ERROR(LimitMemory(arguments.memory_limit));
    XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> formula, Input::Open(arguments.formula));
    XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> evidence,
                         Input::Open(has_proof ? arguments.proof : arguments.model));
    return has_proof ? CheckProof(*formula, *evidence, options, &statistics)
                     : CheckModel(*formula, *evidence, options, &statistics);
  } catch (const std::bad_alloc&) {
    if (arguments.memory_limit == 0) throw;
    return absl::Status(StoppedError().code(), "memory limit reached");
  }
}

const char* NameOf(Outcome outcome) {
  switch (outcome) {
    case Outcome::kVerified:
      return "verified";
    case Outcome::kWrongStep:
      return "wrong-step";
    case Outcome::kNoEmptyClause:
      return "no-empty-clause";
    case Outcome::kWrongModel:
      return "wrong-model";
    case Outcome::kCutOff:
      return "cut-off";
    case Outcome::kMalformed:
      break;
  }
  return "malformed";
}

void LogStatistics(const Statistics& statistics) {
  LogInfo(absl::StrCat("formula: ", statistics.variables, " variables, ", statistics.input_clauses,
                       " clauses"));
  if (statistics.format) {
    LogInfo(absl::StrCat("proof (", std::string(NameOf(*statistics.format)),
                         "): ", statistics.lemmas, " lemmas (", statistics.rat_lemmas, " RAT), ",
                         statistics.hints, " hints, ", statistics.deletions, " deletions, at most ",
                         statistics.peak_live_clauses, " clauses live"));
  }
  LogInfo(absl::StrFormat("%.2f s, %.2f s of CPU, %.1f MB", WallSeconds(), CpuSeconds(),
                          static_cast<double>(PeakMemoryBytes()) / (1 << 20)));
}

Json ToJson(const absl::StatusOr<Report>& report, const std::string& verdict,
            const Statistics& statistics) {
  Json json = Json::Object();
  json.Set("verdict", verdict)
      .Set("outcome", report.ok() ? NameOf(report->outcome) : "stopped")
      .Set("message", report.ok() ? Json(report->message) : Json(MessageOf(report.status())))
      .Set("format", statistics.format ? Json(NameOf(*statistics.format)) : Json())
      .Set("variables", statistics.variables)
      .Set("clauses", statistics.input_clauses)
      .Set("lemmas", statistics.lemmas)
      .Set("rat_lemmas", statistics.rat_lemmas)
      .Set("hints", statistics.hints)
      .Set("deletions", statistics.deletions)
      .Set("peak_live_clauses", statistics.peak_live_clauses)
      .Set("seconds", WallSeconds())
      .Set("cpu_seconds", CpuSeconds())
      .Set("peak_memory_bytes", PeakMemoryBytes());
  return json;
}

std::string VerdictOf(const absl::StatusOr<Report>& report, const Arguments& arguments) {
  if (!report.ok()) return "UNKNOWN";
  if (!report->verified()) return "NOT VERIFIED";
  return arguments.proof.empty() ? "VERIFIED SAT" : "VERIFIED UNSAT";
}

// Returns the exit code that goes with the verdict it printed.
absl::StatusOr<int> Run(const Arguments& arguments) {
  XNF_RETURN_IF_ERROR(Validate(arguments));
  if (arguments.print_formula || arguments.stats_json == "-") ReserveStandardOutput();
  StopOnSignals();
  if (arguments.time_limit > 0) StopAfter(arguments.time_limit);
  if (arguments.print_formula) {
    XNF_RETURN_IF_ERROR(PrintFormula(arguments));
    return 0;
  }

  Statistics statistics;
  const absl::StatusOr<Report> report = Check(arguments, statistics);
  if (!report.ok()) {
    if (!IsStopped(report.status())) return report.status();
    LogInfo(MessageOf(report.status()));
  } else if (!report->verified()) {
    LogError(report->message);
    for (const std::string& line : report->details) LogVerbose(line);
  }
  LogStatistics(statistics);
  const std::string verdict = VerdictOf(report, arguments);
  if (!arguments.stats_json.empty()) {
    XNF_RETURN_IF_ERROR(ToJson(report, verdict, statistics).WriteFile(arguments.stats_json));
  }
  PrintResult("s " + verdict);
  if (!report.ok()) return kNoVerdict;
  return report->verified() ? kVerified : kNotVerified;
}

int Main(int argc, char** argv) {
  CommandLine line("xnf-check", "Verifies a refutation or a model of an XNF or CNF formula.",
                   kExamples);
  Arguments arguments;
  Declare(line, arguments);
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kNoVerdict)) return *exit_code;
  arguments.stats_json = line.stats_json_path();
  const absl::StatusOr<int> exit_code = Run(arguments);
  if (exit_code.ok()) return *exit_code;
  LogError(MessageOf(exit_code.status()));
  return kNoVerdict;
}

}  // namespace
}  // namespace xnfkit::check

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::check::kNoVerdict,
                            [&] { return xnfkit::check::Main(argc, argv); });
}
