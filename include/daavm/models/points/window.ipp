#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm {

DAAVM_INLINE Window Window::disc(Point centre, double radius) {
  if (!detail::is_finite(centre) || !(radius > 0)) {
    throw InputError("a disc needs a finite centre and a positive radius");
  }
  return Window{detail::Sector{centre, radius}};
}

DAAVM_INLINE Window Window::rectangle(double x0, double x1, double y0, double y1) {
  if (!(x0 < x1 && y0 < y1) || !detail::is_finite({x1 - x0, y1 - y0})) {
    throw InputError("a rectangle X0,X1,Y0,Y1 needs finite ends with X0 < X1 and Y0 < Y1");
  }
  return polygon({{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}});
}

DAAVM_INLINE Window Window::polygon(const std::vector<Point>& vertices) {
  return from_rings({vertices});
}

DAAVM_INLINE Window Window::from_rings(const std::vector<PointPattern>& rings) {
  return Window{detail::Polygon(rings)};
}

DAAVM_INLINE PointPattern Window::even_points(std::size_t count) const {
  PointPattern points(count);
  for (double k = 0.5; Point & point : points) {
    const double u = k / static_cast<double>(count);
    const double v = std::fmod(k++ * std::numbers::phi, 1.0);
    point = std::visit([&](const auto& shape) { return shape.at(u, v); }, *shape_);
  }
  return points;
}

DAAVM_INLINE std::vector<Window> Window::parts(int count) const {
  if (count < 1 || count > 10'000) throw InputError("a window splits into 1 to 10000 parts");
  std::vector<Window> windows;
  std::visit(
      [&](const auto& shape) {
        for (auto& part : shape.parts(count)) windows.push_back(Window{std::move(part)});
      },
      *shape_);
  return windows;
}

DAAVM_INLINE std::vector<PointPattern> Window::rings() const {
  const auto* shape = std::get_if<detail::Polygon>(&*shape_);
  return shape != nullptr ? shape->rings() : std::vector<PointPattern>{outline()};
}

DAAVM_INLINE PointPattern Window::outline() const {
  return std::visit([](const auto& shape) { return shape.outline(); }, *shape_);
}

DAAVM_INLINE void Window::add_to(detail::Hash& hash) const {
  std::visit([&](const auto& shape) { shape.add_to(hash); }, *shape_);
}

DAAVM_INLINE Window::Window(Shape whole)
    : shape_(std::make_shared<const Shape>(std::move(whole))),
      area_(std::visit([](const auto& shape) { return shape.area(); }, *shape_)),
      bounds_(std::visit([](const auto& shape) { return shape.bounds(); }, *shape_)) {
  if (!(area_ > 1e-200 && area_ < 1e200) ||
      std::min(bounds_.width(), bounds_.height()) < 1e4 * bounds_.rounding()) {
    throw InputError("the window is too large, or too small for the size of its coordinates");
  }
}

}  // namespace daavm
