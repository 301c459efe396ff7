// Checks the pieces of a split formula one by one, and later that their records add up.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "checker/check/check.h"

namespace xnfkit::check {

struct CubeOptions {
  // The folder of records.
  std::string records;
  // The first and last numbers of runs of cubes; empty for all.
  std::vector<std::pair<uint64_t, uint64_t>> only = {};
  // Only the word of xnf-verify makes a record.
  bool verified = false;
};

// Clause I of `manifest` is the negation of cube I. Writes a record for each cube that the proof
// refutes, even if it goes wrong later. Verified if it refutes all that are asked for.
absl::StatusOr<Report> CheckCubes(Input& formula, Input& proof, Input& manifest,
                                  const CubeOptions& cubes, Options options,
                                  Statistics& statistics);

// Verified if each cube has a record for this formula, and the cubes cover all assignments.
absl::StatusOr<Report> CheckRecords(Input& formula, Input& manifest, const CubeOptions& cubes,
                                    Options options, Statistics& statistics);

}  // namespace xnfkit::check
