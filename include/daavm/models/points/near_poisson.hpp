#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <variant>

#include "daavm/models/points/interactions.hpp"

// Where a process is as good as Poisson, so that its constant is known. With m points expected in
// an area A, the first term of Mayer's expansion bounds the error in log Z by m^2 B / 2 A, where B
// is the integral of |a pair's factor - 1| over the plane.

namespace daavm::detail {

inline constexpr double known_constant_error = 1e-3;

/// B, by the midpoint rule in the logarithm of the distance.
inline double disturbed_area(const Potential& potential, Reach reach) {
  constexpr int steps = 600;
  constexpr double log_step = 0.05;
  const double core = std::max(reach.hard_core, 0.0);
  double area = std::numbers::pi * core * core;
  for (int step = 0; step < steps; ++step) {
    const double distance = reach.range * std::exp(-(step + 0.5) * log_step);
    if (distance <= core) break;
    const double log_factor = 2 * potential.log_h(0, potential.capped(potential.term(distance)));
    area +=
        std::abs(std::expm1(log_factor)) * 2 * std::numbers::pi * distance * distance * log_step;
  }
  return area;
}

/// The most points that can be expected, up to `points`, while the error stays negligible.
inline double nearly_free_points(double points, double area, double disturbed) {
  return std::min(points, std::sqrt(2 * known_constant_error * area / disturbed));
}

/// Weakens the interaction in `theta` as far as `points` need it, or as far as it goes. Returns the
/// points that can then be expected.
inline double weaken(const Interaction& interaction, Vector& theta, double points, double area) {
  constexpr int most_steps = 40;
  for (int step = 0;; ++step) {
    const double free = nearly_free_points(
        points, area, disturbed_area(interaction.potential(theta), interaction.reach));
    if (free == points || !interaction.weaken || step == most_steps) return free;
    interaction.weaken(theta);
  }
}

/// Roughly the nanoseconds that the vector kernels take for a proposal.
inline double scan_cost(const Potential& potential, double neighbours) {
  constexpr double alone = 30;
  if (std::holds_alternative<CustomCurve>(potential.curve)) return alone + 25 * neighbours;
  return alone + (potential.cap < infinity ? 1.5 : 0.5) * neighbours;
}

}  // namespace daavm::detail
