// fuzz-incremental: random use of the library in this process, against brute force.
#include <cstddef>
#include <string>

#include "absl/strings/str_cat.h"
#include "common/command_line.h"
#include "common/json.h"
#include "common/resources.h"
#include "common/temporary.h"
#include "fuzz/commands.h"
#include "fuzz/incremental/performer.h"
#include "fuzz/incremental/session.h"

namespace xnfkit::fuzz {
namespace {

// Drops calls, and linerals of calls, for as long as the complaint stays the same.
Session ShrinkSession(Session best, const std::string& complaint, const std::string& folder) {
  const auto keep_if_failing = [&](const Session& candidate) {
    const bool fails = Perform(candidate, folder) == complaint;
    if (fails) best = candidate;
    return fails;
  };
  for (bool progress = true; std::exchange(progress, false);) {
    for (size_t call = best.calls.size(); call-- > 0;) {
      Session without_call = best;
      without_call.calls.erase(without_call.calls.begin() + static_cast<ptrdiff_t>(call));
      if (keep_if_failing(without_call)) {
        progress = true;
        continue;
      }
      for (size_t lineral = best.calls[call].linerals.size(); lineral-- > 0;) {
        Session shorter = best;
        std::vector<Lineral>& linerals = shorter.calls[call].linerals;
        linerals.erase(linerals.begin() + static_cast<ptrdiff_t>(lineral));
        if (std::vector<Weight>& weights = shorter.calls[call].weights; !weights.empty()) {
          weights.erase(weights.begin() + static_cast<ptrdiff_t>(lineral));
        }
        progress = keep_if_failing(shorter) || progress;
      }
    }
  }
  return best;
}

bool Passes(uint64_t seed, const std::string& folder, bool verbose) {
  Random random(seed);
  const Session session = DrawSession(random);
  if (verbose) PrintResult(absl::StrCat("// --seed ", seed, "\n", ProgramOf(session)));
  const std::optional<std::string> complaint = Perform(session, folder);
  if (!complaint) return true;
  PrintResult(absl::StrCat("// --seed ", seed, " --runs 1: ", *complaint));
  PrintResult(ProgramOf(ShrinkSession(session, *complaint, folder)));
  return false;
}

int Main(int argc, const char* const* argv) {
  uint64_t first_seed = 1;
  uint64_t runs = 1000;
  double time_limit = 0;
  CommandLine command_line("fuzz-incremental",
                           "Tests incremental use of the library against brute force and the "
                           "checker, and prints a failing sequence of "
                           "calls, shrunk. After a crash, -v shows the calls.",
                           "  fuzz-incremental --seed 5000 --runs 100000");
  command_line.AddOption("--seed", "N", &first_seed, "Seed of the first run; the next has N + 1");
  command_line.AddOption("--runs", "N", &runs, "Sequences of calls to try (default 1000)");
  command_line.AddOption("--time-limit", "SECONDS", &time_limit, "Start no run after this time");
  if (const auto exit_code = command_line.Parse(argc, argv, kExitError)) return *exit_code;
  const auto folder = TemporaryFolder::Create();
  if (!folder.ok()) return Fail(folder.status());

  // The library logs along with the program that it is linked into.
  const Verbosity verbosity = CurrentVerbosity();
  SetVerbosity(Verbosity::kQuiet);
  uint64_t passed = 0;
  bool clean = true;
  while (clean && passed < runs && (time_limit == 0 || WallSeconds() < time_limit)) {
    clean = Passes(first_seed + passed, (*folder)->path(), verbosity == Verbosity::kVerbose);
    if (clean) ++passed;
  }
  SetVerbosity(verbosity);
  LogInfo("{} runs passed", passed);
  if (const std::string& path = command_line.stats_json_path(); !path.empty()) {
    const absl::Status written = Json::Object().Set("passed", passed).WriteFile(path);
    if (!written.ok()) return Fail(written);
  }
  return clean ? kExitClean : kExitFound;
}

}  // namespace
}  // namespace xnfkit::fuzz

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::fuzz::kExitError,
                            [&] { return xnfkit::fuzz::Main(argc, argv); });
}
