#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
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

/// Cuts the inside of `outline` into trapezoids, between the heights of successive vertices.
/// Throws if it has no area or crosses itself, beyond what rounding explains.
std::vector<Triangle> triangulate(const PointPattern& outline);

/// What lies of `triangles` below (`side` -1) or above (`side` 1) the value `cut` on `axis`.
std::vector<Triangle> clip(const std::vector<Triangle>& triangles, double Point::*axis, double cut,
                           int side);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/triangles.ipp"
#endif
