#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/estimators/score_sampler.hpp"

// Newton's method on simulated derivatives. The log likelihood's gradient is the data's score less
// the mean simulated score, and its curvature is their covariance.

namespace daavm::detail {

/// The log posterior's derivatives at one point of the free coordinates.
struct Slope {
  Vector free;
  Vector gradient;
  Matrix precision;

  [[nodiscard]] Vector newton_step() const { return positive_inverse(precision) * gradient; }
  /// The Newton step, cut to what `space` allows. Far from the mode, noise in the correlations can
  /// make one coordinate use up the whole allowance; a step that ignores them then gains more.
  [[nodiscard]] Vector best_step(const SearchSpace& space) const {
    const Vector full = space.tamed(newton_step());
    const Vector apart = space.tamed(gradient.cwiseQuotient(precision.diagonal().cwiseAbs()));
    const auto gain = [&](const Vector& step) {
      return gradient.dot(step) - step.dot(precision * step) / 2;
    };
    return gain(apart) > gain(full) ? apart : full;
  }
  /// The length of `step` in standard deviations.
  [[nodiscard]] double length(const Vector& step) const {
    return std::sqrt(std::abs(step.dot(precision * step)));
  }
};

inline Slope slope_from(const ScoreSampler& scores, const Vector& free, const Moments& simulated) {
  const SearchSpace& space = scores.space();
  Expansion likelihood{0, scores.observed(free) - simulated.mean, -simulated.covariance};
  space.add_bending(likelihood, space.coordinates().from_free(free));
  const Expansion posterior = sum_of(likelihood, space.prior_expansion(free));
  Matrix precision = -posterior.hessian;
  precision.diagonal() += space.ridge();
  return {free, posterior.gradient, precision};
}

/// Nothing where the point is ruled out, or its simulations run away.
inline std::optional<Slope> simulate_slope(ScoreSampler& scores, const Vector& free, int inner) {
  if (!scores.allows(free)) return std::nullopt;
  try {
    const std::vector<Matrix> paths = scores.paths(free, 16 + 4 * free.size(), inner, 1);
    return slope_from(scores, free, column_moments(pooled(paths, 0, 1)));
  } catch (const RunawayError&) {
    return std::nullopt;
  }
}

/// The slope at `free`, or failing that nearer to `safe`.
inline Slope first_slope(ScoreSampler& scores, Vector free, const Vector& safe, int inner) {
  for (int attempt = 0; attempt < 8; ++attempt) {
    if (auto slope = simulate_slope(scores, free, inner)) return *slope;
    free += (safe - free) * std::min(1.0, 0.02 * std::pow(2, attempt));
  }
  throw RunawayError(
      "the model is degenerate: its simulations grow without bound wherever they were started, "
      "last at " +
      theta_text(scores.space().coordinates().from_free(free)) +
      ". Change its terms, or give a start or a tighter prior.");
}

/// Climbs from `start` until the mode is within about a standard deviation. A trust region grows
/// while steps keep going uphill, and a step that lands on a steeper downward slope is taken back,
/// so the climb survives a start on the far side of a phase transition. `safe` is a point to fall
/// back towards if simulations run away at the start.
inline Slope climb(ScoreSampler& scores, const Vector& start, const Vector& safe, int inner) {
  Slope here = first_slope(scores, start, safe, inner);
  Slope previous = here;
  double radius = 4 * std::sqrt(start.size());
  for (int iteration = 0; iteration < 100 && radius > 1e-3; ++iteration) {
    Vector step = here.newton_step();
    if (!std::isfinite(here.length(step))) {
      throw InputError("the posterior's curvature overflows; rescale the prior or the data");
    }
    if (here.length(step) < 1) break;
    step = here.best_step(scores.space());
    // Where every draw is the same there is no curvature, so the plain distance counts too.
    const double plain = step.cwiseQuotient(scores.space().scales()).lpNorm<Eigen::Infinity>();
    const double wanted = std::max({here.length(step), previous.length(step), 2 * plain});
    const double length = std::min(wanted, radius);
    step *= length / wanted;

    std::optional<Slope> there = simulate_slope(scores, here.free + step, inner);
    const double rise = here.gradient.dot(step);
    const double final_rise = there ? there->gradient.dot(step) : -infinity;
    if (!there || final_rise < -rise - 0.3 * here.length(step)) {
      radius = length * std::clamp(rise / (rise - final_rise), 0.2, 0.5);
      continue;
    }
    radius = final_rise > 0 ? std::max(radius, 3 * length) : std::max(length / 2, 1.0);
    previous = std::exchange(here, std::move(*there));
  }
  return here;
}

/// Restarts at `free`, each followed for three times `inner` cycles.
inline InnerDecay follow_restarts(ScoreSampler& scores, const Vector& free, int inner,
                                  Index restarts) {
  const int spacing = std::max(1, (inner + 4) / 8);
  const Index stops = std::max(12, 3 * inner / spacing);
  return measure_decay(scores.paths(free, restarts, spacing, stops), scores.observed(free), spacing,
                       scores.space().ridge());
}

/// Enough restarts to fix the inner length to about a sixth.
inline Index restarts_for(Index parameters) { return 96 + 12 * parameters; }

/// The limit on an auxiliary draw's memory, and on its drift.
inline constexpr double inner_tolerance = 0.05;
/// The longest inner chain that is chosen unasked.
inline constexpr int longest_inner = 4096;

struct Mode {
  Slope slope;  ///< Within about a standard deviation of the mode.
  InnerDecay decay;

  [[nodiscard]] int advised_inner() const {
    return decay.length_for(inner_tolerance, inner_tolerance);
  }

  /// The mode itself: a last Newton step, of at most two standard deviations.
  [[nodiscard]] Vector refined(const ScoreSampler& scores) const {
    Vector step = scores.space().tamed(slope.newton_step());
    step *= 2 / std::max(2.0, slope.length(step));
    return scores.allows(slope.free + step) ? Vector(slope.free + step) : slope.free;
  }
};

inline Mode measure_mode(ScoreSampler& scores, const Vector& free, int inner, Index restarts) {
  InnerDecay decay = follow_restarts(scores, free, inner, restarts);
  return {slope_from(scores, free, decay.settled), std::move(decay)};
}

/// Finds the mode and the inner length together. Short chains from the data cannot stray, so they
/// make a safe first climb; each later one uses chains as long as the last showed to be needed, up
/// to `longest`.
inline Mode find_mode(ScoreSampler& scores, Vector free, const Vector& safe, int longest,
                      Index restarts) {
  std::optional<Mode> mode;
  for (int inner = 4;;) {
    free = climb(scores, free, safe, inner).free;
    int needed = 4 * inner;
    try {
      mode = measure_mode(scores, free, inner, restarts);
      needed = mode->advised_inner();
      if (needed <= 1.4 * inner || inner >= longest) return *mode;
    } catch (const RunawayError&) {
      if (inner >= std::min(longest, 64)) {
        if (mode) return *mode;
        throw;
      }
    }
    inner = std::min({needed, 4 * inner, longest});
  }
}

/// A point that the prior and the data allow: `free`, or else the first of a widening scatter.
inline Vector allowed_start(const ScoreSampler& scores, const Vector& free) {
  Rng rng;
  for (int attempt = 0; attempt < 2000; ++attempt) {
    Vector point = free;
    for (Index i = 0; i < free.size(); ++i) {
      point[i] += scores.space().scales()[i] * std::expm1(attempt / 400.0) * standard_normal(rng);
    }
    if (scores.allows(point)) return point;
  }
  throw InputError("log_h of the observed data is minus infinity at " +
                   theta_text(scores.space().coordinates().from_free(free)) +
                   " and all around it; check the data, or give a start where it is finite");
}

}  // namespace daavm::detail
