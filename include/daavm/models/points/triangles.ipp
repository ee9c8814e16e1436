#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/points/triangles.hpp"

namespace daavm::detail {

/// Appends the triangles of a convex polygon, but none without area.
inline void add_convex(const PointPattern& corners, std::vector<Triangle>& triangles) {
  for (std::size_t i = 2; i < corners.size(); ++i) {
    const Triangle triangle{corners[0], corners[i - 1], corners[i]};
    if (signed_area(triangle) != 0) triangles.push_back(triangle);
  }
}

/// Adds up the area that an outline winds around in a way that no simple polygon does.
class Tangles {
 public:
  /// Takes the gap between two edges, by its widths at the bottom and the top of a strip.
  void add(double bottom, double top, double height, int winding) {
    // A negative width means that the two edges cross inside the strip.
    const double overlap = std::min({bottom, top, 0.0});
    if (overlap < 0)
      tangled_ += overlap * overlap / (std::abs(bottom) + std::abs(top)) * height / 2;
    if (winding == 0) return;
    (winding == 1    ? clockwise_
     : winding == -1 ? anticlockwise_
                     : tangled_) += (bottom + top) * height / 2;
  }

  [[nodiscard]] double area() const { return tangled_ + std::min(clockwise_, anticlockwise_); }

 private:
  double clockwise_ = 0;
  double anticlockwise_ = 0;
  double tangled_ = 0;
};

DAAVM_INLINE std::vector<Triangle> triangulate(const PointPattern& outline) {
  constexpr std::size_t max_triangles = 20'000'000;
  struct Edge {
    Point low;
    Point high;
    int winding;  ///< 1 if the outline rises along it, and otherwise -1.
    [[nodiscard]] Point at(double y) const {
      return {between(low, high, (y - low.y) / (high.y - low.y)).x, y};
    }
  };
  std::vector<Edge> waiting;
  std::vector<double> heights;
  for (Point previous = outline.back(); const Point& vertex : outline) {
    if (previous.y < vertex.y) waiting.push_back({previous, vertex, 1});
    if (previous.y > vertex.y) waiting.push_back({vertex, previous, -1});
    heights.push_back(vertex.y);
    previous = vertex;
  }
  std::ranges::sort(heights);
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
  std::ranges::stable_sort(waiting, {}, [](const Edge& edge) { return -edge.low.y; });

  std::vector<Triangle> triangles;
  std::vector<Edge> crossing;
  Tangles tangles;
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
    int winding = 0;
    for (std::size_t i = 1; i < crossing.size(); ++i) {
      const Edge& left = crossing[i - 1];
      const Edge& right = crossing[i];
      const PointPattern gap{left.at(bottom), right.at(bottom), right.at(top), left.at(top)};
      winding += left.winding;
      tangles.add(gap[1].x - gap[0].x, gap[2].x - gap[3].x, top - bottom, winding);
      if (winding % 2 != 0) add_convex(gap, triangles);
    }
  }

  const Box box = Box::around(outline);
  const double noise = 4 * box.rounding() * (box.width() + box.height());
  const double area = total_area(triangles);
  if (tangles.area() > 1e-7 * area + noise) {
    throw InputError("the polygon crosses itself; list its vertices in order around the edge");
  }
  if (area <= noise) throw InputError("the polygon has no area");
  return triangles;
}

DAAVM_INLINE std::vector<Triangle> clip(const std::vector<Triangle>& triangles, double Point::*axis,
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
