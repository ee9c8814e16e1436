#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/pooled/reweighting.hpp"

// When the default method pools. It goes by counted work, never by a clock.

namespace daavm::detail {

/// Whether this is a run to an ESS target, with no option of the sampler set.
inline bool leaves_sampler_open(const RunOptions& options) {
  return !options.draws && !options.warmup && options.thin == 1 && !options.inner &&
         options.algorithm == Algorithm::exchange && options.proposal == ProposalKind::automatic &&
         !options.start && !options.max_iterations;
}

/// Whether reweighting would take under half the time of delayed acceptance.
inline bool reweighting_pays(const ChainSource& source, Index parameters, int inner, double ess) {
  constexpr double ess_for_rhat = 800;      // R-hat keeps a chain running about this long.
  constexpr double simulations_a_draw = 3;  // Of delayed acceptance, for each parameter.
  // Sampling a pool takes about a nanosecond for each record at each proposal.
  constexpr double proposals_a_draw = 12, fewest_proposals = 10'000;
  constexpr double records_a_draw = 8, records_a_corner = 30;
  const auto p = static_cast<double>(parameters);
  const double screened =
      std::max(ess, ess_for_rhat) * simulations_a_draw * p * inner * source.cycle_cost;
  const double reweighted = (fewest_proposals + proposals_a_draw * ess) *
                            std::max(records_a_draw * ess, records_a_corner * std::exp2(p));
  return 2 * reweighted < screened;
}

/// Langevin steps have one size everywhere, so they suit a posterior that is not far from Gaussian.
/// A score's skewness shows how fast the curvature changes.
inline bool langevin_is_safe(const Restarts& restarts) {
  constexpr double most_skewness = 1.5;  // That of a count whose mean is under a half.
  const Index stops = restarts.paths.front().cols();
  const Matrix scores = scores_between(restarts.paths, stops / 3, stops);
  const Moments moments = column_moments(scores);
  for (Index i = 0; i < scores.rows(); ++i) {
    double cubes = 0;
    for (Index j = 0; j < scores.cols(); ++j) cubes += std::pow(scores(i, j) - moments.mean[i], 3);
    const double skewness =
        cubes / static_cast<double>(scores.cols()) / std::pow(moments.covariance(i, i), 1.5);
    if (!(std::abs(skewness) < most_skewness)) return false;
  }
  return true;
}

}  // namespace daavm::detail
