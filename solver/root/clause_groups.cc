#include "solver/root/clause_groups.h"

#include <algorithm>
#include <array>

#include "solver/root/recovery.h"

namespace xnfkit::solver {
namespace {

struct Shape {
  uint64_t hash = 0;
  // 0 if the clause is too short or too long.
  size_t least_group = 0;
};

Shape ShapeOf(ClauseView clause) {
  uint64_t hash = 0;
  size_t width = 0;
  for (LineralView lineral : clause) {
    if (++width > ClauseGroups::kMaxWidth) return {};
    hash += HashOfVariables(lineral);
  }
  if (width < 2) return {};
  return {hash, std::min<size_t>(width, 3)};
}

// Works a block at a time, so that the cache misses in a large filter overlap.
template <typename Visit>
void ForEachShape(const ClauseStore& clauses, const CountingFilter& filter, Visit visit) {
  std::array<Shape, 64> shapes;
  for (ClauseIndex first = 0; first < clauses.size(); first += shapes.size()) {
    const ClauseIndex count = std::min<ClauseIndex>(shapes.size(), clauses.size() - first);
    for (ClauseIndex offset = 0; offset < count; ++offset) {
      shapes[offset] = ShapeOf(clauses[first + offset]);
      filter.Prefetch(shapes[offset].hash);
    }
    for (ClauseIndex offset = 0; offset < count; ++offset) {
      if (shapes[offset].least_group == 0 || clauses.is_removed(first + offset)) continue;
      visit(first + offset, shapes[offset]);
    }
  }
}

}  // namespace

ClauseGroups::ClauseGroups(const ClauseStore& clauses) {
  CountingFilter filter(clauses.size());
  ForEachShape(clauses, filter, [&](ClauseIndex, const Shape& shape) { filter.Add(shape.hash); });
  ForEachShape(clauses, filter, [&](ClauseIndex index, const Shape& shape) {
    if (filter.MayReach(shape.hash, shape.least_group)) members_.emplace_back(shape.hash, index);
  });
  std::ranges::sort(members_);
  for (Group rest = members_; !rest.empty();) {
    size_t size = 1;
    while (size < rest.size() && rest[size].first == rest[0].first) ++size;
    if (size > 2 || (size == 2 && clauses[rest[0].second].CountLinerals() == 2))
      groups_.push_back(rest.first(size));
    rest = rest.subspan(size);
  }
  std::ranges::sort(groups_, {}, [](Group group) { return group[0].second; });
}

void CollectByHash(const ClauseStore& clauses,
                   FlatHashMap<uint64_t, std::vector<ClauseIndex>>& lists) {
  if (lists.empty()) return;
  for (ClauseIndex index = 0; index < clauses.size(); ++index) {
    if (clauses.is_removed(index)) continue;
    const auto found = lists.find(ShapeOf(clauses[index]).hash);
    if (found != lists.end()) found->second.push_back(index);
  }
}

}  // namespace xnfkit::solver
