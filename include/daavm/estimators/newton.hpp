#pragma once

#include <cmath>
#include <functional>
#include <type_traits>
#include <utility>

#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// A function of the free coordinates, with its derivatives in them.
using FreeObjective = std::function<Expansion(const Vector&)>;

/// `objective` plus the space's log prior. Both arguments must outlive the result.
template <Objective F>
FreeObjective in_free_coordinates(const F& objective, const SearchSpace& space) {
  return [&objective, &space](const Vector& free) {
    const Coordinates& coordinates = space.coordinates();
    const Vector theta = coordinates.from_free(free);
    if (!space.allows(theta)) return Expansion{-infinity, {}, {}};
    const Expansion own = guarded("the objective", theta, [&]() -> Expansion {
      if constexpr (std::is_invocable_r_v<double, const F&, const Vector&>) {
        return expand_numerically(
            [&](const Vector& point) { return objective(coordinates.from_free(point)); }, free,
            space.difference_steps(free));
      } else {
        Expansion natural = objective(theta);
        if (!std::isfinite(natural.value)) return natural;
        const Vector slopes = coordinates.slopes(theta);
        Expansion chained{natural.value, natural.gradient.cwiseProduct(slopes),
                          scaled(natural.hessian, slopes)};
        space.add_bending(chained, theta);
        return chained;
      }
    });
    if (!std::isfinite(own.value) || !own.gradient.allFinite() || !own.hessian.allFinite()) {
      return Expansion{-infinity, {}, {}};
    }
    return sum_of(own, space.prior_expansion(free));
  };
}

struct Maximum {
  Vector free;
  Matrix precision;     ///< Minus the Hessian. Empty if the objective is infinite at the start.
  bool exists = false;  ///< False if the objective is flat in some direction, or rises for ever.
};

/// Newton's method with backtracking.
inline Maximum maximise(const FreeObjective& objective, const SearchSpace& space, Vector free) {
  Expansion here = objective(free);
  if (here.value == -infinity) return {free, {}, false};
  double last_gain = infinity;
  Matrix last_precision = -here.hessian;
  for (int iteration = 0; iteration < 300; ++iteration) {
    const Matrix precision = -here.hessian;
    const Vector newton = positive_inverse(precision) * here.gradient;
    const double gain = here.gradient.dot(newton);
    if (gain < 1e-9) {
      // Near a true maximum the gain is squared at each step. Towards one at infinity it only
      // falls by a constant factor, as does the curvature. So it does under an approximate
      // Hessian, but then the curvature settles.
      const bool settled = newton.dot(last_precision * newton) < 1.01 * gain;
      const bool exists = (gain < 0.05 * last_gain || settled) && is_positive_definite(precision);
      return {exists ? Vector(free + newton) : free, precision, exists};
    }
    last_gain = gain;
    last_precision = precision;

    Vector step = space.tamed(newton);
    Expansion there = objective(free + step);
    const double floor = here.value - 1e-13 * std::abs(here.value);
    for (int halvings = 0; !(there.value >= floor); ++halvings) {
      // No step helps: the objective is as high as its own rounding lets it go.
      if (halvings == 40) return {free, precision, gain < 1e-2 && is_positive_definite(precision)};
      // So little is left to gain, and the expansion so wrong, only at a kink near the top.
      if (halvings >= 3 && here.gradient.dot(step) < 0.05 && is_positive_definite(precision)) {
        return {free, precision, true};
      }
      step /= 2;
      there = objective(free + step);
    }
    free += step;
    here = std::move(there);
  }
  return {free, -here.hessian, false};
}

}  // namespace daavm::detail
