#pragma once

#include <string>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/points/polygon.hpp"

namespace daavm::detail {

DAAVM_INLINE Polygon::Polygon(const PointPattern& outline)
    : Polygon(checked(outline), Box::around(outline)) {}

DAAVM_INLINE Polygon::Polygon(const Outline& outline, Box box)
    : Polygon(outline, box, triangulate(*outline)) {}

DAAVM_INLINE Polygon::Polygon(Outline outline, Box box, std::vector<Triangle> triangles)
    : outline_(std::move(outline)), box_(box), triangles_(std::move(triangles)) {
  for (const Triangle& triangle : triangles_) {
    areas_before_.push_back(area() + std::abs(signed_area(triangle)));
  }
}

DAAVM_INLINE std::vector<Polygon> Polygon::parts(int count) const {
  if (count == 1) return {*this};
  const int lower_count = count / 2;
  double Point::*axis = box_.width() > box_.height() ? &Point::x : &Point::y;
  const double cut = quantile(axis, static_cast<double>(lower_count) / count);
  Box lower = box_;
  Box upper = box_;
  lower.high.*axis = upper.low.*axis = cut;
  std::vector<Polygon> tiles =
      Polygon(outline_, lower, clip(triangles_, axis, cut, -1)).parts(lower_count);
  for (Polygon& tile :
       Polygon(outline_, upper, clip(triangles_, axis, cut, 1)).parts(count - lower_count)) {
    tiles.push_back(std::move(tile));
  }
  return tiles;
}

DAAVM_INLINE Polygon::Outline Polygon::checked(const PointPattern& outline) {
  if (outline.size() < 3 || outline.size() > max_vertices) {
    throw InputError("a polygon needs 3 to " + std::to_string(max_vertices) + " vertices, not " +
                     std::to_string(outline.size()));
  }
  if (!std::ranges::all_of(outline, [](Point vertex) { return is_finite(vertex); })) {
    throw InputError("a polygon's vertices must be finite");
  }
  return std::make_shared<const PointPattern>(outline);
}

DAAVM_INLINE double Polygon::quantile(double Point::*axis, double share) const {
  double low = box_.low.*axis;
  double high = box_.high.*axis;
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = low + (high - low) / 2;
    (total_area(clip(triangles_, axis, middle, -1)) < share * area() ? low : high) = middle;
  }
  return high;
}

}  // namespace daavm::detail
