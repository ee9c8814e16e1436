#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/points/triangles.hpp"

namespace daavm::detail {

/// What lies inside an odd number of rings, or the tile that a box cuts from that.
class Polygon {
 public:
  static constexpr std::size_t max_vertices = 100'000;
  static constexpr std::size_t max_rings = 10'000;

  explicit Polygon(const std::vector<PointPattern>& rings);

  [[nodiscard]] double area() const { return areas_before_.back(); }
  [[nodiscard]] Box bounds() const { return box_; }
  [[nodiscard]] PointPattern outline() const { return rings_->front(); }
  [[nodiscard]] const std::vector<PointPattern>& rings() const { return *rings_; }

  [[nodiscard]] bool contains(Point p, double slack) const {
    if (!(p.x >= box_.low.x - slack && p.x <= box_.high.x + slack && p.y >= box_.low.y - slack &&
          p.y <= box_.high.y + slack)) {
      return false;
    }
    bool inside = false;
    for (const PointPattern& ring : *rings_) {
      for (Point a = ring.back(); const Point& b : ring) {
        if (p.y >= std::min(a.y, b.y) - slack && p.y <= std::max(a.y, b.y) + slack && a != b) {
          if (distance_to_edge(p, a, b) <= slack) return true;
          if ((a.y > p.y) != (b.y > p.y) && p.x < between(a, b, (p.y - a.y) / (b.y - a.y)).x) {
            inside = !inside;
          }
        }
        a = b;
      }
    }
    return inside;
  }

  [[nodiscard]] Point at(double u, double v) const {
    const double target = u * area();
    const auto after = std::upper_bound(areas_before_.begin() + 1, areas_before_.end() - 1, target);
    const auto& [a, b, c] = triangles_[static_cast<std::size_t>(after - areas_before_.begin() - 1)];
    return between(a, between(b, c, v), std::sqrt((target - after[-1]) / (*after - after[-1])));
  }

  [[nodiscard]] Point draw(Rng& rng) const {
    const double u = rng.uniform();
    return at(u, rng.uniform());
  }

  /// `count` tiles of equal area, made by cutting across the longer side again and again.
  [[nodiscard]] std::vector<Polygon> parts(int count) const;

  void add_to(Hash& hash) const {
    for (const PointPattern& ring : *rings_) {
      if (rings_->size() > 1) hash.add(ring.size());
      for (const Point& vertex : ring) hash.add(vertex.x).add(vertex.y);
    }
    hash.add(box_.low.x).add(box_.low.y).add(box_.high.x).add(box_.high.y);
  }

 private:
  using Rings = std::shared_ptr<const std::vector<PointPattern>>;

  explicit Polygon(const Rings& rings);

  Polygon(Rings rings, Box box, std::vector<Triangle> triangles);

  static Rings checked(const std::vector<PointPattern>& rings);

  static double distance_to_edge(Point p, Point a, Point b) {
    const double along = (p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y);
    const Point nearest = between(a, b, std::clamp(along / squared_distance(a, b), 0.0, 1.0));
    return std::sqrt(squared_distance(p, nearest));
  }

  /// The value on `axis` that has `share` of the area below it.
  [[nodiscard]] double quantile(double Point::*axis, double share) const;

  Rings rings_;
  Box box_;
  std::vector<Triangle> triangles_;
  std::vector<double> areas_before_{0};
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/polygon.ipp"
#endif
