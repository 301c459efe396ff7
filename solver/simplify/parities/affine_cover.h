// Affine subspaces of a small cube. The clauses over the same k literals each exclude one point of
// such a cube, and those that exclude a subspace together are one linear clause.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace xnfkit::solver {

// Bit i is the value of term i.
using Point = uint32_t;

struct Subspace {
  // In reduced echelon form: the lowest bit of each is in no other, and not in the origin.
  std::vector<Point> directions;
  Point origin = 0;

  // All points of a cube with this many bits that have an odd, or an even, number set.
  static Subspace OfParity(int width, bool is_odd);

  bool Contains(Point point) const;
  std::vector<Point> Points() const;
  // Sets of bits whose sums are constant on the subspace, and define it.
  std::vector<Point> Equations(int width) const;
};

// Greedily, a subspace through `start` that has only points of `points`, which is sorted.
Subspace GrowSubspace(Point start, std::span<const Point> points);

}  // namespace xnfkit::solver
