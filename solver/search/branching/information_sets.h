// An *information set* is a least set of open atoms that determines all others through the
// parities. If several of them cover each atom only a few times, a light word has few ones in one
// of them. That is Brouwer and Zimmermann's argument, with sets that may overlap.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/search/branching/tree.h"

namespace xnfkit::solver::branching {

// The parities and sums, each solved for one atom, which is its last literal.
struct SolvedRows {
  std::vector<Atom> information;
  std::vector<Row> parities;
  std::vector<Row> sums;
  // Those that have only given atoms.
  std::vector<Row> leftovers;
};

// `open` are the atoms without a value. The earlier ones are solved for if they can be. Nothing if
// that is interrupted.
std::optional<SolvedRows> SolveRows(const Rows& rows, std::span<const Atom> open,
                                    Interruption& interruption);

// If each set has more ones than its `most`, they add up to more than `cover` times the limit.
struct SetPlan {
  struct Set {
    SolvedRows rows;
    size_t most = 0;
  };
  std::vector<Set> sets;
  uint64_t cover = 0;
  // Those that are not leaves, and what searching them is expected to cost.
  double nodes = 0;
  double price = 0;
};

// The cheapest that it finds. The count's weights are equal. Nothing if it is interrupted.
std::optional<SetPlan> PlanSets(const Quest& quest, Interruption& interruption);

// About the least that planning and searching can cost, without any elimination.
double GuessPriceOfSets(size_t atoms, size_t parities, size_t most_ones);

}  // namespace xnfkit::solver::branching
