#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/estimators/newton.hpp"

namespace daavm::detail {

inline bool is_finite(const Expansion& expansion) {
  const auto all_finite = [](const double* values, Index count) {
    return std::all_of(values, values + count, [](double value) { return std::isfinite(value); });
  };
  return std::isfinite(expansion.value) &&
         all_finite(expansion.gradient.data(), expansion.gradient.size()) &&
         all_finite(expansion.hessian.data(), expansion.hessian.size());
}

/// By the chain rule if the objective has derivatives, and else by differences.
inline Expansion expand_in_free_coordinates(const ObjectiveView& objective,
                                            const SearchSpace& space, const Vector& free) {
  const Coordinates& coordinates = space.coordinates();
  if (objective.value) {
    return expand_numerically(
        [&](const Vector& point) { return objective.value(coordinates.from_free(point)); }, free,
        space.difference_steps(free));
  }
  const Vector theta = coordinates.from_free(free);
  Expansion natural = objective.expansion(theta);
  if (!std::isfinite(natural.value)) return natural;
  const Vector slopes = coordinates.slopes(theta);
  Expansion chained{natural.value, entrywise_product(natural.gradient, slopes),
                    scaled(natural.hessian, slopes)};
  space.add_chain_rule_term(chained, theta);
  return chained;
}

DAAVM_INLINE ExpandedFunction in_free_coordinates(const ObjectiveView& objective,
                                                  const SearchSpace& space) {
  return [objective, &space](const Vector& free) {
    const Vector theta = space.coordinates().from_free(free);
    if (!space.allows(theta)) return Expansion{-infinity, {}, {}};
    const Expansion own = guarded(
        "the objective", theta, [&] { return expand_in_free_coordinates(objective, space, free); });
    return is_finite(own) ? sum_of(own, space.prior_expansion(free)) : Expansion{-infinity, {}, {}};
  };
}

inline Matrix precision_of(const Expansion& expansion) {
  Matrix precision = expansion.hessian;
  precision *= -1;
  return precision;
}

/// Whether a parameter has gone so far towards an end of its range that it no longer matters. Its
/// steps would use up their limit for ever, and leave none for the others.
/// Test: "the search for an MPLE ends once a parameter no longer matters".
inline bool has_left_range(const Expansion& here, const SearchSpace& space) {
  constexpr double flat_slope = 1e-4;  // For a factor of e in the parameter.
  for (Index i = 0; i < space.dimension(); ++i) {
    if (!space.coordinates()[i].is_whole_line() && std::abs(here.gradient[i]) < flat_slope &&
        std::abs(here.hessian(i, i)) < flat_slope * flat_slope) {
      return true;
    }
  }
  return false;
}

// The decrement is Newton's, squared: the squared distance to the maximum in standard errors.
DAAVM_INLINE Maximum maximise(const ExpandedFunction& objective, const SearchSpace& space,
                              Vector free) {
  constexpr int most_iterations = 300;  // Enough for limited steps to cross any logarithm's range.
  constexpr double converged_decrement = 1e-9;  // Within 0.00003 standard errors.
  // Near a true maximum the decrement is squared at each step. Towards one at infinity it falls
  // only by a constant factor, near 1 / e. Test: "an estimate at infinity is reported as missing".
  constexpr double superlinear_fall = 0.05;
  // So it does under an approximate Hessian, but then the curvature does not fall with it.
  // Test: "Newton's method finds a maximum at a kink, and one under an approximate Hessian".
  constexpr double settled_curvature = 1.01;
  constexpr double relative_rounding = 1e-13;  // Of a long sum. A smaller fall is no fall.
  // If a step of 1e-12 of Newton's still fails, the objective is as high as its rounding lets it
  // go. That counts as a maximum within a tenth of a standard error.
  constexpr int most_halvings = 40;
  constexpr double stalled_decrement = 1e-2;
  // With so little left to gain, the expansion is this wrong only at a kink near the top.
  // Test: "Newton's method finds a maximum at a kink, and one under an approximate Hessian".
  constexpr int kink_halvings = 3;
  constexpr double kink_gain = 0.05;

  Expansion here = objective(free);
  if (here.value == -infinity) return {free, {}, false};
  double last_decrement = infinity;
  Matrix last_precision = precision_of(here);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const Matrix precision = precision_of(here);
    if (iteration > 0 && has_left_range(here, space)) return {free, precision, false};
    const Vector newton = product(positive_inverse(precision), here.gradient);
    const double decrement = here.gradient.dot(newton);
    if (decrement < converged_decrement) {
      const bool settled = quadratic_form(last_precision, newton) < settled_curvature * decrement;
      const bool exists = (decrement < superlinear_fall * last_decrement || settled) &&
                          is_positive_definite(precision);
      return {exists ? plus_scaled(free, 1, newton) : free, precision, exists};
    }
    last_decrement = decrement;
    last_precision = precision;

    Vector step = space.limited(newton);
    Expansion there = objective(plus_scaled(free, 1, step));
    const double floor = here.value - relative_rounding * std::abs(here.value);
    for (int halvings = 0; !(there.value >= floor); ++halvings) {
      if (halvings == most_halvings) {
        return {free, precision, decrement < stalled_decrement && is_positive_definite(precision)};
      }
      if (halvings >= kink_halvings && here.gradient.dot(step) < kink_gain &&
          is_positive_definite(precision)) {
        return {free, precision, true};
      }
      step *= 0.5;
      there = objective(plus_scaled(free, 1, step));
    }
    free = plus_scaled(free, 1, step);
    here = std::move(there);
  }
  return {free, precision_of(here), false};
}

}  // namespace daavm::detail
