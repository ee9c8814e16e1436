#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/points/triangle.hpp"

// What a sweep up a polygon works with: its edges, and the gaps between neighbouring ones.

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
                     : tangled_) += std::abs(bottom + top) * height / 2;
  }

  [[nodiscard]] double area() const { return tangled_ + std::min(clockwise_, anticlockwise_); }

 private:
  double clockwise_ = 0;
  double anticlockwise_ = 0;
  double tangled_ = 0;
};

/// An edge that is not level.
struct RisingEdge {
  Point low;
  Point high;
  int winding;  ///< 1 if the outline rises along it, and otherwise -1.
  [[nodiscard]] Point at(double y) const {
    return {between(low, high, (y - low.y) / (high.y - low.y)).x, y};
  }
};

inline std::vector<RisingEdge> rising_edges(std::span<const PointPattern> rings) {
  std::vector<RisingEdge> edges;
  for (const PointPattern& ring : rings) {
    for (Point previous = ring.back(); const Point& vertex : ring) {
      if (previous.y < vertex.y) edges.push_back({previous, vertex, 1});
      if (previous.y > vertex.y) edges.push_back({vertex, previous, -1});
      previous = vertex;
    }
  }
  return edges;
}

/// Gathers the gaps that lie inside. A hole must run the other way round from the ring that holds
/// it.
class Trapezoids {
 public:
  explicit Trapezoids(std::span<const PointPattern> rings)
      : box_(box_around(rings)), has_one_ring_(rings.size() == 1) {}

  void add(const RisingEdge& left, const RisingEdge& right, double bottom, double top,
           int winding) {
    gap_ = {left.at(bottom), right.at(bottom), right.at(top), left.at(top)};
    tangles_.add(gap_[1].x - gap_[0].x, gap_[2].x - gap_[3].x, top - bottom, winding);
    if (winding % 2 != 0) add_convex(gap_, triangles_);
  }

  [[nodiscard]] const Box& box() const { return box_; }

  [[noreturn]] void refuse_crossing() const {
    throw InputError(has_one_ring_
                         ? "the polygon crosses itself; list its vertices in order around the edge"
                         : "the polygon's rings cross each other; merge pieces that overlap");
  }

  /// Throws if they have no area or if edges cross, beyond what rounding explains.
  std::vector<Triangle> finish() && {
    const double noise = 4 * box_.rounding() * (box_.width() + box_.height());
    const double area = total_area(triangles_);
    if (tangles_.area() > 1e-7 * area + noise) refuse_crossing();
    if (area <= noise) throw InputError("the polygon has no area");
    return std::move(triangles_);
  }

 private:
  Box box_;
  bool has_one_ring_;
  PointPattern gap_;
  Tangles tangles_;
  std::vector<Triangle> triangles_;
};

}  // namespace daavm::detail
