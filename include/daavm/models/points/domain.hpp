#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/core/rng.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm::detail {

/// Nodes, and the area that each stands for.
struct Quadrature {
  PointPattern nodes;
  std::vector<double> areas;
  bool follows_jumps = false;
};

/// The lines across each axis at which an integrand jumps.
struct Jumps {
  std::vector<double> x;
  std::vector<double> y;
};

/// Where points come and go: what lies in a window and at least `border` from its edge.
class Domain {
 public:
  Domain(const Window& window, double border);

  [[nodiscard]] bool is_rectangle() const { return shape_ == Shape::rectangle; }
  /// The window that `draw` covers. It is the domain itself, but for a polygon with a border.
  [[nodiscard]] const Window& cover() const { return cover_; }
  /// For a polygon with a border it is an estimate. Evidences subtract it in the user's units, so
  /// every model of the domain must have the same one.
  [[nodiscard]] double area() const { return area_; }

  [[nodiscard]] Point draw(Rng& rng) const {
    if (!is_rectangle()) return cover_.draw(rng);
    const Box& box = cover_.bounds();
    const double x = box.low.x + box.width() * rng.uniform();
    return {x, box.low.y + box.height() * rng.uniform()};
  }

  [[nodiscard]] bool contains(Point p) const {
    const Box& box = cover_.bounds();
    if (p.x < box.low.x - slack_ || p.x > box.high.x + slack_ || p.y < box.low.y - slack_ ||
        p.y > box.high.y + slack_) {
      return false;
    }
    return is_rectangle() || (shape_ == Shape::disc ? cover_.contains(p) : polygon_contains(p));
  }

  /// About `count` nodes, whose areas sum to `area()`. In a rectangle they are the midpoints of a
  /// grid that follows `jumps`, unless those are too many, so a step function's integral is exact.
  [[nodiscard]] Quadrature quadrature(std::size_t count, const Jumps& jumps) const;

 private:
  enum class Shape { rectangle, disc, polygon };
  enum class Cell : std::uint8_t { outside, inside, mixed };
  static constexpr std::size_t mask_side = 256;

  /// The distance to the polygon's edge, which is negative outside it, less the border.
  [[nodiscard]] double depth(Point p) const;
  [[nodiscard]] bool polygon_contains(Point p) const;
  /// Fills a square of the mask, in quarters where the domain's edge may cross it.
  void fill_mask(std::size_t column, std::size_t row, std::size_t side);

  Window cover_;
  double border_;
  double slack_;
  double area_ = 0;
  Shape shape_ = Shape::polygon;
  std::vector<PointPattern> rings_;
  std::vector<Cell> mask_;  ///< Over a polygon's bounds. It spares most places a look at each edge.
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/domain.ipp"
#endif
