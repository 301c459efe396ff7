#include "solver/cli/arguments.h"

#include "absl/strings/numbers.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/assumptions.h"
#include "formats/name_lookup.h"
#include "formats/proof_suffix.h"
#include "solver/cli/clausal_proof.h"
#include "solver/cli/foreign_flags.h"
#include "solver/flags/option_flags.h"

namespace xnfkit::solver {
namespace {

constexpr uint64_t kMaxThreads = 1024;

constexpr const char* kExamples = R"(Examples:
  xnf-solve formula.xnf                          solve, and print a model if there is one
  xnf-solve formula.xnf proof.trace              ... and write a trace for xnf-check
  xnf-solve formula.cnf.xz --threads 4 --time-limit 60
  xnf-solve formula.xnf - | xnf-check formula.xnf -
  xnf-solve formula.xnf --solutions all          list every model
  xnf-solve formula.xnf proof.trace --solutions all > list
  xnf-solve formula.xnf proof.trace --assume '1 -2+3'
  xnf-solve formula.cnf proof.lrat --proof-format lrat
  xnf-solve costs.wcnf proof.trace > output      find a model of least cost

Exit code: 10 satisfiable, 20 unsatisfiable, 30 optimum, 0 unknown, 1 error.)";

absl::Status ReadSolutions(const std::string& text, Arguments& arguments) {
  if (text.empty() && !arguments.solutions) return absl::OkStatus();
  uint64_t count = text.empty() ? *arguments.solutions : kUnlimited;
  if (!text.empty() && text != "all" && (!absl::SimpleAtoi(text, &count) || count == 0)) {
    return absl::InvalidArgumentError(
        Concat("--solutions takes a positive number or 'all', not '", Printable(text), "'"));
  }
  arguments.solutions = count;
  if (!arguments.proof.empty() && arguments.proof_format != ProofFormat::kTrace) {
    return absl::InvalidArgumentError("with --solutions the proof can only be a trace");
  }
  if (arguments.threads > 1) return absl::InvalidArgumentError("--solutions works on one thread");
  return absl::OkStatus();
}

absl::Status ReadAssumptions(const std::string& text, Arguments& arguments) {
  if (HasNames(text)) {
    arguments.named_assumptions = text;
  } else {
    XNF_ASSIGN_OR_RETURN(arguments.assumptions, ParseAssumptions(text));
  }
  if (!arguments.proof.empty() && IsClausal(arguments.proof_format)) {
    return absl::InvalidArgumentError(
        "with --assume the proof can be a trace or LRUP(⊕), but not LRAT or DRAT");
  }
  return absl::OkStatus();
}

absl::Status Validate(const Arguments& arguments) {
  if (arguments.encode_only &&
      (arguments.proof.empty() || arguments.proof_format != ProofFormat::kTrace)) {
    return absl::InvalidArgumentError("--encode-only needs a PROOF, written as a trace");
  }
  if (arguments.extended && !arguments.proof.empty() && IsClausal(arguments.proof_format))
    return absl::InvalidArgumentError("LRAT and DRAT cannot hold the steps of --extended");
  if (arguments.threads == 0 || arguments.threads > kMaxThreads) {
    return absl::InvalidArgumentError(Concat("--threads takes a number from 1 to ", kMaxThreads));
  }
  if (arguments.threads > 1 && arguments.decision_limit != kUnlimited) {
    return absl::InvalidArgumentError("a limit on decisions works on one thread");
  }
  if (arguments.proof == "-" && arguments.stats_json == "-") {
    return absl::InvalidArgumentError(
        "the proof and the statistics cannot both go to standard output");
  }
  return absl::OkStatus();
}

void WarnAboutProofFormat(const Arguments& arguments, bool was_named) {
  if (arguments.proof.empty() && was_named) {
    LogWarning("xnf-solve: --proof-format has no effect without a PROOF");
  }
  if (const auto suggested = OtherFormatSuggestedBy(arguments.proof, arguments.proof_format)) {
    LogWarning(
        "{}: warning: this is written as {}, whatever its name; for {} add --proof-format {}",
        Printable(arguments.proof), NameOf(arguments.proof_format), NameOf(*suggested),
        NameOf(*suggested));
  }
}

int RefuseUsage(const absl::Status& status) {
  LogError("xnf-solve: {}", MessageOf(status));
  return kErrorExitCode;
}

}  // namespace

std::variant<Arguments, int> ParseArguments(int argc, const char* const* argv) {
  const absl::StatusOr<SiftedWords> sifted = SiftSharedFlags({argv, argv + argc});
  if (!sifted.ok()) return RefuseUsage(sifted.status());
  Arguments arguments;
  std::string proof_format = "trace";
  std::string solutions;
  std::string assumptions;
  std::string spelling = "auto";
  bool list_options = false;
  CommandLine line(
      "xnf-solve",
      "Solves an XNF, CNF, CNF-XOR or KNF formula or a polynomial system, or minimises WCNF.",
      kExamples);
  line.AddOption("FORMULA", "FILE", &arguments.formula, "The formula; - or none is standard input");
  line.AddOption("PROOF", "FILE", &arguments.proof,
                 "Where to write the proof; - is standard output");
  line.AddChoice("--proof-format",
                 {"trace", "lrup", "lrup-binary", "lrat", "lrat-binary", "drat", "drat-binary"},
                 &proof_format,
                 "A compressed trace [default]; standard LRUP(⊕); or, for a CNF, LRAT or DRAT");
  line.AddFlag("--extended", &arguments.extended,
               "Allow definitions and sums in the proof, which only xnfkit's checkers read");
  line.AddFlag("-n,--no-model", &arguments.no_model, "Print no v lines");
  line.AddFlag("--partial-model", &arguments.partial_model,
               "Leave variables that are in no clause out of the v lines");
  line.AddFlag("--projected-model", &arguments.projected_model,
               "Print only the 'c ind' or 'c p show' variables in the v lines");
  line.AddOption("--assume", "LINERALS", &assumptions,
                 "Take these as true, as in '1 -2+3' or 'a -b+c'; an f line names those that fail");
  line.AddOption("--solutions", "N|all", &solutions,
                 "List models that differ on the 'c ind' or 'c p show' variables, or on any");
  line.AddOption("--threads", "N", &arguments.threads, "Threads that search [1]");
  line.AddOption("--time-limit", "SECONDS", &arguments.time_limit, "Give up after this long");
  line.AddOption("--conflict-limit", "N", &arguments.conflict_limit, "Give up after N conflicts");
  line.AddOption("--memory-limit", "MB", &arguments.memory_limit_megabytes,
                 "Give up at this much memory");
  line.AddChoice("--spelling", SpellingChoices(), &spelling, kSpellingHelp);
  line.AddFlag("--encode-only", &arguments.encode_only,
               "Write a trace that holds a system's encoding and no step, and stop");
  line.AddFlag("--strict", &arguments.strict, "Refuse a formula whose header is wrong");
  line.AddFlag("--force", &arguments.force,
               "Write the proof even over a file that holds a formula");
  line.AddFlag("--list-options", &list_options,
               "Print the table of techniques for scripts, and exit");
  OptionFlags flags(line);
  ForeignFlags foreign(line, *sifted);
  if (const std::optional<int> exit_code =
          line.Parse(static_cast<int>(sifted->words.size()), sifted->words.data(), kErrorExitCode))
    return *exit_code;
  if (list_options) {
    PrintOptionTable();
    return 0;
  }

  arguments.proof_format = *ProofFormatNamed(proof_format);
  arguments.spelling = SpellingNamed(spelling);
  arguments.stats_json = line.stats_json_path();
  if (arguments.proof == "-" || arguments.stats_json == "-") ReserveStandardOutput();
  arguments.named_decide_first = flags.TakeNamedDecideFirst();
  const absl::StatusOr<Options> options = flags.ToOptions();
  absl::Status status = options.status();
  if (options.ok()) arguments.options = *options;
  status.Update(foreign.ApplyTo(arguments));
  status.Update(ReadSolutions(solutions, arguments));
  if (line.WasGiven("--assume")) status.Update(ReadAssumptions(assumptions, arguments));
  status.Update(Validate(arguments));
  if (!status.ok()) return RefuseUsage(status);
  WarnAboutProofFormat(arguments, line.WasGiven("--proof-format"));
  return arguments;
}

absl::Status ResolveNames(const VariableNames* names, Arguments& arguments) {
  if (!arguments.named_assumptions.empty()) {
    XNF_ASSIGN_OR_RETURN(arguments.assumptions,
                         ParseAssumptions(arguments.named_assumptions, names));
  }
  std::string list = arguments.named_decide_first;
  if (list.empty()) return absl::OkStatus();
  if (names != nullptr) {
    XNF_ASSIGN_OR_RETURN(list, WithNumbersForNames("--decide-first", list, *names));
  }
  return SetOption(arguments.options, "decide-first", list);
}

}  // namespace xnfkit::solver
