#include "solver/listing/directions.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/echelon.h"

namespace xnfkit::solver {
namespace {

// No list gets through a coset of more dimensions. Further ones are left to the search.
constexpr size_t kMaxLooseVariables = 48;

// By variable: whether it is free and a clause or an assumption may depend on it.
std::vector<bool> FindConstrained(const ProblemModel& problem,
                                  std::span<const Lineral> assumptions) {
  std::vector<bool> seen(size_t{problem.variable_count()} + 1);
  std::vector<bool> constrained(seen.size());
  const auto mark = [&](LineralView lineral) {
    for (const Variable variable : lineral.variables) {
      if (seen[variable]) continue;
      seen[variable] = true;
      for (const Variable free : problem.Reduce({{&variable, 1}}).variables)
        constrained[free] = true;
    }
  };
  problem.ForEachClause([&](ClauseId /*id*/, ClauseView clause) {
    for (const LineralView lineral : clause) mark(lineral);
  });
  for (const Lineral& assumption : assumptions) mark(assumption);
  return constrained;
}

// Gauss-Jordan elimination on the parts of the projected variables that are not constrained.
class LooseSystem {
 public:
  explicit LooseSystem(std::vector<bool> constrained) : constrained_(std::move(constrained)) {}

  // Makes the variable a coordinate, or else gives its invariant sum with coordinates.
  std::optional<Lineral> Add(Variable projected, LineralView reduced) {
    BitRow row = RowOf(reduced);
    const size_t own = kMaxLooseVariables + coordinates_.size();
    row.Set(own);
    if (rows_.Insert(row)) {
      coordinates_.push_back(projected);
      return std::nullopt;
    }
    Lineral invariant{.variables = {projected}};
    for (size_t bit = row.NextBit(); bit < own; bit = row.NextBit(bit + 1))
      invariant.variables.push_back(coordinates_[bit - kMaxLooseVariables]);
    std::ranges::sort(invariant.variables);
    return invariant;
  }

  std::vector<Direction> Directions(const ProblemModel& problem) {
    rows_.MakeReduced();
    Assignment origin(constrained_.size());
    problem.CompleteModel(origin);
    std::vector<Direction> directions;
    for (size_t index = 0; index < coordinates_.size(); ++index) {
      Assignment point = origin;
      for (size_t row = 0; row < rows_.rank(); ++row)
        point[loose_[rows_.PivotOf(row)]] = rows_.rows()[row][kMaxLooseVariables + index];
      problem.CompleteModel(point);
      Direction& direction = directions.emplace_back(Direction{coordinates_[index], {}});
      for (Variable variable = 1; variable < origin.size(); ++variable) {
        if (point[variable] != origin[variable]) direction.flipped.push_back(variable);
      }
    }
    return directions;
  }

 private:
  // A row has the loose variables of a sum of coordinates, and then those coordinates.
  BitRow RowOf(LineralView reduced) {
    BitRow row(2 * kMaxLooseVariables + 1);
    for (const Variable variable : reduced.variables) {
      if (constrained_[variable]) continue;
      if (loose_.size() < kMaxLooseVariables && bits_.try_emplace(variable, loose_.size()).second)
        loose_.push_back(variable);
      if (const auto bit = bits_.find(variable); bit != bits_.end()) row.Set(bit->second);
    }
    return row;
  }

  std::vector<bool> constrained_;
  std::vector<Variable> loose_;
  FlatHashMap<Variable, size_t> bits_;
  std::vector<Variable> coordinates_;
  Echelon<BitRow> rows_{kMaxLooseVariables};
};

}  // namespace

ListStructure FindListStructure(const ProblemModel& problem, std::span<const Variable> projection,
                                std::span<const Lineral> assumptions, bool finds_directions) {
  std::vector<bool> is_projected(size_t{problem.variable_count()} + 1);
  for (const Variable variable : projection) is_projected[variable] = true;
  LooseSystem system(finds_directions ? FindConstrained(problem, assumptions)
                                      : std::vector<bool>(is_projected.size(), true));
  ListStructure structure;
  for (const Variable variable : projection) {
    const Lineral reduced = problem.Reduce({{&variable, 1}});
    const bool follows_from_others =
        !problem.IsFree(variable) &&
        std::ranges::all_of(reduced.variables, [&](Variable free) { return is_projected[free]; });
    if (follows_from_others) continue;
    if (std::optional<Lineral> invariant = system.Add(variable, reduced))
      structure.invariants.push_back(*std::move(invariant));
  }
  structure.directions = system.Directions(problem);
  return structure;
}

}  // namespace xnfkit::solver
