// What xnf-solve says about a run: statistics and JSON.
#pragma once

#include <cstdint>
#include <optional>

#include "common/json.h"
#include "formats/model.h"
#include "solver/driver/solver.h"

namespace xnfkit::solver {

struct RunSummary {
  Verdict verdict = Verdict::kUnknown;
  Statistics statistics;
  // 0 with several threads.
  Ticks ticks = 0;
  uint64_t variables = 0;
  uint64_t clauses = 0;
  uint64_t proof_bytes = 0;
  // When models are enumerated: how many were found, and whether there are no others.
  std::optional<uint64_t> solutions;
  bool all_solutions = false;
  // For WCNF.
  std::optional<Costs> costs;

  bool is_optimum() const { return costs && costs->is_optimal(); }
};

void LogStatistics(const RunSummary& summary);
Json ToJson(const RunSummary& summary);

}  // namespace xnfkit::solver
