#include "solver/simplify/affine_cover.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace xnfkit::solver {
namespace {

Point LowestBit(Point point) { return point & -point; }

Point WithoutDirections(Point point, std::span<const Point> directions) {
  for (const Point direction : directions) {
    if ((point & LowestBit(direction)) != 0) point ^= direction;
  }
  return point;
}

}  // namespace

Subspace Subspace::OfParity(int width, bool is_odd) {
  const Point last = Point{1} << (width - 1);
  Subspace space{.directions = {}, .origin = is_odd ? last : 0};
  for (Point bit = 1; bit < last; bit <<= 1) space.directions.push_back(bit | last);
  return space;
}

void Subspace::Extend(Point direction) {
  direction = WithoutDirections(direction, directions);
  assert(direction != 0);
  for (Point& other : directions) other = WithoutDirections(other, {&direction, 1});
  origin = WithoutDirections(origin, {&direction, 1});
  directions.push_back(direction);
}

bool Subspace::Contains(Point point) const {
  return WithoutDirections(point, directions) == origin;
}

std::vector<Point> Subspace::Points() const {
  std::vector<Point> points(size_t{1} << directions.size(), origin);
  for (size_t index = 1; index < points.size(); ++index)
    points[index] = points[index - 1] ^ directions[std::countr_zero(index)];
  return points;
}

std::vector<Point> Subspace::Equations(int width) const {
  Point pivots = 0;
  for (const Point direction : directions) pivots |= LowestBit(direction);
  std::vector<Point> equations;
  for (Point bit = 1; bit < Point{1} << width; bit <<= 1) {
    if ((pivots & bit) != 0) continue;
    Point& equation = equations.emplace_back(bit);
    for (const Point direction : directions) {
      if ((direction & bit) != 0) equation |= LowestBit(direction);
    }
  }
  return equations;
}

// Near points come first: the clauses of a lineral differ in two signs.
Subspace GrowSubspace(Point start, std::span<const Point> points) {
  std::vector<Point> nearest(points.begin(), points.end());
  std::ranges::stable_sort(nearest, {},
                           [start](Point point) { return std::popcount(point ^ start); });
  Subspace space{.directions = {}, .origin = start};
  std::vector<Point> members = {start};
  for (const Point other : nearest) {
    const Point direction = other ^ start;
    const auto stays_inside = [&](Point member) {
      return std::ranges::binary_search(points, member ^ direction);
    };
    if (space.Contains(other) || !std::ranges::all_of(members, stays_inside)) continue;
    space.Extend(direction);
    members = space.Points();
  }
  return space;
}

}  // namespace xnfkit::solver
