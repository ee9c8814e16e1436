#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "daavm/core/errors.hpp"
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

/// Appends the triangles of a convex polygon, but none without area.
inline void add_convex(const PointPattern& corners, std::vector<Triangle>& triangles) {
  for (std::size_t i = 2; i < corners.size(); ++i) {
    const Triangle triangle{corners[0], corners[i - 1], corners[i]};
    if (signed_area(triangle) != 0) triangles.push_back(triangle);
  }
}

/// Cuts the inside of `outline` into trapezoids, between the heights of successive vertices.
inline std::vector<Triangle> triangulate(const PointPattern& outline) {
  constexpr std::size_t max_triangles = 20'000'000;
  struct Edge {
    Point low;
    Point high;
    [[nodiscard]] Point at(double y) const {
      return {between(low, high, (y - low.y) / (high.y - low.y)).x, y};
    }
  };
  std::vector<Edge> waiting;
  std::vector<double> heights;
  for (Point previous = outline.back(); const Point& vertex : outline) {
    if (previous.y < vertex.y) waiting.push_back({previous, vertex});
    if (previous.y > vertex.y) waiting.push_back({vertex, previous});
    heights.push_back(vertex.y);
    previous = vertex;
  }
  std::ranges::sort(heights);
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
  std::ranges::stable_sort(waiting, {}, [](const Edge& edge) { return -edge.low.y; });

  std::vector<Triangle> triangles;
  std::vector<Edge> crossing;
  for (std::size_t level = 1; level < heights.size(); ++level) {
    const double bottom = heights[level - 1];
    const double top = heights[level];
    std::erase_if(crossing, [&](const Edge& edge) { return edge.high.y <= bottom; });
    for (; !waiting.empty() && waiting.back().low.y <= bottom; waiting.pop_back()) {
      crossing.push_back(waiting.back());
    }
    if (triangles.size() + crossing.size() > max_triangles) {
      throw InputError("the polygon needs more than 20 million triangles; simplify its outline");
    }
    std::ranges::stable_sort(crossing, {},
                             [&](const Edge& edge) { return edge.at(bottom).x + edge.at(top).x; });
    for (std::size_t i = 1; i < crossing.size(); i += 2) {
      const Edge& left = crossing[i - 1];
      const Edge& right = crossing[i];
      add_convex({left.at(bottom), right.at(bottom), right.at(top), left.at(top)}, triangles);
    }
  }
  return triangles;
}

/// What lies of `triangles` below (`side` -1) or above (`side` 1) the value `cut` on `axis`.
inline std::vector<Triangle> clip(const std::vector<Triangle>& triangles, double Point::*axis,
                                  double cut, int side) {
  std::vector<Triangle> kept;
  PointPattern corners;
  for (const Triangle& triangle : triangles) {
    corners.clear();
    for (Point previous = triangle.back(); const Point& corner : triangle) {
      const double from = side * (previous.*axis - cut);
      const double to = side * (corner.*axis - cut);
      if (from * to < 0) corners.push_back(between(previous, corner, from / (from - to)));
      if (to >= 0) corners.push_back(corner);
      previous = corner;
    }
    add_convex(corners, kept);
  }
  return kept;
}

}  // namespace daavm::detail
