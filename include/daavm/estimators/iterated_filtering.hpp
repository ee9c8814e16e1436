#pragma once

#include <cmath>
#include <numbers>

#include "daavm/core/model_calls.hpp"
#include "daavm/core/particle_refinements.hpp"
#include "daavm/core/resampling.hpp"

// IF2 (Ionides and others, 2015). Each particle carries parameters that take a random walk, and the
// walk shrinks from pass to pass. Here the prior weighs in after each pass, so that the swarm
// gathers at a mode of the posterior. It all happens in the prior's free coordinates.

namespace daavm::detail {

struct Cooling {
  int particles = 128;
  int passes = 12;
  /// The sd of the walk over a whole series, as a share of the prior's spread.
  double first_walk = 1;
  double last_walk = 0.05;
};

/// `Coordinates::from_free` for each row, kept off the bounds that rounding would reach.
inline void swarm_to_theta(const Coordinates& coordinates, const Eigen::ArrayXXd& swarm,
                           Eigen::ArrayXXd& theta) {
  for (Index j = 0; j < swarm.cols(); ++j) {
    const Interval& range = coordinates[j];
    const auto free = swarm.col(j).max(-200).min(200);
    if (range.has_low() && range.has_high()) {
      theta.col(j) = range.low + (range.high - range.low) / (1 + (-free.min(30)).exp());
    } else if (range.has_low()) {
      theta.col(j) = range.low + free.exp();
    } else if (range.has_high()) {
      theta.col(j) = range.high - (-free).exp();
    } else {
      theta.col(j) = swarm.col(j);
    }
  }
}

/// The log prior density of the free coordinates.
inline double free_log_prior(const Prior& prior, const Vector& theta) {
  const double value = log_prior(prior, theta);
  return value > -infinity ? value + prior.support().log_jacobian(theta) : value;
}

inline void resample_by_prior(const Prior& prior, Eigen::ArrayXXd& swarm, Rng& rng) {
  Eigen::ArrayXXd theta(swarm.rows(), swarm.cols());
  swarm_to_theta(prior.support(), swarm, theta);
  Eigen::ArrayXd weights(swarm.rows());
  Vector row;
  for (Index i = 0; i < swarm.rows(); ++i) weights[i] = free_log_prior(prior, row = theta.row(i));
  const double highest = weights.maxCoeff();
  if (highest == -infinity) return;
  for (double& weight : weights) weight = std::exp(weight - highest);
  Resampler resampler;
  resampler.choose(weights, weights.sum(), rng.uniform());
  resampler.apply(swarm, theta);
}

/// The swarm, a row a particle, after cooling from `start`. `spread` scales each coordinate.
template <SwarmModel M>
Eigen::ArrayXXd iterated_filtering(const M& model, const Prior& prior, const Vector& start,
                                   const Vector& spread, const Cooling& cooling, Rng& rng) {
  // Uniform steps serve as well as normal ones, and cost less.
  const auto shake = [&](Eigen::ArrayXXd& swarm, double sd) {
    for (Index j = 0; j < swarm.cols(); ++j) {
      const double width = 2 * std::numbers::sqrt3 * sd * spread[j];
      for (double& free : swarm.col(j)) free += width * (rng.uniform() - 0.5);
    }
  };
  Eigen::ArrayXXd swarm = start.transpose().replicate(cooling.particles, 1);
  shake(swarm, cooling.first_walk / 2);
  for (int pass = 0; pass < cooling.passes; ++pass) {
    const double walk = cooling.first_walk * std::pow(cooling.last_walk / cooling.first_walk,
                                                      pass / (cooling.passes - 1.0));
    const double step = walk / std::sqrt(static_cast<double>(model.times()));
    const Perturbation perturb = [&](Eigen::ArrayXXd& free, Eigen::ArrayXXd& theta) {
      shake(free, step);
      swarm_to_theta(prior.support(), free, theta);
    };
    const Vector centre = prior.support().from_free(swarm.colwise().mean().transpose());
    guarded("iterated filtering", centre, [&] { model.filter_swarm(swarm, perturb, rng); });
    resample_by_prior(prior, swarm, rng);
  }
  return swarm;
}

}  // namespace daavm::detail
