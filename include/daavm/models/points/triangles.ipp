#pragma once

#include <span>
#include <string>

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

DAAVM_INLINE double signed_area(const PointPattern& ring) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    area += signed_area(Triangle{ring[0], ring[i - 1], ring[i]});
  }
  return area;
}

DAAVM_INLINE bool encloses(const PointPattern& ring, Point p) {
  bool inside = false;
  for (Point a = ring.back(); const Point& b : ring) {
    if ((a.y > p.y) != (b.y > p.y) && p.x < between(a, b, (p.y - a.y) / (b.y - a.y)).x) {
      inside = !inside;
    }
    a = b;
  }
  return inside;
}

/// The sweep of `triangulate`. A hole must run the other way round from the ring that holds it.
inline std::vector<Triangle> sweep_rings(std::span<const PointPattern> rings) {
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
  for (const PointPattern& ring : rings) {
    for (Point previous = ring.back(); const Point& vertex : ring) {
      if (previous.y < vertex.y) waiting.push_back({previous, vertex, 1});
      if (previous.y > vertex.y) waiting.push_back({vertex, previous, -1});
      heights.push_back(vertex.y);
      previous = vertex;
    }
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

  const Box box = box_around(rings);
  const double noise = 4 * box.rounding() * (box.width() + box.height());
  const double area = total_area(triangles);
  if (tangles.area() > 1e-7 * area + noise) {
    throw InputError(rings.size() == 1
                         ? "the polygon crosses itself; list its vertices in order around the edge"
                         : "the polygon's rings cross each other; merge pieces that overlap");
  }
  if (area <= noise) throw InputError("the polygon has no area");
  return triangles;
}

/// A point well inside a ring, which must be sound.
inline Point inner_point(const PointPattern& ring, std::size_t number) {
  try {
    const auto size = [](const Triangle& triangle) { return std::abs(signed_area(triangle)); };
    const auto [a, b, c] = std::ranges::max(sweep_rings({&ring, 1}), {}, size);
    return between(a, between(b, c, 0.5), 2.0 / 3);
  } catch (const InputError& error) {
    throw InputError("ring " + std::to_string(number) + ": " + error.what());
  }
}

DAAVM_INLINE std::vector<Triangle> triangulate(const std::vector<PointPattern>& rings) {
  if (rings.size() == 1) return sweep_rings(rings);
  std::vector<double> areas;
  std::vector<Box> boxes;
  for (const PointPattern& ring : rings) {
    areas.push_back(signed_area(ring));
    boxes.push_back(Box::around(ring));
  }
  std::vector<PointPattern> turned = rings;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const Point p = inner_point(rings[i], i + 1);
    bool hole = false;
    for (std::size_t j = 0; j < rings.size(); ++j) {
      const auto& [low, high] = boxes[j];
      if (p.x < low.x || p.x > high.x || p.y < low.y || p.y > high.y || j == i) continue;
      const double ratio = std::abs(areas[j] / areas[i]);
      if (ratio < 1 - 1e-9 || !encloses(rings[j], p)) continue;
      if (ratio < 1 + 1e-9) {
        throw InputError("rings " + std::to_string(i + 1) + " and " + std::to_string(j + 1) +
                         " cross each other or are the same");
      }
      hole = !hole;
    }
    if (hole == (areas[i] > 0)) std::ranges::reverse(turned[i]);
  }
  return sweep_rings(turned);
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
