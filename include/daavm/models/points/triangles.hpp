#pragma once

#include <vector>

#include "daavm/models/points/triangle.hpp"

// A polygon as a list of triangles, from which a uniform point is easy to draw.

namespace daavm::detail {

/// Positive if the ring runs anticlockwise.
double signed_area(const PointPattern& ring);

/// Cuts what lies inside an odd number of `rings` into trapezoids, and those in two. Throws if it
/// has no area or if rings cross, beyond what rounding explains.
std::vector<Triangle> triangulate(const std::vector<PointPattern>& rings);

/// What lies of `triangles` below (`side` -1) or above (`side` 1) the value `cut` on `axis`.
std::vector<Triangle> clip(const std::vector<Triangle>& triangles, double Point::*axis, double cut,
                           int side);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/triangles.ipp"
#endif
