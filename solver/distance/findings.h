// What a checker has confirmed in this run, and how it is reported.
#pragma once

#include <string>
#include <vector>

#include "common/json.h"
#include "solver/distance/bounds.h"
#include "solver/distance/code_files.h"
#include "solver/distance/judge.h"

namespace xnfkit::distance {

struct Finding {
  const CodeSide* side = nullptr;
  Bounds bounds = {};
  // Of the weight of the upper bound.
  SparseRow witness = {};
};

Bounds BoundsOf(const std::vector<Finding>& findings);

// The lightest witness as a "v" line, after comments that say what it is and who confirmed it.
void PrintFindings(const std::vector<Finding>& findings, const Code& code, const Judge& judge);

// The bounds, the witness, and who confirmed them.
Json ToJson(const Finding& finding, const Judge& judge);
// What the record and the statistics begin with.
Json HeadingJson(const CodeFiles& files);
Json StatisticsJson(const std::vector<Finding>& findings, const CodeFiles& files,
                    const Judge& judge);

}  // namespace xnfkit::distance
