// A quick test of the clauses that a word decides by itself. The lightest words of a code are often
// the ones that such a clause excludes: the zero word, or the stabilisers of a quantum code.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"
#include "solver/core/random.h"
#include "solver/core/ticks.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::decoder {

// The *tag* of an assignment is `constant` plus the tags of its true variables. Each clause has a
// mask of the tag's bits, which are all 0 if it is false. If it is true, one of them is 1; for a
// long clause, which is hashed, that fails with a chance of 2^-32.
struct Screen {
  uint64_t constant = 0;
  FlatHashMap<Variable, uint64_t> tags;
  std::vector<uint64_t> masks;
};

// Gives the equal lineral over free variables.
using Reducer = std::function<Lineral(LineralView)>;

// Of the clauses that reduce to the variables of `linerals`, the longest, as far as a tag has room.
Screen MakeScreen(const ProblemModel& problem, std::span<const Lineral> linerals,
                  const Reducer& reduce, Random& random, Ticks& ticks);

}  // namespace xnfkit::solver::decoder
