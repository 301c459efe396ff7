#include "checker/check/arguments.h"

#include <filesystem>
#include <memory>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/command_line.h"
#include "common/huge_pages.h"
#include "common/log.h"
#include "common/output.h"
#include "common/resources.h"
#include "common/stop.h"
#include "formats/assumptions.h"
#include "formats/name_lookup.h"

namespace xnfkit::check {
namespace {

constexpr const char* kExamples = R"(Examples:
  xnf-check formula.xnf proof.trace              verify a refutation
  xnf-check formula.cnf proof.lrat --strict      ... that may have no needless hint
  xnf-check formula.cnf proof.drat               ... by Kissat or CaDiCaL
  xnf-check formula.cnf proof.drat --forward     ... and the steps that it does not use
  xnf-solve formula.xnf - | xnf-check formula.xnf -
  xnf-solve formula.xnf | xnf-check formula.xnf --model -
  xnf-check formula.wcnf proof.trace --model output.txt
  xnf-check formula.xnf proof.trace --assume '1 -2+3'
  xnf-check formula.xnf proof.trace --solutions list.txt
  xnf-check system.anf proof.trace               check the encoding, then the refutation
  xnf-check formula.xnf --cubes job/manifest.xnf --records job/records
  xnf-check --distance folder hx.mtx hz.mtx      the distance of a code, from xnf-distance
  xnf-check formula.xnf --print-formula          see what a verdict would be about

Exit code: 0 verified, 1 not verified, 2 no verdict (usage, unreadable file, bad formula, stopped).)";

// What is given as text and needs more reading.
struct Words {
  std::string format = "auto";
  std::string spelling = "auto";
  std::string assumptions;
  bool print_formula = false;
};

// "3,7-9".
bool ParseRuns(const std::string& text, std::vector<std::pair<uint64_t, uint64_t>>& runs) {
  for (const absl::string_view run : absl::StrSplit(text, ',')) {
    const std::vector<absl::string_view> ends = absl::StrSplit(run, absl::MaxSplits('-', 1));
    auto& [first, last] = runs.emplace_back();
    if (!absl::SimpleAtoi(ends.front(), &first) || !absl::SimpleAtoi(ends.back(), &last) ||
        first > last) {
      return false;
    }
  }
  return true;
}

void DeclareCubes(CommandLine& line, Arguments& arguments) {
  CubeOptions& cubes = arguments.cubes;
  line.BeginGroup("For a formula that is split into cubes");
  line.AddOption("--cubes", "MANIFEST", &arguments.manifest,
                 "With a PROOF, record the cubes that it refutes; without one, verify that the "
                 "recorded cubes cover all assignments");
  line.AddOption("--records", "FOLDER", &cubes.records, "Where the records are");
  line.AddCallback(
      "--only", "CUBES", "numbers and ranges such as 3,7-9",
      [&cubes](const std::string& text) { return ParseRuns(text, cubes.only); },
      "The cubes that PROOF is to refute, as in 3,7-9 (default: all)");
  line.AddFlag("--verified", &cubes.verified,
               "Records and cover also need the word of xnf-verify, the proved checker");
}

void Declare(CommandLine& line, Arguments& arguments, Words& words) {
  line.AddOption("FORMULA", "FILE", &arguments.formula,
                 "XNF, CNF, CNF-XOR, KNF, WCNF or a polynomial system; - is standard input");
  line.AddOption("PROOF", "FILE", &arguments.proof, "A trace, LRUP(⊕), LRAT or DRAT");
  line.AddOption(
      "--model", "FILE", &arguments.model,
      "Verify a solver's output instead of a proof; for WCNF, with a PROOF, its optimum");
  line.AddOption("--assume", "LINERALS", &words.assumptions,
                 "The verdict is about the assignments that make these true, as in '1 -2+3'");
  line.AddOption("--solutions", "LIST", &arguments.solutions,
                 "Verify that these models hold and differ, and that PROOF leaves no other");
  line.AddFlag(
      "--strict", &arguments.options.strict,
      "Refuse what is only tolerated: a wrong header, needless hints, ids that do not rise");
  line.AddChoice(
      "--format",
      {"auto", "trace", "lrup", "lrup-binary", "lrat", "lrat-binary", "drat", "drat-binary"},
      &words.format, "The proof's format");
  line.AddChoice("--spelling", SpellingChoices(), &words.spelling, kSpellingHelp);
  line.AddOption("--encoding", "TRACE", &arguments.encoding,
                 "For a polynomial system: check the encoding at the head of this trace, and work "
                 "on its clauses");
  line.AddFlag("-f,--forward", &arguments.options.forward,
               "Check all steps of a DRAT proof, not only those that the refutation uses");
  line.AddOption("--write-lrat", "FILE", &arguments.write_lrat,
                 "Write the checked steps of a DRAT proof as binary LRAT");
  line.AddFlag("--print-formula", &words.print_formula,
               "Print the formula as it was parsed, and check nothing");
  line.AddOption("--time-limit", "SECONDS", &arguments.time_limit, "Give up after this long");
  line.AddOption("--memory-limit", "MB", &arguments.memory_limit, "Give up at this much memory");
  DeclareCubes(line, arguments);
  line.BeginGroup("For the distance of a code, whose one or two files stand for FORMULA and PROOF");
  line.AddOption("--distance", "FOLDER", &arguments.distance.folder,
                 "Verify this certificate of xnf-distance");
  AddCodeFlags(line, arguments.distance.code);
}

absl::Status Usage(const std::string& cause) {
  return absl::InvalidArgumentError(absl::StrCat("xnf-check: ", cause, "; see --help"));
}

absl::StatusOr<Task> TaskOf(const Arguments& arguments, bool print_formula) {
  const bool has_proof = !arguments.proof.empty();
  const bool has_cubes = !arguments.manifest.empty();
  const bool has_model = !arguments.model.empty();
  if (arguments.formula.empty() || print_formula == (has_proof || has_cubes || has_model)) {
    return Usage(
        "give a FORMULA and exactly one of PROOF, --model FILE and --print-formula, or for an "
        "optimum the first two");
  }
  if (print_formula) return Task::kPrintFormula;
  if (has_model) {
    if (has_cubes || (has_proof && !arguments.solutions.empty())) {
      return Usage("--model does not go with --cubes or --solutions");
    }
    return has_proof ? Task::kOptimum : Task::kModel;
  }
  if (has_cubes) return has_proof ? Task::kCubes : Task::kRecords;
  return arguments.solutions.empty() ? Task::kProof : Task::kSolutions;
}

absl::Status Validate(const Arguments& arguments) {
  const Task task = arguments.task;
  const CubeOptions& cubes = arguments.cubes;
  if (arguments.proof.empty()) {
    if (arguments.options.format) return Usage("--format needs a PROOF");
    if (arguments.options.forward) return Usage("--forward needs a PROOF");
    if (!arguments.write_lrat.empty()) return Usage("--write-lrat needs a PROOF");
    if (!arguments.solutions.empty()) return Usage("--solutions needs a PROOF");
  }
  if (task == Task::kCubes || task == Task::kRecords) {
    if (cubes.records.empty()) return Usage("--cubes needs --records");
    if (arguments.assumes || !arguments.solutions.empty() || !arguments.write_lrat.empty()) {
      return Usage("--cubes does not go with --assume, --solutions or --write-lrat");
    }
  } else if (!cubes.records.empty() || cubes.verified) {
    return Usage("--records and --verified need --cubes; for a whole proof, run xnf-verify");
  }
  if (task != Task::kCubes && !cubes.only.empty()) return Usage("--only needs --cubes and a PROOF");
  if (task == Task::kModel && !arguments.encoding.empty()) {
    return Usage("a model is tested on the polynomials, and needs no --encoding");
  }
  if (task == Task::kPrintFormula && !arguments.stats_json.empty()) {
    return Usage("--print-formula has no statistics");
  }
  return CheckDistinctFiles({arguments.formula, arguments.proof, arguments.model,
                             arguments.solutions, arguments.manifest, arguments.encoding},
                            {arguments.stats_json, arguments.write_lrat});
}

// All in the folder, except what may be the statistics of an earlier check.
std::vector<std::string> FilesOfCertificate(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::filesystem::path& path = entry->path();
    if (path.extension() != ".json" || path.stem() == "record") files.push_back(path);
  }
  return files;
}

// The positional arguments are then the files of the code.
absl::Status InterpretDistance(const CommandLine& line, Arguments& arguments) {
  for (const char* flag :
       {"--model", "--assume", "--solutions", "--format", "--spelling", "--encoding", "--forward",
        "--write-lrat", "--print-formula", "--cubes", "--records", "--only", "--verified"}) {
    if (line.WasGiven(flag)) return Usage(absl::StrCat("--distance does not go with ", flag));
  }
  DistanceTask& distance = arguments.distance;
  if (distance.folder.empty() || arguments.formula.empty()) {
    return Usage("--distance needs a FOLDER, and the files of the code");
  }
  arguments.task = Task::kDistance;
  distance.code.files = {arguments.formula};
  if (line.WasGiven("PROOF")) distance.code.files.push_back(arguments.proof);
  std::vector<std::string> inputs = FilesOfCertificate(distance.folder);
  inputs.insert(inputs.end(), {arguments.formula, arguments.proof, distance.code.observables});
  return CheckDistinctFiles(inputs, {arguments.stats_json});
}

absl::Status Interpret(const CommandLine& line, const Words& words, Arguments& arguments) {
  arguments.stats_json = line.stats_json_path();
  arguments.assumes = line.WasGiven("--assume");
  Options& options = arguments.options;
  options.format = ProofFormatNamed(words.format);
  options.spelling = SpellingNamed(words.spelling);
  options.explain = CurrentVerbosity() == Verbosity::kVerbose;
  if (line.WasGiven("--distance")) return InterpretDistance(line, arguments);
  for (const char* flag : {"--observables", "--symplectic", "--side"}) {
    if (line.WasGiven(flag)) return Usage(absl::StrCat(flag, " needs --distance"));
  }
  if (HasNames(words.assumptions)) {
    options.named_assumptions = words.assumptions;
  } else {
    XNF_ASSIGN_OR_RETURN(options.assumptions, ParseAssumptions(words.assumptions));
  }
  XNF_ASSIGN_OR_RETURN(arguments.task, TaskOf(arguments, words.print_formula));
  return Validate(arguments);
}

}  // namespace

std::optional<int> ParseArguments(int argc, char** argv, Arguments& arguments) {
  CommandLine line("xnf-check",
                   "Verifies a refutation, a model, an optimum or a list of models of a formula, "
                   "or of a polynomial system; or the distance of a code.",
                   kExamples);
  Words words;
  Declare(line, arguments, words);
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kNoVerdict)) return exit_code;
  const absl::Status valid = Interpret(line, words, arguments);
  if (valid.ok()) return std::nullopt;
  LogError(MessageOf(valid));
  return kNoVerdict;
}

absl::Status PrepareProcess(const Arguments& arguments) {
  const bool prints = arguments.task == Task::kPrintFormula;
  if (prints || arguments.stats_json == "-" || arguments.write_lrat == "-") {
    ReserveStandardOutput();
  }
  StopOnSignals();
  if (arguments.time_limit > 0) StopAfter(arguments.time_limit);
  if (prints) return absl::OkStatus();
  XNF_RETURN_IF_ERROR(LimitMemory(arguments.memory_limit));
  PreferHugePages();
  return absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<Output>> OpenLratOutput(const Arguments& arguments) {
  if (arguments.write_lrat.empty()) return nullptr;
  return Output::Open(arguments.write_lrat, {.atomic = true});
}

}  // namespace xnfkit::check
