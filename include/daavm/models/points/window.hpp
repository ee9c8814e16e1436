#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <utility>
#include <variant>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/points/polygon.hpp"
#include "daavm/models/points/sector.hpp"

namespace daavm {

/// The region that a point process lives in. Its boundary belongs to it.
class Window {
 public:
  static Window disc(Point centre, double radius) {
    if (!detail::is_finite(centre) || !(radius > 0)) {
      throw InputError("a disc needs a finite centre and a positive radius");
    }
    return Window{detail::Sector{centre, radius}};
  }

  static Window rectangle(double x0, double x1, double y0, double y1) {
    if (!(x0 < x1 && y0 < y1) || !detail::is_finite({x1 - x0, y1 - y0})) {
      throw InputError("a rectangle X0,X1,Y0,Y1 needs finite ends with X0 < X1 and Y0 < Y1");
    }
    return polygon({{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}});
  }

  /// The vertices go round in either direction, and the last may repeat the first.
  static Window polygon(const std::vector<Point>& vertices) {
    return Window{detail::Polygon{vertices}};
  }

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
  [[nodiscard]] PointPattern even_points(std::size_t count) const {
    PointPattern points(count);
    for (double k = 0.5; Point & point : points) {
      const double u = k / static_cast<double>(count);
      const double v = std::fmod(k++ * std::numbers::phi, 1.0);
      point = std::visit([&](const auto& shape) { return shape.at(u, v); }, *shape_);
    }
    return points;
  }

  /// Windows with 1/`count` of the area each: a disc's sectors at 4 `count` rotations, or `count`
  /// tiles of another window.
  [[nodiscard]] std::vector<Window> parts(int count) const {
    if (count < 1 || count > 10'000) throw InputError("a window splits into 1 to 10000 parts");
    std::vector<Window> windows;
    std::visit(
        [&](const auto& shape) {
          for (auto& part : shape.parts(count)) windows.push_back(Window{std::move(part)});
        },
        *shape_);
    return windows;
  }

  /// Points along the edge, for drawing. A tile has that of the polygon it was cut from.
  [[nodiscard]] PointPattern outline() const {
    return std::visit([](const auto& shape) { return shape.outline(); }, *shape_);
  }

  void add_to(detail::Hash& hash) const {
    std::visit([&](const auto& shape) { shape.add_to(hash); }, *shape_);
  }

 private:
  using Shape = std::variant<detail::Sector, detail::Polygon>;

  explicit Window(Shape whole)
      : shape_(std::make_shared<const Shape>(std::move(whole))),
        area_(std::visit([](const auto& shape) { return shape.area(); }, *shape_)),
        bounds_(std::visit([](const auto& shape) { return shape.bounds(); }, *shape_)) {
    if (!(area_ > 1e-200 && area_ < 1e200) ||
        std::min(bounds_.width(), bounds_.height()) < 1e4 * bounds_.rounding()) {
      throw InputError("the window is too large, or too small for the size of its coordinates");
    }
  }

  std::shared_ptr<const Shape> shape_;
  double area_;
  detail::Box bounds_;
};

}  // namespace daavm
