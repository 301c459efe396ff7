#include "solver/simplify/parities/clause_groups.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "solver/simplify/parities/recovery.h"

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

  // A counting sort, by the groups' numbers in the order of their first clauses.
  FlatHashMap<uint64_t, uint32_t> number_of;
  std::vector<std::pair<ClauseIndex, uint32_t>> numbered;
  std::vector<uint32_t> bounds;
  uint64_t last_hash = 0;
  ForEachShape(clauses, filter, [&](ClauseIndex index, const Shape& shape) {
    if (!filter.MayReach(shape.hash, shape.least_group)) return;
    // The clauses of a group mostly stand together.
    const bool goes_on = std::exchange(last_hash, shape.hash) == shape.hash && !numbered.empty();
    const uint32_t number = goes_on
                                ? numbered.back().second
                                : number_of.try_emplace(shape.hash, bounds.size()).first->second;
    if (number == bounds.size()) bounds.push_back(0);
    ++bounds[number];
    numbered.emplace_back(index, number);
  });
  std::exclusive_scan(bounds.begin(), bounds.end(), bounds.begin(), uint32_t{0});
  members_.resize(numbered.size());
  for (const auto& [index, number] : numbered) members_[bounds[number]++] = index;

  uint32_t begin = 0;
  for (const uint32_t end : bounds) {
    const Group group = Group(members_).subspan(begin, end - begin);
    if (group.size() > 2 || (group.size() == 2 && IsBinary(clauses[group[0]])))
      groups_.push_back(group);
    begin = end;
  }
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
