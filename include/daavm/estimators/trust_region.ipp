#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/random.hpp"
#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/estimators/trust_region.hpp"

namespace daavm::detail {

DAAVM_INLINE Vector Derivatives::newton_step() const {
  return product(positive_inverse(precision), gradient);
}

DAAVM_INLINE double Derivatives::length(const Vector& step) const {
  return std::sqrt(std::abs(quadratic_form(precision, step)));
}

DAAVM_INLINE Derivatives derivatives_from(const ScoreSampler& scores, const Vector& free,
                                          const Moments& simulated) {
  const SearchSpace& space = scores.space();
  Expansion likelihood{0, plus_scaled(scores.observed(free), -1, simulated.mean),
                       simulated.covariance};
  likelihood.hessian *= -1;
  space.add_chain_rule_term(likelihood, space.coordinates().from_free(free));
  Expansion posterior = sum_of(likelihood, space.prior_expansion(free));
  posterior.hessian *= -1;
  return {free, posterior.gradient, plus_diagonal(posterior.hessian, 1, space.ridge())};
}

DAAVM_INLINE Vector best_limited_step(const Derivatives& here, const SearchSpace& space) {
  Vector jacobi = here.gradient;
  for (Index i = 0; i < jacobi.size(); ++i) jacobi[i] /= std::abs(here.precision(i, i));
  jacobi = space.limited(jacobi);
  const Vector newton = space.limited(here.newton_step());
  const auto gain = [&](const Vector& step) {
    return here.gradient.dot(step) - quadratic_form(here.precision, step) / 2;
  };
  return gain(jacobi) > gain(newton) ? jacobi : newton;
}

/// Nothing where the point is ruled out, or its simulations run away.
inline std::optional<Derivatives> simulate_derivatives(ScoreSampler& scores, const Vector& free,
                                                       int inner) {
  // With four draws a parameter the covariance is well conditioned, and the gradient's noise is
  // under half a standard deviation.
  constexpr Index base_draws = 16;
  constexpr Index draws_a_parameter = 4;
  if (!scores.allows(free)) return std::nullopt;
  try {
    const std::vector<Matrix> paths =
        scores.paths(free, base_draws + draws_a_parameter * free.size(), inner, 1);
    return derivatives_from(scores, free, column_moments(scores_between(paths, 0, 1)));
  } catch (const RunawayError&) {
    return std::nullopt;
  }
}

/// The derivatives at `free`, or failing that nearer to `safe`.
/// Test: "the search retreats from a start whose simulations run away".
inline Derivatives first_derivatives(ScoreSampler& scores, Vector free, const Vector& safe,
                                     int inner) {
  // The start is the better guess, so the retreat begins small. It doubles, and the last attempt
  // is at `safe` itself.
  constexpr double first_retreat = 0.02;
  constexpr int attempts = 8;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    if (auto found = simulate_derivatives(scores, free, inner)) return *found;
    const double share = std::min(1.0, std::ldexp(first_retreat, attempt));
    free = plus_scaled(free, share, plus_scaled(safe, -1, free));
  }
  throw RunawayError(
      "the model is degenerate: its simulations grow without bound wherever they were started, "
      "last at " +
      theta_text(scores.space().coordinates().from_free(free)) +
      ". Change its terms, or give a start or a tighter prior.");
}

/// The length of `step` for the trust region. Where every draw is the same there is no curvature,
/// so the last point's counts too, and so does the prior's scale.
/// Test: "the Monte Carlo MLE is found from starts where every draw is the same".
inline double trusted_length(const Vector& step, const Derivatives& here,
                             const Derivatives& previous, const SearchSpace& space) {
  constexpr double sds_in_prior_scale = 2;  // The data are taken to halve the prior's sd at least.
  double length = std::max(here.length(step), previous.length(step));
  for (Index i = 0; i < step.size(); ++i) {
    length = std::max(length, sds_in_prior_scale * std::abs(step[i] / space.scales()[i]));
  }
  return length;
}

// Lengths are in standard deviations. The log posterior itself is unknown, so a step is judged by
// the slopes along it at its two ends.
DAAVM_INLINE Derivatives approach_mode(ScoreSampler& scores, const Vector& start,
                                       const Vector& safe, int inner) {
  constexpr double arrived = 1;       // Nearer than this, the gradient is mostly noise.
  constexpr double first_radius = 4;  // For each parameter. It is about a posterior's whole width.
  constexpr double growth = 3;        // After a step that ends still going uphill.
  // A step that ends on a steeper slope downhill, by more than noise, is taken back. So the search
  // survives a start on the far side of a phase transition.
  // Test: "the search takes back a step across a phase transition".
  constexpr double slope_noise = 0.3;
  // The radius then shrinks to the secant's zero, within the usual safeguards of a line search.
  constexpr double least_kept = 0.2;
  constexpr double most_kept = 0.5;
  // A search that does not arrive ends where it is, and leaves the rest to the pilot.
  constexpr int most_iterations = 100;
  constexpr double least_radius = 1e-3;

  Derivatives here = first_derivatives(scores, start, safe, inner);
  Derivatives previous = here;
  double radius = first_radius * std::sqrt(start.size());
  for (int iteration = 0; iteration < most_iterations && radius > least_radius; ++iteration) {
    const double distance = here.length(here.newton_step());
    if (!std::isfinite(distance)) {
      throw InputError("the posterior's curvature overflows; rescale the prior or the data");
    }
    if (distance < arrived) break;
    Vector step = best_limited_step(here, scores.space());
    const double wanted = trusted_length(step, here, previous, scores.space());
    const double length = std::min(wanted, radius);
    step *= length / wanted;

    std::optional<Derivatives> there =
        simulate_derivatives(scores, plus_scaled(here.free, 1, step), inner);
    const double slope = here.gradient.dot(step);
    const double final_slope = there ? there->gradient.dot(step) : -infinity;
    if (!there || final_slope < -slope - slope_noise * here.length(step)) {
      radius = length * std::clamp(slope / (slope - final_slope), least_kept, most_kept);
      continue;
    }
    radius =
        final_slope > 0 ? std::max(radius, growth * length) : std::max(most_kept * length, arrived);
    previous = std::exchange(here, std::move(*there));
  }
  return here;
}

DAAVM_INLINE Vector allowed_start(const ScoreSampler& scores, const Vector& free) {
  // An attempt simulates nothing, so the scatter can widen slowly: from 0 to 150 prior sds.
  constexpr int attempts = 2000;
  constexpr double attempts_to_widen = 400;
  Rng rng;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const double width = std::expm1(attempt / attempts_to_widen);
    Vector point = free;
    for (Index i = 0; i < free.size(); ++i) {
      point[i] += scores.space().scales()[i] * width * standard_normal(rng);
    }
    if (scores.allows(point)) return point;
  }
  throw InputError("log_h of the observed data is minus infinity at " +
                   theta_text(scores.space().coordinates().from_free(free)) +
                   " and all around it; check the data, or give a start where it is finite");
}

}  // namespace daavm::detail
