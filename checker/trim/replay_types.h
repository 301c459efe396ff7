// What the replay of a step tells its callers.
//
// The facts of a step are numbered as they arise: the lemma's independent rows, then one for each
// hint that propagates, which says that the first open row of that hint is false.
#pragma once

#include <cstdint>
#include <span>

#include "checker/trim/rows.h"

namespace xnfkit::trim {

enum class HintEffect { kSatisfied, kUnit, kConflict, kOpen };

// Blocks of rising index, with a bit for each fact where a row has one for each column.
using FactSet = std::span<const Block>;

template <typename Visit>
void ForEachFact(FactSet facts, Visit visit) {
  ForEachColumn(facts, [&](Column bit) { visit(Raw(bit)); });
}

// A row that is closed is the sum of `facts`. An open one is that plus the hint's first open row.
struct RowReason {
  FactSet facts;
  bool open = false;
};

}  // namespace xnfkit::trim
