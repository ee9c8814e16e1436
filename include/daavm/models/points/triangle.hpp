#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "daavm/models/points/point.hpp"

// The areas and bounds of a polygon's pieces.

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

}  // namespace daavm::detail
