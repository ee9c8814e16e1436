#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "daavm/models/points/point.hpp"

// A polygon as a list of triangles, from which a uniform point is easy to draw.

namespace daavm::detail {

using Triangle = std::array<Point, 3>;

inline double signed_area(const Triangle& corners) {
  const auto& [a, b, c] = corners;
  return ((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
}

inline double total_area(const std::vector<Triangle>& triangles) {
  double area = 0;
  for (const Triangle& triangle : triangles) area += std::abs(signed_area(triangle));
  return area;
}

inline Box box_around(std::span<const PointPattern> rings) {
  PointPattern corners;
  for (const PointPattern& ring : rings) {
    const Box box = Box::around(ring);
    corners.insert(corners.end(), {box.low, box.high});
  }
  return Box::around(corners);
}

/// Positive if the ring runs anticlockwise.
double signed_area(const PointPattern& ring);

/// Cuts what lies inside an odd number of `rings` into trapezoids, and those in two. Throws if it
/// has no area or if rings cross, beyond what rounding explains.
std::vector<Triangle> triangulate(const std::vector<PointPattern>& rings);

/// What lies of `triangles` below (`side` -1) or above (`side` 1) the value `cut` on `axis`.
std::vector<Triangle> clip(const std::vector<Triangle>& triangles, double Point::*axis, double cut,
                           int side);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/triangles.ipp"
#endif
