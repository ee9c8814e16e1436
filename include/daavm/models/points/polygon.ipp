#pragma once

#include <string>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/points/polygon.hpp"

namespace daavm::detail {

DAAVM_INLINE Polygon::Polygon(const std::vector<PointPattern>& rings) : Polygon(checked(rings)) {}

DAAVM_INLINE Polygon::Polygon(const Rings& rings)
    : Polygon(rings, box_around(*rings), triangulate(*rings)) {}

DAAVM_INLINE Polygon::Polygon(Rings rings, Box box, std::vector<Triangle> triangles)
    : rings_(std::move(rings)), box_(box), triangles_(std::move(triangles)) {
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
      Polygon(rings_, lower, clip(triangles_, axis, cut, -1)).parts(lower_count);
  for (Polygon& tile :
       Polygon(rings_, upper, clip(triangles_, axis, cut, 1)).parts(count - lower_count)) {
    tiles.push_back(std::move(tile));
  }
  return tiles;
}

DAAVM_INLINE Polygon::Rings Polygon::checked(const std::vector<PointPattern>& rings) {
  if (rings.empty() || rings.size() > max_rings) {
    throw InputError("a polygon needs 1 to " + std::to_string(max_rings) + " rings, not " +
                     std::to_string(rings.size()));
  }
  std::size_t vertices = 0;
  for (std::size_t number = 1; const PointPattern& ring : rings) {
    vertices += ring.size();
    if (ring.size() < 3 || vertices > max_vertices) {
      const bool one_of_many = ring.size() < 3 && rings.size() > 1;
      throw InputError((one_of_many ? "ring " + std::to_string(number) : "a polygon") +
                       " needs 3 to " + std::to_string(max_vertices) + " vertices, not " +
                       std::to_string(one_of_many ? ring.size() : vertices));
    }
    if (!std::ranges::all_of(ring, [](Point vertex) { return is_finite(vertex); })) {
      throw InputError("a polygon's vertices must be finite");
    }
    ++number;
  }
  return std::make_shared<const std::vector<PointPattern>>(rings);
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
