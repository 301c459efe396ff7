// Finds a unary counter among the clauses as they were written, and proves its bound.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/problem/count.h"
#include "solver/problem/problem_model.h"
#include "solver/simplify/counters/short_clauses.h"

namespace xnfkit::solver {

// A tree whose leaves are the terms. In inner variables.
struct UserCounter {
  // How `left` true terms under the one child, and the rest under the other, imply an output: by a
  // clause, which may read a copy of either term. An id is 0 where nothing is needed.
  struct Rule {
    ClauseId left_copy = 0;
    ClauseId clause = 0;
    ClauseId right_copy = 0;
  };
  // What the clauses make true if some number of the node's terms are.
  struct Level {
    enum class Kind : uint8_t { kNothing, kOutput, kFalse };

    Kind kind = Kind::kNothing;
    Lineral output = {};
    // By the number under the left child, from the least that is possible.
    std::vector<Rule> rules = {};
  };
  struct Node {
    size_t terms = 1;
    // For an inner node. They come before it.
    size_t left = 0;
    size_t right = 0;
    // From one true term on, and up to the first that is false.
    std::vector<Level> levels = {};

    bool overflows() const { return levels.back().kind == Level::Kind::kFalse; }
  };

  size_t term_count() const { return nodes.back().terms; }
  size_t most() const { return nodes.back().levels.size() - 1; }

  // The last is the root, and overflows.
  std::vector<Node> nodes;
};

// The largest. Nothing if the interruption ends the search.
std::optional<UserCounter> FindUserCounter(const ProblemModel& problem, const ShortClauses& clauses,
                                           Interruption& interruption);

// Defines the true count at each node, and shows by induction that it implies the user's outputs.
CountLimit ProveUserCounter(Context& context, const UserCounter& counter);

}  // namespace xnfkit::solver
