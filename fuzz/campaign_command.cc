// xnf-fuzz without a subcommand.
#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/utf8.h"
#include "fuzz/commands.h"
#include "fuzz/driver/campaign.h"
#include "fuzz/generators/families.h"
#include "fuzz/setup_flags.h"

namespace xnfkit::fuzz {
namespace {

constexpr uint64_t kDefaultRuns = 1000;
constexpr uint64_t kMaxJobs = 1024;

constexpr const char* kSummary =
    "Tests solvers on random formulas, and shrinks a formula on which one fails.\n"
    "Other commands: xnf-fuzz generate FAMILY, xnf-fuzz shrink FILE, xnf-fuzz replay FILE...\n"
    "Exit code: 0 nothing found, 1 a finding, 2 usage or I/O error.";
constexpr const char* kExamples =
    "  xnf-fuzz --runs 5000 --jobs 4\n"
    "  xnf-fuzz --solver xnf-solve --solver cryptominisat --time-limit 60\n"
    "  xnf-fuzz --solver './my-solver --lrat {cnf} {proof}' --out findings";

void AddFlags(CommandLine& command_line, CampaignSettings& settings, std::string& shard) {
  command_line.AddOption("--seed", "N", &settings.seed, "Chooses the campaign (default 1)");
  command_line.AddOption(
      "--runs", "N", &settings.runs,
      "Formulas to try (0 is no limit; default 1000 unless there is a time limit)");
  command_line.AddOption("--time-limit", "SECONDS", &settings.time_limit,
                         "Start no formula after this time");
  command_line.AddOption("--jobs", "N", &settings.jobs, "Formulas to try at once (default 1)");
  command_line.AddOption("--shard", "I/N", &shard, "Try only part I, from 1 to N, of the runs");
  command_line.AddOption("--max-findings", "N", &settings.max_findings,
                         "Stop after so many findings (default 1; 0 is no limit)");
  command_line.AddOption("--size", "N", &settings.draw.size,
                         "Size of the largest formulas, from 0 to 100 (default 70)");
  command_line.AddOption("--max-variables", "N", &settings.draw.max_variables,
                         "Draw only formulas with at most so many variables");
  command_line.AddOption("--family", "NAME", &settings.draw.families,
                         "Draw only from this family; may be repeated");
  command_line.AddOption("--translate-every", "N", &settings.translate_every,
                         "Trim and translate one proof in N (default 1; 0 is none)");
  AddCaseFlags(command_line, settings.cases);
}

absl::Status Complete(const std::string& shard, CampaignSettings& settings) {
  const std::vector<std::string> parts = absl::StrSplit(shard, '/');
  uint32_t part = 0;
  uint32_t count = 0;
  if (parts.size() != 2 || !absl::SimpleAtoi(parts[0], &part) ||
      !absl::SimpleAtoi(parts[1], &count) || part < 1 || part > count) {
    return absl::InvalidArgumentError("--shard takes I/N with I from 1 to N, not '" +
                                      Printable(shard) + "'");
  }
  settings.shard = part - 1;
  settings.shard_count = count;
  if (settings.jobs < 1 || settings.jobs > kMaxJobs) {
    return absl::InvalidArgumentError(fmt::format("--jobs must be from 1 to {}", kMaxJobs));
  }
  if (settings.draw.size > kMaxSize) {
    return absl::InvalidArgumentError(fmt::format("--size must be from 0 to {}", kMaxSize));
  }
  for (const std::string& family : settings.draw.families) {
    const absl::Status known = FindFamily(family).status();
    if (family != kSystemFamily && !known.ok()) {
      return absl::InvalidArgumentError(absl::StrCat(known.message(), " ", kSystemFamily));
    }
  }
  return absl::OkStatus();
}

void LogSummary(const Setup& setup, const CampaignReport& report) {
  for (size_t solver = 0; solver < setup.solvers.size(); ++solver) {
    const Tally& tally = report.tallies[solver];
    const std::string name = Printable(setup.solvers[solver].text());
    LogInfo(
        "{}: {} satisfiable, {} unsatisfiable, {} unknown, {} lists of models; {} models and {} "
        "proofs checked, {}{} proofs translated",
        name, tally.satisfiable, tally.unsatisfiable, tally.unknown, tally.enumerations,
        tally.models_checked, tally.proofs_checked,
        tally.formally_verified == 0
            ? ""
            : fmt::format("{} of them by xnf-verify too, ", tally.formally_verified),
        tally.proofs_translated);
    if (tally.unknown != 0 && tally.unknown == report.runs) {
      LogWarning("{} never gave an answer that could be tested", name);
    }
  }
  LogInfo("{} runs in {:.1f} s, {} findings{}", report.runs, WallSeconds(), report.findings.size(),
          StopRequested() ? " (interrupted)" : "");
}

Json JsonSummary(const Setup& setup, uint64_t seed, const CampaignReport& report) {
  Json solvers = Json::Array();
  for (size_t solver = 0; solver < setup.solvers.size(); ++solver) {
    const Tally& tally = report.tallies[solver];
    solvers.Append(Json::Object()
                       .Set("command", setup.solvers[solver].text())
                       .Set("satisfiable", tally.satisfiable)
                       .Set("unsatisfiable", tally.unsatisfiable)
                       .Set("unknown", tally.unknown)
                       .Set("optima", tally.optima)
                       .Set("enumerations", tally.enumerations)
                       .Set("models_checked", tally.models_checked)
                       .Set("proofs_checked", tally.proofs_checked)
                       .Set("proofs_translated", tally.proofs_translated)
                       .Set("encodings_mutated", tally.encodings_mutated)
                       .Set("formally_verified", tally.formally_verified)
                       .Set("slow", tally.slow));
  }
  Json families = Json::Object();
  for (const auto& [family, runs] : report.runs_by_family) families.Set(family, runs);
  return FindingsSummary(report.runs, report.findings)
      .Set("seed", seed)
      .Set("solvers", std::move(solvers))
      .Set("families", std::move(families));
}

}  // namespace

int CampaignCommand(int argc, const char* const* argv) {
  CommandLine command_line("xnf-fuzz", kSummary, kExamples);
  SetupFlags setup_flags(command_line);
  CampaignSettings settings;
  std::string shard = "1/1";
  AddFlags(command_line, settings, shard);
  if (const auto exit_code = command_line.Parse(argc, argv, kExitError)) return *exit_code;
  if (!command_line.WasGiven("--runs") && settings.time_limit == 0) settings.runs = kDefaultRuns;
  if (const absl::Status status = Complete(shard, settings); !status.ok()) return Fail(status);
  StopOnSignals();
  const absl::StatusOr<Setup> setup = setup_flags.Resolve();
  if (!setup.ok()) return Fail(setup.status());

  settings.draw.for_clausal_solvers = std::ranges::any_of(
      setup->solvers, [](const auto& solver) { return solver.encoding() != Encoding::kXnf; });
  settings.draw.with_systems = std::ranges::all_of(setup->solvers, &SolverUnderTest::reads_systems);
  settings.draw.with_weights = std::ranges::all_of(setup->solvers, &SolverUnderTest::reads_weights);
  for (const std::string& family : settings.draw.families) {
    if (HasWeights(family) && settings.draw.for_clausal_solvers) {
      return Fail(absl::InvalidArgumentError(
          "the family " + family + " has bounds or weights, which no encoding can express"));
    }
  }
  CampaignReport report = RunCampaign(*setup, settings);
  LogSummary(*setup, report);
  if (const std::string& path = command_line.stats_json_path(); !path.empty()) {
    report.status.Update(JsonSummary(*setup, settings.seed, report).WriteFile(path));
  }
  if (!report.status.ok()) return Fail(report.status);
  return report.findings.empty() ? kExitClean : kExitFound;
}

}  // namespace xnfkit::fuzz
