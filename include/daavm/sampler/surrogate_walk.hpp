#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "daavm/core/gaussian.hpp"

namespace daavm::detail {

/// Draws of a surrogate for the report, a row each, by a random walk that `shape` shapes.
inline Matrix walk_surrogate(const std::function<double(const Vector&)>& log_density,
                             const Gaussian& shape, Rng rng) {
  constexpr Index kept = 4000;
  const Index p = shape.dimension();
  const double step = 2.4 / std::sqrt(static_cast<double>(p));
  Vector theta = shape.centre();
  const auto log_target = [&](const Vector& white) {
    shape.unwhiten(white, theta);
    if (!shape.coordinates().contains(theta)) return -infinity;
    return log_density(theta) + shape.coordinates().log_jacobian(theta);
  };
  Vector white = Vector::Zero(p);
  Vector proposed(p);
  double current = log_target(white);
  Matrix draws(kept, p);
  for (Index row = -kept / 10; row < kept; ++row) {
    for (Index move = 0; move < std::min<Index>(3 * p, 30); ++move) {
      for (Index i = 0; i < p; ++i) proposed[i] = white[i] + step * standard_normal(rng);
      const double value = log_target(proposed);
      if (std::log(rng.uniform()) < value - current) {
        white.swap(proposed);
        current = value;
      }
    }
    shape.unwhiten(white, theta);
    if (row >= 0) draws.row(row) = theta;
  }
  return draws;
}

}  // namespace daavm::detail
