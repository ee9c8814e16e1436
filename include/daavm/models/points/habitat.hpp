#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>

#include "daavm/core/coordinates.hpp"
#include "daavm/models/points/trend.hpp"

namespace daavm::detail {

/// All that a chain needs at one theta, but for the interaction.
///
/// A birth is proposed at a uniform place, or else beside a uniform parent. A clustered point is
/// then likely to be proposed again, so its death is accepted more often, and clusters turn over.
struct Habitat {
  const Domain& domain;
  const Trend& trend;
  Vector coefficients;
  std::size_t fixed_points;  ///< The pattern's first points, which never change.
  double near_share;         ///< Of births that are proposed beside a parent.
  double near_radius;

  [[nodiscard]] double log_trend(Point p) const { return trend(p, coefficients); }

  /// Minus infinity where no point can be.
  [[nodiscard]] double log_birth_trend(Point p) const {
    const double value = domain.contains(p) ? log_trend(p) : -infinity;
    return value < infinity ? value : -infinity;
  }

  [[nodiscard]] bool draws_near(Rng& rng) const {
    return near_share > 0 && rng.uniform() < near_share;
  }

  /// From a parent to its offspring.
  [[nodiscard]] Point draw_step(Rng& rng) const {
    while (true) {
      const double x = 2 * rng.uniform() - 1;
      const double y = 2 * rng.uniform() - 1;
      if (x * x + y * y < 1) return {near_radius * x, near_radius * y};
    }
  }

  /// The density of births at a place with `close_by` of the `parents` within `near_radius`, over
  /// that of uniform births.
  [[nodiscard]] double birth_density(std::size_t close_by, std::size_t parents) const {
    if (close_by == 0 || near_share == 0) return 1 - near_share;
    const double discs =
        std::numbers::pi * near_radius * near_radius * static_cast<double>(parents);
    return 1 - near_share +
           near_share * static_cast<double>(close_by) * domain.cover().area() / discs;
  }
};

}  // namespace daavm::detail
