#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <variant>

#include "daavm/core/coordinates.hpp"

// What the samplers know of a point process at one theta.

namespace daavm::detail {

/// Each neighbour adds 1 to a point's sum.
struct NeighbourCount {};

/// The attraction-repulsion function phi. Each neighbour adds log phi to a point's sum.
struct PeakedCurve {
  double hard_core = 0;
  double peak = 1;    ///< The largest value, theta1.
  double rise = 1;    ///< 1 over the distance from the hard core to the peak.
  double join = 0;    ///< d1, where the parabola meets the tail.
  double excess = 0;  ///< phi(d1) - 1.
  double decay = 0;   ///< 1 / (d1 - d2).

  /// Equal values and slopes at d1 give c t^3 + t = theta1 - 1 for the excess t. Unlike d2, t stays
  /// finite as theta1 goes to 1 or theta3 to 0.
  static PeakedCurve solve(double hard_core, double theta1, double theta2, double theta3) {
    const double width = theta2 - hard_core;
    const double root = theta3 * width * std::sqrt(3 / theta1);  // sqrt(3 c)
    const double t =
        root > 0 ? 2 / root * std::sinh(std::asinh(1.5 * (theta1 - 1) * root) / 3) : theta1 - 1;
    const double decay = theta3 * std::sqrt(t);
    return {hard_core, theta1, 1 / width, theta2 + decay * t * width * width / theta1, t, decay};
  }

  /// The same curve for distances that are `factor` times as large.
  [[nodiscard]] PeakedCurve stretched(double factor) const {
    return {hard_core * factor, peak, rise / factor, join * factor, excess, decay / factor};
  }

  double operator()(double distance) const {
    const double climbed = (distance - hard_core) * rise;
    const double fallen = 1 + decay * (distance - join);
    return distance <= join ? peak * climbed * (2 - climbed) : 1 + excess / (fallen * fallen);
  }
};

/// A user's function phi. Each neighbour adds log phi to a point's sum.
using CustomCurve = std::function<double(double)>;

/// log h = n `log_activity` + `weight` times the total of min(S_i, `cap`) over the n points, where
/// S_i is the sum over the neighbours of point i.
struct Potential {
  double log_activity = 0;
  double weight = 1;
  double cap = infinity;
  std::variant<NeighbourCount, PeakedCurve, CustomCurve> curve{};

  /// What one neighbour adds to a sum.
  [[nodiscard]] double term(double distance) const {
    if (const auto* peaked = std::get_if<PeakedCurve>(&curve)) return std::log((*peaked)(distance));
    const auto* custom = std::get_if<CustomCurve>(&curve);
    return custom != nullptr ? std::log((*custom)(distance)) : 1;
  }

  [[nodiscard]] double capped(double sum) const { return std::min(sum, cap); }

  /// Zero times minus infinity is zero here, as gamma to the power 0 is 1 for every gamma.
  [[nodiscard]] double log_h(double points, double capped_total) const {
    return points * log_activity + (capped_total == 0 ? 0 : weight * capped_total);
  }
};

/// Points interact up to `range`, and none lie within `hard_core` of each other. Both ends count.
struct Reach {
  static constexpr double no_hard_core = -1;

  double range = 0;
  double hard_core = no_hard_core;

  [[nodiscard]] bool has_hard_core() const { return hard_core >= 0; }
};

}  // namespace daavm::detail
