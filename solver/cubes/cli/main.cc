// xnf-cubes: the command line.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "common/command_line.h"
#include "common/hash_map.h"
#include "common/log.h"
#include "common/output.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"
#include "solver/cubes/cli/commands.h"
#include "solver/cubes/splitter.h"
#include "solver/flags/option_flags.h"

namespace xnfkit::solver {
namespace {

constexpr int kError = 1;

constexpr const char* kExamples = R"(Commands, each with its own --help:
  xnf-cubes split formula.xnf job --cubes 256    make the folder job
  xnf-cubes solve job 17-20 --time-limit 600     solve some cubes, on any machine
  xnf-cubes status job                           see what is left
  xnf-cubes refine job                           split the cubes that timed out
  xnf-cubes merge job proof.trace                one trace, for xnf-check

xnf-cluster runs all of this under GNU Parallel or Slurm.)";

struct Parsed : CubeArguments {
  std::vector<std::string> cube_texts;
  std::optional<CheckingFlags> checking_flags;
};

void DeclareFolder(CommandLine& line, Parsed& parsed) {
  line.AddOption("FOLDER", "DIR", &parsed.folder, "The folder of cubes");
}

void DeclareSplit(CommandLine& line, Parsed& parsed) {
  parsed.parts = 64;
  line.AddOption("FORMULA", "FILE", &parsed.formula,
                 "XNF, CNF, CNF-XOR, KNF, WCNF or polynomials; - is standard input");
  DeclareFolder(line, parsed);
  line.AddOption("--cubes", "N", &parsed.parts, "At most this many cubes (default 64)");
  line.AddChoice("--spelling", SpellingChoices(), &parsed.spelling, kSpellingHelp);
}

void DeclareRefine(CommandLine& line, Parsed& parsed) {
  parsed.parts = 8;
  DeclareFolder(line, parsed);
  line.AddOption("CUBE", "I", &parsed.cube_texts,
                 "The cubes to split (default: all that timed out)");
  line.AddOption("--cubes", "N", &parsed.parts, "Split each into at most this many (default 8)");
  parsed.checking_flags.emplace(line);
}

void DeclareSolve(CommandLine& line, Parsed& parsed) {
  DeclareFolder(line, parsed);
  line.AddOption("CUBE", "I", &parsed.cube_texts,
                 "The cubes' numbers, from 1, or lists like 3,7-9");
  line.AddOption("--time-limit", "SECONDS", &parsed.job.time_limit,
                 "A cube times out after this long");
  line.AddOption("--conflict-limit", "N", &parsed.job.conflict_limit,
                 "A cube times out after N conflicts");
  parsed.checking_flags.emplace(line);
  line.AddFlag("--keep-pieces", &parsed.job.keep_pieces,
               "Store the pieces even when they are checked");
  line.AddOption("--bundle", "FILE", &parsed.bundle,
                 "Put all results into FILE, for xnf-cluster --transfer");
}

void DeclareStatus(CommandLine& line, Parsed& parsed) {
  DeclareFolder(line, parsed);
  line.AddFlag("--open", &parsed.list_open, "Print the numbers of the cubes left to solve");
  parsed.checking_flags.emplace(line);
}

void DeclareMerge(CommandLine& line, Parsed& parsed) {
  DeclareFolder(line, parsed);
  line.AddOption("PROOF", "FILE", &parsed.proof, "The trace to write; - is standard output");
  line.AddFlag("-n,--no-model", &parsed.no_model, "Print no v lines");
  line.AddFlag("--force", &parsed.force, "Write PROOF even over a file that holds a formula");
}

struct Command {
  std::string_view name;
  const char* summary;
  const char* examples;
  void (*declare)(CommandLine&, Parsed&);
  absl::StatusOr<int> (*run)(const CubeArguments&, Json&);
  bool searches;
};

constexpr std::array<Command, 5> kCommands = {{
    {"split", "Splits a formula into a folder of cubes, unless the folder has them already.",
     "Example:\n  xnf-cubes split formula.xnf job --cubes 256\n\nExit code: 0, or 1 on an error.",
     DeclareSplit, RunSplit, true},
    {"solve", "Solves cubes and leaves their pieces or records, unless good ones are there.",
     "Example:\n  seq 256 | parallel xnf-cubes solve job {} --time-limit 600\n\n"
     "Exit code: 0 refuted or timed out, 10 satisfiable, 1 an error or a signal.",
     DeclareSolve, RunSolve, true},
    {"status", "Counts the pieces and names the bad ones; with -v, all that are open.",
     "Example:\n  xnf-cubes status job --open | parallel xnf-cubes solve job\n\n"
     "Exit code: 10 a model is known, 20 all are refuted, 30 the optimum is known,\n"
     "0 cubes are open, 1 an error.",
     DeclareStatus, RunStatus, false},
    {"refine", "Splits open cubes further. The new cubes get the next numbers.",
     "Example:\n  xnf-cubes refine job 17 40 --cubes 16\n\nExit code: 0, or 1 on an error.",
     DeclareRefine, RunRefine, true},
    {"merge", "Joins the pieces into one trace, or prints a model; for WCNF it does both.",
     "Example:\n  xnf-cubes merge job - | xnf-check formula.xnf -\n\n"
     "Exit code: 10 satisfiable, 20 unsatisfiable, 30 an optimum, 1 open cubes or another error.",
     DeclareMerge, RunMerge, false},
}};

absl::Status Validate(const Command& command, Parsed& parsed, const std::string& stats_json) {
  const auto usage = [&command](const std::string& cause) {
    return MalformedError(Concat("xnf-cubes ", command.name), cause + "; see --help");
  };
  if (parsed.folder.empty()) return usage("FOLDER is missing");
  if (command.run == RunMerge && parsed.proof.empty()) return usage("PROOF is missing");
  if (command.run == RunSolve && parsed.cube_texts.empty()) return usage("CUBE is missing");
  const bool splits = command.run == RunSplit || command.run == RunRefine;
  if (splits && (parsed.parts == 0 || parsed.parts > kMaxParts)) {
    return usage(Concat("--cubes takes a number from 1 to ", kMaxParts));
  }
  for (const std::string& text : parsed.cube_texts) {
    if (!AppendCubeList(text, parsed.cubes)) {
      return usage(Concat("'", Printable(text), "' is not the number of a cube"));
    }
  }
  FlatHashSet<CubeNumber> seen;
  std::erase_if(parsed.cubes, [&seen](CubeNumber number) { return !seen.insert(number).second; });
  if (parsed.checking_flags) {
    XNF_ASSIGN_OR_RETURN(parsed.job.checking,
                         parsed.checking_flags->ToChecking(Concat("xnf-cubes ", command.name)));
  }
  return CheckDistinctFiles(
      {parsed.formula, parsed.folder + "/formula.xnf", parsed.folder + "/manifest.xnf"},
      {parsed.list_open ? "-" : parsed.proof, parsed.bundle, stats_json});
}

absl::StatusOr<int> Run(const Command& command, int argc, char** argv) {
  CommandLine line(Concat("xnf-cubes ", command.name), command.summary, command.examples);
  Parsed parsed;
  command.declare(line, parsed);
  std::optional<OptionFlags> flags;
  if (command.searches) {
    line.AddFlag("--extended", &parsed.extended, kExtendedFolderHelp);
    flags.emplace(line);
  }
  if (const std::optional<int> exit_code = line.Parse(argc, argv, kError)) return *exit_code;
  if (flags) {
    XNF_ASSIGN_OR_RETURN(parsed.job.options, flags->ToOptions());
  }
  const std::string& stats_json = line.stats_json_path();
  XNF_RETURN_IF_ERROR(Validate(command, parsed, stats_json));
  if (parsed.proof == "-" || parsed.bundle == "-" || stats_json == "-" || parsed.list_open)
    ReserveStandardOutput();
  StopOnSignals();
  StopOnHangUp();
  Json report = Json::Object();
  XNF_ASSIGN_OR_RETURN(const int exit_code, command.run(parsed, report));
  report.Set("seconds", WallSeconds()).Set("cpu_seconds", CpuSeconds());
  if (!stats_json.empty()) XNF_RETURN_IF_ERROR(report.WriteFile(stats_json));
  return exit_code;
}

int Main(int argc, char** argv) {
  const auto* command = std::ranges::find(kCommands, argc > 1 ? argv[1] : "", &Command::name);
  if (command == kCommands.end()) {
    CommandLine line("xnf-cubes", "Solves a formula in pieces, with one proof.", kExamples);
    std::vector<std::string> words;
    line.AddOption("COMMAND", "NAME", &words, "split, solve, status, refine or merge");
    if (const std::optional<int> exit_code = line.Parse(argc, argv, kError)) return *exit_code;
    LogError("xnf-cubes: the first argument must be split, solve, status, refine or merge");
    return kError;
  }
  const absl::StatusOr<int> exit_code = Run(*command, argc - 1, argv + 1);
  if (!exit_code.ok()) LogError(MessageOf(exit_code.status()));
  return exit_code.value_or(kError);
}

}  // namespace
}  // namespace xnfkit::solver

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::solver::kError,
                            [&] { return xnfkit::solver::Main(argc, argv); });
}
