#pragma once

#include <cstddef>
#include <memory>
#include <variant>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/points/polygon.hpp"
#include "daavm/models/points/sector.hpp"

namespace daavm {

namespace detail {
struct WindowAccess;
}  // namespace detail

/// The region that a point process lives in. Its boundary belongs to it.
class Window {
 public:
  static Window disc(Point centre, double radius);

  static Window rectangle(double x0, double x1, double y0, double y1);

  /// The vertices go round in either direction, and the last may repeat the first.
  static Window polygon(const std::vector<Point>& vertices);

  /// A window with holes or several pieces. A ring inside another is a hole, and one inside that
  /// an island, whichever way they run. Rings may touch, but not cross.
  static Window from_rings(const std::vector<PointPattern>& rings);

  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] const detail::Box& bounds() const { return bounds_; }

  [[nodiscard]] bool contains(Point p) const {
    return std::visit([&](const auto& shape) { return shape.contains(p, bounds_.rounding()); },
                      *shape_);
  }

  /// A uniform point.
  [[nodiscard]] Point draw(Rng& rng) const {
    return std::visit([&](const auto& shape) { return shape.draw(rng); }, *shape_);
  }

  /// `count` points that cover the window evenly, for integrals over it.
  [[nodiscard]] PointPattern even_points(std::size_t count) const;

  /// Windows with 1/`count` of the area each: a disc's sectors at 4 `count` rotations, or `count`
  /// tiles of another window.
  [[nodiscard]] std::vector<Window> parts(int count) const;

  /// Points along each part of the edge. A tile has those of the polygon it was cut from.
  [[nodiscard]] std::vector<PointPattern> rings() const;

  /// The first of `rings`: the whole edge, unless there are holes or several pieces.
  [[nodiscard]] PointPattern outline() const;

  void add_to(detail::Hash& hash) const;

 private:
  friend struct detail::WindowAccess;
  using Shape = std::variant<detail::Sector, detail::Polygon>;

  explicit Window(Shape whole);

  std::shared_ptr<const Shape> shape_;
  double area_;
  detail::Box bounds_;
};

/// The library's own way in, to store a window.
struct detail::WindowAccess {
  /// Null for a polygon.
  static const Sector* disc(const Window& window) { return std::get_if<Sector>(&*window.shape_); }
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/window.ipp"
#endif
