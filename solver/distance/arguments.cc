#include "solver/distance/arguments.h"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "common/command_line.h"
#include "common/log.h"
#include "common/output.h"
#include "common/staged_file.h"

namespace xnfkit::distance {
namespace {

constexpr char kSummary[] =
    "Finds the distance of a code or a circuit, and has a checker confirm it.\n"
    "Reads MatrixMarket, rows of 0 and 1 or of Paulis, alist, JSON and detector error models.";

constexpr char kExamples[] = R"(Examples:
  xnf-distance HX.mtx HZ.mtx                      a CSS code
  xnf-distance H.alist                            a classical code
  xnf-distance H.mtx --observables L.mtx          checks and observables
  xnf-distance S.mtx --symplectic                 a stabiliser code, as (SX | SZ)
  xnf-distance memory.dem                         a circuit
  xnf-distance code.json --certificate proofs --time-limit 600
                                                  keep the evidence; run it again to go on
  xnf-distance code.json --check proofs           check that evidence, with no solver
  xnf-distance code.json --certificate proofs --cluster -- --cubes 256 -- --jobs 16

Exit code: 30 the distance, 10 bounds on it, both confirmed; 1 an error.
With --check: 0 verified; 1 not verified, or an error.)";

void Declare(CommandLine& line, Arguments& arguments) {
  line.AddOption("--certificate", "DIR", &arguments.certificate,
                 "Keep the certificate there, and go on from the one that is there");
  line.AddFlag("--no-proof", &arguments.no_proof,
               "Keep the witness and the progress in DIR, but no new proof");
  line.AddOption("--check", "DIR", &arguments.check,
                 "Check the certificate in DIR against the files, and run no solver");
  line.AddFlag("--verified", &arguments.verified, "Take the verdict from xnf-verify");
  line.AddOption("--time-limit", "SECONDS", &arguments.time_limit,
                 "Stop after this long, with the bounds so far");
  line.AddOption("--threads", "N", &arguments.threads, "Threads of the solver [1]");
  line.AddFlag("--cluster", &arguments.cluster,
               "Hand long searches to xnf-cluster, which gets the words after --");
  line.AddOption("--seed", "N", &arguments.seed, "For the solver and the search for a witness");
}

bool IsIn(const std::string& output, const std::string& folder) {
  if (output.empty() || output == "-") return false;
  const std::filesystem::path file = ResolveLinks(output);
  return file == ResolveLinks(std::filesystem::path(folder) / file.filename());
}

absl::Status Validate(const CommandLine& line, const Arguments& arguments) {
  const auto refuse = [](std::string_view cause) { return MalformedError(kProgram, cause); };
  if (arguments.code.files.empty()) return refuse("give the file of a code, or two; see --help");
  for (const auto& [flag, folder] :
       {std::pair("--certificate", arguments.certificate), std::pair("--check", arguments.check)}) {
    if (line.WasGiven(flag) && folder.empty())
      return refuse(fmt::format("{} needs a folder", flag));
  }
  if (!arguments.check.empty()) {
    for (const char* flag : {"--certificate", "--no-proof", "--cluster", "--time-limit"}) {
      if (line.WasGiven(flag)) return refuse(fmt::format("{} does not go with --check", flag));
    }
  }
  if (arguments.threads == 0) return refuse("--threads must be at least 1");
  if (arguments.cluster && arguments.certificate.empty()) {
    return refuse("--cluster needs --certificate DIR, where it keeps its jobs");
  }
  if (!arguments.cluster && !arguments.cluster_options.empty()) {
    return refuse("the words after -- are for --cluster");
  }
  const std::string& folder = arguments.check.empty() ? arguments.certificate : arguments.check;
  if (!folder.empty() && IsIn(arguments.stats_json, folder)) {
    return refuse("--stats-json could replace a file of the certificate; write it elsewhere");
  }
  std::vector<std::string> inputs = arguments.code.files;
  inputs.push_back(arguments.code.observables);
  if (std::ranges::count(inputs, "-") > 1) return refuse("only one file can be standard input");
  return CheckDistinctFiles(inputs, {arguments.stats_json});
}

}  // namespace

std::variant<Arguments, int> ParseArguments(int argc, char** argv) {
  const std::span<char*> words(argv, static_cast<size_t>(argc));
  const auto dashes = std::ranges::find(words, std::string_view("--"));
  Arguments arguments;
  if (dashes != words.end()) arguments.cluster_options.assign(dashes + 1, words.end());
  CommandLine line(kProgram, kSummary, kExamples);
  std::string first;
  std::string second;
  line.AddOption("FILE", "", &first, "A code, a circuit, its checks H, or HX; - is standard input");
  line.AddOption("HZ", "", &second, "The Z checks of a CSS code");
  AddCodeFlags(line, arguments.code);
  Declare(line, arguments);
  const int own_count = static_cast<int>(dashes - words.begin());
  if (const std::optional<int> exit_code = line.Parse(own_count, argv, kErrorExitCode)) {
    return *exit_code;
  }
  if (line.WasGiven("FILE")) arguments.code.files.push_back(first);
  if (line.WasGiven("HZ")) arguments.code.files.push_back(second);
  arguments.stats_json = line.stats_json_path();
  if (const absl::Status status = Validate(line, arguments); !status.ok()) {
    LogError(MessageOf(status));
    return kErrorExitCode;
  }
  return arguments;
}

}  // namespace xnfkit::distance
