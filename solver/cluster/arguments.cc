#include "solver/cluster/arguments.h"

#include <algorithm>
#include <filesystem>
#include <span>
#include <string_view>

#include "absl/strings/numbers.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/text.h"
#include "solver/cubes/splitter.h"
#include "solver/flags/option_flags.h"

namespace xnfkit::cluster {
namespace {

constexpr const char* kProgram = "xnf-cluster";
constexpr const char* kSummary =
    "Solves a formula in cubes on many cores or machines, and has the answer verified.\n"
    "Running it again does only what is missing. Words after -- go to parallel or sbatch.";
constexpr const char* kExamples = R"(Examples:
  xnf-cluster formula.xnf job
  xnf-cluster --check merged --verified formula.xnf job
  xnf-cluster --check pieces --cubes 1024 formula.xnf job -- --sshloginfile hosts
  xnf-cluster --scheduler slurm --cubes 1024 formula.xnf job -- --partition batch --time 2:00:00

The proof is left in FOLDER/proof.trace or FOLDER/records, or the model in FOLDER/answer.txt.
Exit code: 10 satisfiable, 20 unsatisfiable and 30 an optimum, all verified; 0 unknown;
1 an error.)";

void AddCount(CommandLine& line, const std::string& name, uint64_t largest, uint64_t* target,
              const std::string& help) {
  const auto store = [largest, target](const std::string& value) {
    return absl::SimpleAtoi(value, target) && *target >= 1 && *target <= largest;
  };
  line.AddCallback(name, "N", Concat("a positive number up to ", largest), store, help);
}

void Declare(CommandLine& line, Arguments& arguments) {
  constexpr uint64_t kAnyCount = 999'999'999;
  line.AddOption("FORMULA", "FILE", &arguments.formula,
                 "XNF, CNF, CNF-XOR, KNF, WCNF or polynomials; - is standard input");
  line.AddOption("FOLDER", "DIR", &arguments.folder, "Where all state is kept");
  line.AddChoice("--scheduler", {"parallel", "slurm"}, &arguments.scheduler,
                 "GNU Parallel (default), or a job array of Slurm");
  AddCount(line, "--cubes", solver::kMaxParts, &arguments.cubes,
           "Split the formula into at most N cubes (default 64)");
  line.AddOption("--time-limit", "SECONDS", &arguments.job.time_limit, "For each cube");
  line.AddOption("--conflict-limit", "N", &arguments.job.conflict_limit, "For each cube");
  AddCount(line, "--refine", solver::kMaxParts, &arguments.refine,
           "Split a cube that timed out into at most N (default 8; 1 tries it again)");
  AddCount(line, "--rounds", kAnyCount, &arguments.rounds,
           "Give up after N rounds of solving and refining (default 8)");
  AddCount(line, "--batch", solver::kMaxListedCubes, &arguments.batch,
           "Cubes for each process (default: by the number of job slots or tasks)");
  AddCount(line, "--max-tasks", kAnyCount, &arguments.max_tasks,
           "Slurm: tasks in an array (default: what the site allows, up to 1000)");
  line.AddOption("--latency-wait", "SECONDS", &arguments.latency_wait,
                 "How long a finished job's files may take to show (default 60)");
  line.AddOption("--solver-option", "FLAG", &arguments.solver_options,
                 "An option of the solver, such as --seed=7; may be repeated");
  line.AddChoice("--spelling", SpellingChoices(), &arguments.spelling, kSpellingHelp);
  line.AddFlag("--extended", &arguments.extended, solver::kExtendedFolderHelp);
  line.AddFlag("--transfer", &arguments.transfer,
               "GNU Parallel: copy the files, for hosts that do not share FOLDER");
  line.AddFlag("-n,--no-model", &arguments.no_model, "Print no v lines");
  line.AddFlag("--keep-pieces", &arguments.job.keep_pieces,
               "Store the pieces even when they are checked where they are solved");
}

// A bad one is refused here, and not once by every job.
bool ReadSolverOptions(Arguments& arguments) {
  CommandLine line("xnf-cubes solve", "", "");
  const solver::OptionFlags flags(line);
  std::vector<const char*> words = {kProgram};
  for (const std::string& word : arguments.solver_options) words.push_back(word.c_str());
  const Verbosity verbosity = CurrentVerbosity();
  if (line.Parse(static_cast<int>(words.size()), words.data(), kErrorExitCode)) return false;
  SetVerbosity(verbosity);
  const absl::StatusOr<solver::Options> options = flags.ToOptions();
  if (options.ok()) {
    arguments.job.options = *options;
  } else {
    LogError("{}: {}", kProgram, MessageOf(options.status()));
  }
  return options.ok();
}

absl::Status Complete(Arguments& arguments, const solver::CheckingFlags& checking) {
  if (arguments.folder.empty()) {
    return MalformedError(kProgram, "give a FORMULA and a FOLDER; see --help");
  }
  if (arguments.transfer && arguments.scheduler == "slurm") {
    return MalformedError(
        kProgram, "--transfer is for --scheduler parallel; Slurm's nodes must share FOLDER");
  }
  if (arguments.max_tasks != 0 && arguments.scheduler != "slurm") {
    return MalformedError(kProgram, "--max-tasks is for --scheduler slurm; parallel has --jobs");
  }
  arguments.verified = checking.verified();
  if (!checking.verifies_merged_trace()) {
    XNF_ASSIGN_OR_RETURN(arguments.job.checking, checking.ToChecking(kProgram));
  }
  std::string& folder = arguments.folder;
  folder = std::filesystem::absolute(folder).lexically_normal();
  if (folder.size() > 1 && folder.ends_with('/')) folder.pop_back();
  const std::vector<std::string> outputs = {folder + "/proof.trace", folder + "/proof.lrup",
                                            folder + "/answer.txt", arguments.stats_json};
  return CheckDistinctFiles({arguments.formula, folder + "/formula.xnf", folder + "/manifest.xnf"},
                            outputs);
}

}  // namespace

std::variant<Arguments, int> ParseArguments(int argc, char** argv) {
  const std::span<char*> words(argv, static_cast<size_t>(argc));
  const auto dashes = std::ranges::find(words, std::string_view("--"));
  Arguments arguments;
  if (dashes != words.end()) arguments.scheduler_options.assign(dashes + 1, words.end());
  CommandLine line(kProgram, kSummary, kExamples);
  Declare(line, arguments);
  const solver::CheckingFlags checking(line);
  const int own_count = static_cast<int>(dashes - words.begin());
  if (const std::optional<int> exit_code = line.Parse(own_count, argv, kErrorExitCode)) {
    return *exit_code;
  }
  arguments.stats_json = line.stats_json_path();
  if (const absl::Status status = Complete(arguments, checking); !status.ok()) {
    LogError(MessageOf(status));
    return kErrorExitCode;
  }
  if (!ReadSolverOptions(arguments)) return kErrorExitCode;
  return arguments;
}

std::vector<std::string> JobOptions(const Arguments& arguments) {
  const solver::JobSettings& job = arguments.job;
  std::vector<std::string> words;
  if (CurrentVerbosity() == Verbosity::kQuiet) words.emplace_back("-q");
  if (job.time_limit > 0) words.push_back(fmt::format("--time-limit={}", job.time_limit));
  if (job.conflict_limit != solver::JobSettings().conflict_limit) {
    words.push_back(Concat("--conflict-limit=", job.conflict_limit));
  }
  if (job.checking == solver::Checking::kPieces) words.emplace_back("--check=pieces");
  if (job.checking == solver::Checking::kVerified) words.emplace_back("--verified");
  if (job.keep_pieces) words.emplace_back("--keep-pieces");
  words.insert(words.end(), arguments.solver_options.begin(), arguments.solver_options.end());
  return words;
}

}  // namespace xnfkit::cluster
