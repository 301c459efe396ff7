#include "solver/cli/report.h"

#include <algorithm>
#include <string>

#include "common/log.h"
#include "common/resources.h"

namespace xnfkit::solver {
namespace {

double Ratio(uint64_t part, uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

// Scripts such as CLAASP's find these figures by the labels and units of CryptoMiniSat, Kissat and
// CaDiCaL, in that order.
void LogResourcesAsPeers(double seconds) {
  LogInfo("{:32} {:14.2f} seconds", "Total time (this thread)", seconds);
  LogInfo("{:32} {:14.2f} seconds", "process-time", CpuSeconds());
  LogInfo("{:32} {:14.2f} seconds", "real time", seconds);
  LogInfo("{:32} {:14} kB", "Max Memory (rss)", PeakMemoryBytes() / 1024);
  LogInfo("{:32} {:14} bytes", "maximum-resident-set-size", PeakMemoryBytes());
  LogInfo("{:32} {:14.2f} MB", "size of process", PeakMegabytes());
}

}  // namespace

void LogStatistics(const RunSummary& summary) {
  const double seconds = WallSeconds();
  const bool verbose = CurrentVerbosity() == Verbosity::kVerbose;
  summary.statistics.ForEach([&](std::string_view name, uint64_t value) {
    const bool is_main = name == "conflicts" || name == "decisions" || name == "propagations";
    if (!is_main && (!verbose || value == 0)) return;
    LogInfo("{:32} {:14} {:14.0f} a second", name, value, static_cast<double>(value) / seconds);
  });
  if (summary.ticks > 0) {
    constexpr double kNanoseconds = 1e9;
    LogVerbose("{:32} {:14} {:14.2f} ns each", "ticks", summary.ticks,
               CpuSeconds() * kNanoseconds / static_cast<double>(summary.ticks));
  }
  if (summary.proof_bytes > 0) {
    LogInfo("{:32} {:14} {:14.1f} a lemma", "proof bytes", summary.proof_bytes,
            Ratio(summary.proof_bytes, summary.statistics.lemmas));
  }
  LogResourcesAsPeers(seconds);
  if (summary.solutions) {
    LogInfo("{} solutions, {}", *summary.solutions,
            summary.all_solutions ? "and there are no others" : "and there may be others");
  }
  if (summary.costs && summary.costs->upper && !summary.is_optimum())
    LogInfo("the least cost is between {} and {}", summary.costs->lower, *summary.costs->upper);
  LogInfo("{:.2f} s, {:.2f} s of CPU, {:.1f} MB", seconds, CpuSeconds(), PeakMegabytes());
}

Json ToJson(const RunSummary& summary) {
  const Statistics& statistics = summary.statistics;
  Json json = Json::Object();
  json.Set("verdict",
           (summary.is_optimum() ? kOptimumLine : VerdictLine(summary.verdict)).substr(2))
      .Set("variables", summary.variables)
      .Set("clauses", summary.clauses)
      .Set("conflicts", statistics.conflicts)
      .Set("decisions", statistics.decisions)
      .Set("propagations", statistics.propagations)
      .Set("lemmas", statistics.lemmas)
      .Set("proof_bytes", summary.proof_bytes)
      .Set("seconds", WallSeconds())
      .Set("cpu_seconds", CpuSeconds())
      .Set("peak_memory_bytes", PeakMemoryBytes());
  if (summary.solutions)
    json.Set("solutions", *summary.solutions).Set("all_solutions", summary.all_solutions);
  if (summary.costs && summary.costs->upper)
    json.Set("lower_bound", summary.costs->lower).Set("upper_bound", *summary.costs->upper);
  return json;
}

}  // namespace xnfkit::solver
