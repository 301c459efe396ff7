// Draws test cases from a seed, judges them on several threads, and keeps what fails.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "fuzz/driver/case_file.h"
#include "fuzz/generators/draw.h"

namespace xnfkit::fuzz {

// Run i depends on the seed and on i alone, so jobs and shards do not change what is tried.
struct CampaignSettings {
  uint64_t seed = 1;
  // Of all shards together. 0 is no limit, here and for `time_limit` and `max_findings`.
  uint64_t runs = 0;
  double time_limit = 0;
  uint64_t max_findings = 1;
  uint64_t jobs = 1;
  // This campaign takes the runs whose index leaves `shard` when divided by `shard_count`.
  uint64_t shard = 0;
  uint64_t shard_count = 1;
  // One run in so many goes to Depth::kTranslate; 0 is none.
  uint64_t translate_every = 1;
  DrawSettings draw;
  CaseSettings cases;
};

struct CampaignReport {
  uint64_t runs = 0;
  std::map<std::string, uint64_t> runs_by_family;
  // For each solver.
  std::vector<Tally> tallies;
  std::vector<Json> findings;
  // Why the campaign broke off, if it did. The rest of the report holds all the same.
  absl::Status status;
};

CampaignReport RunCampaign(const Setup& setup, const CampaignSettings& settings);

}  // namespace xnfkit::fuzz
