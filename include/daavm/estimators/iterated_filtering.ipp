#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "daavm/core/compiled.hpp"
#include "daavm/core/resampling.hpp"
#include "daavm/estimators/iterated_filtering.hpp"
#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// `Coordinates::from_free` for each row. It runs at every time of every pass, so it takes a
/// column's exponentials together.
inline void swarm_to_theta(const Coordinates& coordinates, const Eigen::ArrayXXd& swarm,
                           Eigen::ArrayXXd& theta) {
  constexpr double largest_log = 200;   // Products of a few parameters stay finite.
  constexpr double largest_logit = 30;  // Beyond it, theta could round to the upper bound.
  const Index n = swarm.rows();
  Eigen::ArrayXd powers(n);
  for (Index j = 0; j < swarm.cols(); ++j) {
    const Interval range = coordinates[j];
    const double* const free = swarm.data() + j * n;
    double* const values = theta.data() + j * n;
    if (range.is_whole_line()) {
      std::copy_n(free, n, values);
      continue;
    }
    const bool is_logit = range.has_low() && range.has_high();
    const double sign = range.has_high() ? -1 : 1;
    const double largest = is_logit ? largest_logit : largest_log;
    for (Index i = 0; i < n; ++i) powers[i] = sign * std::clamp(free[i], -largest_log, largest);
    powers = powers.exp();
    if (is_logit) {
      for (Index i = 0; i < n; ++i)
        values[i] = range.low + (range.high - range.low) / (1 + powers[i]);
    } else {
      const double bound = range.has_low() ? range.low : range.high;
      for (Index i = 0; i < n; ++i) values[i] = bound + sign * powers[i];
    }
  }
}

inline void resample_by_prior(const Prior& prior, Eigen::ArrayXXd& swarm, Rng& rng) {
  Eigen::ArrayXXd theta(swarm.rows(), swarm.cols());
  swarm_to_theta(prior.support(), swarm, theta);
  Eigen::ArrayXd weights(swarm.rows());
  Vector row(swarm.cols());
  double highest = -infinity;
  for (Index i = 0; i < swarm.rows(); ++i) {
    for (Index j = 0; j < swarm.cols(); ++j) row[j] = theta(i, j);
    weights[i] = free_log_prior(prior, row);
    highest = std::max(highest, weights[i]);
  }
  if (highest == -infinity) return;
  double total = 0;
  for (Index i = 0; i < swarm.rows(); ++i) {
    weights[i] = std::exp(weights[i] - highest);
    total += weights[i];
  }
  Resampler resampler;
  resampler.choose(weights, total, rng.uniform());
  resampler.apply(swarm, theta);
}

/// Of the swarm itself, so the covariance divides by its size.
inline Moments swarm_moments(const Eigen::ArrayXXd& swarm) {
  Matrix columns(swarm.cols(), swarm.rows());
  for (Index i = 0; i < swarm.rows(); ++i) {
    for (Index j = 0; j < swarm.cols(); ++j) columns(j, i) = swarm(i, j);
  }
  Moments moments = column_moments(columns);
  moments.covariance *= 1 - 1 / static_cast<double>(swarm.rows());
  return moments;
}

/// Adds a step of sd `sd` times `spread`. Uniform steps serve as well as normal ones, and cost
/// less.
inline void perturb_swarm(Eigen::ArrayXXd& swarm, const Vector& spread, double sd, Rng& rng) {
  constexpr double width_in_sds = 2 * std::numbers::sqrt3;
  const Index n = swarm.rows();
  for (Index j = 0; j < swarm.cols(); ++j) {
    const double width = width_in_sds * sd * spread[j];
    double* const free = swarm.data() + j * n;
    for (Index i = 0; i < n; ++i) free[i] += width * (rng.uniform() - 0.5);
  }
}

DAAVM_INLINE Moments iterated_filtering(const SwarmView& model, const Prior& prior,
                                        const Vector& start, const Vector& spread,
                                        const Cooling& cooling, Rng& rng) {
  constexpr double first_scatter = 0.5;  // So that the first observations have a choice.
  Eigen::ArrayXXd swarm(Index{cooling.particles}, start.size());
  for (Index j = 0; j < start.size(); ++j) std::fill_n(&swarm(0, j), swarm.rows(), start[j]);
  perturb_swarm(swarm, spread, first_scatter, rng);
  for (int pass = 0; pass < cooling.passes; ++pass) {
    const double walk = std::pow(cooling.last_walk, pass / (cooling.passes - 1.0));
    const double step = walk / std::sqrt(static_cast<double>(model.times));
    const Perturbation perturb = [&](Eigen::ArrayXXd& free, Eigen::ArrayXXd& theta) {
      perturb_swarm(free, spread, step, rng);
      swarm_to_theta(prior.support(), free, theta);
    };
    const Vector centre = prior.support().from_free(swarm_moments(swarm).mean);
    guarded("iterated filtering", centre, [&] { model.filter(swarm, perturb, rng); });
    resample_by_prior(prior, swarm, rng);
  }
  return swarm_moments(swarm);
}

}  // namespace daavm::detail
