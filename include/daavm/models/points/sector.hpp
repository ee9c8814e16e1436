#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/points/point.hpp"

namespace daavm::detail {

/// A disc, or a slice of one. Angles are in whole turns.
struct Sector {
  static constexpr double radians_per_turn = 2 * std::numbers::pi;

  Point centre;
  double radius = 1;
  double start = 0;
  double turns = 1;

  [[nodiscard]] double area() const { return std::numbers::pi * radius * radius * turns; }

  [[nodiscard]] Box bounds() const {
    PointPattern extremes{centre, at(1, 0), at(1, 1)};
    for (const double quarter : {0.0, 0.25, 0.5, 0.75}) {
      if (spans(quarter)) extremes.push_back(polar(radius, quarter));
    }
    return Box::around(extremes);
  }

  [[nodiscard]] PointPattern outline() const {
    constexpr int steps = 180;
    PointPattern edge(turns < 1 ? 1 : 0, centre);
    for (int step = 0; step <= steps; ++step) edge.push_back(at(1, 1.0 * step / steps));
    return edge;
  }

  [[nodiscard]] bool contains(Point p, double slack) const {
    return std::sqrt(squared_distance(p, centre)) <= radius + slack &&
           (turns == 1 || p == centre ||
            spans(std::atan2(p.y - centre.y, p.x - centre.x) / radians_per_turn));
  }

  [[nodiscard]] Point at(double u, double v) const {
    return polar(radius * std::sqrt(u), start + turns * v);
  }

  [[nodiscard]] Point draw(Rng& rng) const {
    while (true) {
      const double u = rng.uniform();
      const double v = rng.uniform();
      if (turns < 1) return at(u, v);
      // Rejection from the square costs less than a sine and a cosine.
      const Point unit{2 * u - 1, 2 * v - 1};
      if (squared_distance(unit, {}) < 1) {
        return {centre.x + radius * unit.x, centre.y + radius * unit.y};
      }
    }
  }

  /// Slices of 1/`count` of this one. A whole disc gives them at 4 `count` rotations.
  [[nodiscard]] std::vector<Sector> parts(int count) const {
    const int rotations = turns == 1 ? 4 * count : count;
    std::vector<Sector> slices;
    slices.reserve(static_cast<std::size_t>(rotations));
    for (int k = 0; k < rotations; ++k) {
      slices.push_back({centre, radius, start + turns * k / rotations, turns / count});
    }
    return slices;
  }

  void add_to(Hash& hash) const {
    hash.add(centre.x).add(centre.y).add(radius).add(start).add(turns);
  }

 private:
  [[nodiscard]] bool spans(double angle) const {
    return angle - start - std::floor(angle - start) <= turns;
  }

  [[nodiscard]] Point polar(double distance, double angle) const {
    return {centre.x + distance * std::cos(radians_per_turn * angle),
            centre.y + distance * std::sin(radians_per_turn * angle)};
  }
};

}  // namespace daavm::detail
