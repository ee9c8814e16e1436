#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/points/gap_sweep.hpp"
#include "daavm/models/points/triangles.hpp"

namespace daavm::detail {

DAAVM_INLINE double signed_area(const PointPattern& ring) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    area += signed_area(Triangle{ring[0], ring[i - 1], ring[i]});
  }
  return area;
}

/// Cuts every gap at the height of every vertex, which is what a seed's points in one ring rest on.
/// Empty if that would make too many triangles.
inline std::optional<std::vector<Triangle>> cut_into_strips(const PointPattern& ring) {
  constexpr std::size_t max_triangles = 20'000'000;
  std::vector<RisingEdge> waiting = rising_edges({&ring, 1});
  std::vector<double> heights;
  for (const Point& vertex : ring) heights.push_back(vertex.y);
  std::ranges::sort(heights);
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
  std::size_t crossings = 0;  // Each gives a triangle, but for those beside a vertex.
  for (const RisingEdge& edge : waiting) {
    crossings += std::ranges::lower_bound(heights, edge.high.y) -
                 std::ranges::lower_bound(heights, edge.low.y);
  }
  if (crossings > max_triangles + 2 * ring.size()) return std::nullopt;
  std::ranges::stable_sort(waiting, {}, [](const RisingEdge& edge) { return -edge.low.y; });

  Trapezoids pieces{{&ring, 1}};
  std::vector<RisingEdge> crossing;
  for (std::size_t level = 1; level < heights.size(); ++level) {
    const double bottom = heights[level - 1];
    const double top = heights[level];
    std::erase_if(crossing, [&](const RisingEdge& edge) { return edge.high.y <= bottom; });
    for (; !waiting.empty() && waiting.back().low.y <= bottom; waiting.pop_back()) {
      crossing.push_back(waiting.back());
    }
    std::ranges::stable_sort(
        crossing, {}, [&](const RisingEdge& edge) { return edge.at(bottom).x + edge.at(top).x; });
    int winding = 0;
    for (std::size_t i = 1; i < crossing.size(); ++i) {
      winding += crossing[i - 1].winding;
      pieces.add(crossing[i - 1], crossing[i], bottom, top, winding);
    }
  }
  return std::move(pieces).finish();
}

/// A point well inside a ring, which must be sound.
inline Point inner_point(const PointPattern& ring, std::size_t number) {
  try {
    const auto size = [](const Triangle& triangle) { return std::abs(signed_area(triangle)); };
    const auto [a, b, c] = std::ranges::max(GapSweep{{&ring, 1}}.cut(), {}, size);
    return between(a, between(b, c, 0.5), 2.0 / 3);
  } catch (const InputError& error) {
    throw InputError("ring " + std::to_string(number) + ": " + error.what());
  }
}

/// A point inside one of the rings, as a ring around it finds it.
struct RingProbe {
  Point point;
  std::size_t ring;
  bool is_inside = false;
};

inline void sort_probes(std::vector<RingProbe>& probes, double Point::*axis) {
  std::sort(probes.begin(), probes.end(), [axis](const RingProbe& a, const RingProbe& b) {
    return a.point.*axis < b.point.*axis;
  });
}

/// Those from `low` to before `high`, of probes that are sorted on that axis.
inline std::span<RingProbe> probes_between(std::vector<RingProbe>& probes, double Point::*axis,
                                           double low, double high) {
  const auto place = [axis](const RingProbe& probe) { return probe.point.*axis; };
  return {std::ranges::lower_bound(probes, low, {}, place),
          std::ranges::lower_bound(probes, high, {}, place)};
}

/// How many larger rings lie around each.
inline std::vector<int> ring_depths(const std::vector<PointPattern>& rings) {
  constexpr int max_depth = 32;
  std::vector<double> areas;
  std::vector<RingProbe> by_x;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    areas.push_back(std::abs(signed_area(rings[i])));
    by_x.push_back({inner_point(rings[i], i + 1), i});
  }
  std::vector<RingProbe> by_y = by_x;
  sort_probes(by_x, &Point::x);
  sort_probes(by_y, &Point::y);
  std::vector<int> depths(rings.size());
  for (std::size_t outer = 0; outer < rings.size(); ++outer) {
    const auto [low, high] = Box::around(rings[outer]);
    const auto column = probes_between(by_x, &Point::x, low.x, high.x);
    const auto row = probes_between(by_y, &Point::y, low.y, high.y);
    std::vector<RingProbe> probes;
    for (const RingProbe& probe : column.size() < row.size() ? column : row) {
      const Point p = probe.point;
      if (p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y && probe.ring != outer &&
          areas[outer] >= (1 - 1e-9) * areas[probe.ring])
        probes.push_back(probe);
    }
    sort_probes(probes, &Point::y);
    for (const RisingEdge& edge : rising_edges({&rings[outer], 1})) {
      for (RingProbe& probe : probes_between(probes, &Point::y, edge.low.y, edge.high.y))
        probe.is_inside = probe.is_inside != (probe.point.x < edge.at(probe.point.y).x);
    }
    for (const RingProbe& probe : probes) {
      if (!probe.is_inside) continue;
      if (areas[outer] < (1 + 1e-9) * areas[probe.ring]) {
        throw InputError("rings " + std::to_string(outer + 1) + " and " +
                         std::to_string(probe.ring + 1) + " cross each other or are the same");
      }
      if (++depths[probe.ring] == max_depth) {
        throw InputError("the rings nest deeper than the limit of " + std::to_string(max_depth));
      }
    }
  }
  return depths;
}

DAAVM_INLINE std::vector<Triangle> triangulate(const std::vector<PointPattern>& rings) {
  constexpr double longest_side = 1e120;  // No product of lengths overflows, so all can be sorted.
  if (const Box box = box_around(rings); !(box.width() + box.height() < longest_side))
    throw InputError("the window is too large");
  if (rings.size() == 1) {
    std::optional<std::vector<Triangle>> strips = cut_into_strips(rings[0]);
    return strips ? std::move(*strips) : GapSweep{rings}.cut();
  }
  const std::vector<int> depths = ring_depths(rings);
  std::vector<PointPattern> turned = rings;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if ((depths[i] % 2 == 1) == (signed_area(rings[i]) > 0)) std::ranges::reverse(turned[i]);
  }
  return GapSweep{turned}.cut();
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
