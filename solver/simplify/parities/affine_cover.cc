#include "solver/simplify/parities/affine_cover.h"

#include <algorithm>
#include <bit>

#include "solver/core/echelon.h"

namespace xnfkit::solver {
namespace {

Point LowestBit(Point point) { return point & -point; }

BitRow RowOf(Point point) {
  BitRow row(BitRow::kWordBits);
  row.words()[0] = point;
  return row;
}

Point PointOf(const BitRow& row) { return static_cast<Point>(row.words()[0]); }

}  // namespace

Subspace Subspace::OfParity(int width, bool is_odd) {
  const Point last = Point{1} << (width - 1);
  Subspace space{.directions = {}, .origin = is_odd ? last : 0};
  for (Point bit = 1; bit < last; bit <<= 1) space.directions.push_back(bit | last);
  return space;
}

// A point's pivot bits say which directions lead to it.
bool Subspace::Contains(Point point) const {
  Point reached = origin;
  for (const Point direction : directions)
    reached ^= (point & LowestBit(direction)) != 0 ? direction : 0;
  return reached == point;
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
  Echelon<BitRow> directions;
  std::vector<Point> members = {start};
  for (const Point other : nearest) {
    const Point direction = other ^ start;
    const auto stays_inside = [&](Point member) {
      return std::ranges::binary_search(points, member ^ direction);
    };
    BitRow row = RowOf(direction);
    if (std::ranges::find(members, other) != members.end() ||
        !std::ranges::all_of(members, stays_inside) || !directions.Insert(row)) {
      continue;
    }
    for (size_t index = members.size(); index-- > 0;) members.push_back(members[index] ^ direction);
  }
  directions.MakeReduced();
  BitRow origin = RowOf(start);
  directions.Reduce(origin);
  Subspace space{.directions = {}, .origin = PointOf(origin)};
  for (const BitRow& row : directions.rows()) space.directions.push_back(PointOf(row));
  return space;
}

}  // namespace xnfkit::solver
