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

// So many nodes or ticks are beyond any run, and far from overflow.
inline constexpr double kEndless = 1e30;

// The parities and sums, each solved for one atom, which is its last literal.
struct SolvedRows {
  std::vector<Atom> information;
  std::vector<Row> parities;
  std::vector<Row> sums;
  // Those that have only given atoms.
  std::vector<Row> leftovers;
};

// Solved rows are dense, however sparse they were.
bool AreFewEnoughToSolve(const Rows& rows, size_t parities);
Ticks PriceOfSolving(size_t atoms, size_t parities);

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
  // The tree's nodes that are not leaves, and the ticks that they are expected to cost.
  double nodes = 0;
  double price = 0;
};

// The cheapest that it finds. The count's weights are equal. Nothing if it is interrupted.
std::optional<SetPlan> PlanSets(const Quest& quest, Interruption& interruption);

// About the least that the search can cost. It needs no plan.
double GuessPriceOfSets(size_t atoms, size_t parities, size_t most_ones);

}  // namespace xnfkit::solver::branching
