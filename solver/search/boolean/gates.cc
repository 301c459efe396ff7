#include "solver/search/boolean/gates.h"

#include <algorithm>

namespace xnfkit::solver::boolean {

// The rarer side comes first, and gives the seeds.
std::array<size_t, 2> GateFinder::MoveGateToFront(Atom pivot, ClauseSides& sides) {
  constexpr size_t kMaxSeeds = 8;
  const size_t rare = sides[0].size() <= sides[1].size() ? 0 : 1;
  clauses_.clear();
  for (const size_t side : {rare, 1 - rare}) {
    for (const ConstraintRef ref : sides[side]) clauses_.push_back(database_.arena[ref].literals());
  }
  for (size_t seed = 0; seed < std::min(sides[rare].size(), kMaxSeeds); ++seed) {
    if (!window_.Grow(pivot, clauses_, seed)) continue;
    window_.DropNeedlessMembers();
    is_in_gate_.assign(clauses_.size(), false);
    for (const Window::Member& member : window_.members()) is_in_gate_[member.clause] = true;
    std::array<size_t, 2> counts = {};
    size_t place = 0;
    for (const size_t side : {rare, 1 - rare}) {
      for (ConstraintRef& ref : sides[side]) {
        if (is_in_gate_[place++]) std::swap(ref, sides[side][counts[side]++]);
      }
    }
    return counts;
  }
  return {sides[0].size(), sides[1].size()};
}

}  // namespace xnfkit::solver::boolean
