#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/pooled/inner_chain.hpp"
#include "daavm/setup/auxiliary.hpp"

// When the default method pools. It goes by counted work, never by a clock.

namespace daavm::detail {

/// Whether this is a run to an ESS target, with no option of the sampler set.
inline bool leaves_sampler_open(const RunOptions& options) {
  return !options.draws && !options.warmup && options.thin == 1 && !options.inner &&
         options.algorithm == Algorithm::exchange && options.proposal == ProposalKind::automatic &&
         !options.start && !options.max_iterations;
}

/// Whether weights can cover a posterior, and if not, why.
enum class Coverage { covered, many_parameters, mostly_unseen };

inline Coverage coverage_of(const RoughPlan& rough, const ChainSource& source) {
  // The weights thin out by half with each parameter, so past this many Langevin steps cost less.
  constexpr Index most_parameters = 10;
  // Unseen data make the posterior's variance a multiple of a completion's. At this one, a chain
  // and its completion are still unlikely to lead each other out of the pool, by 8 nats or more.
  constexpr double most_widening = 4;
  // A direction thins the weights by 1 plus its multiple. The limit leaves room for a fifth unseen.
  constexpr double most_halvings = 12;
  if (!source.has_unseen_data)
    return source.coupled > most_parameters ? Coverage::many_parameters : Coverage::covered;
  const Matrix root = Cholesky{rough.plan.approximation.covariance()}.root();
  const Vector widenings = spectrum(in_basis(rough.mode.decay.settled.covariance, root)).values;
  double halvings = 0;
  for (Index k = 0; k < widenings.size(); ++k) {
    if (!(widenings[k] <= most_widening)) return Coverage::mostly_unseen;
    halvings += std::log2(1 + widenings[k]);
  }
  return source.coupled > most_parameters || halvings > most_halvings ? Coverage::many_parameters
                                                                      : Coverage::covered;
}

/// Whether reweighting would take under half the time of delayed acceptance.
inline bool reweighting_pays(const ChainSource& source, int inner, double ess) {
  constexpr double ess_for_rhat = 800;      // R-hat keeps a chain running about this long.
  constexpr double simulations_a_draw = 3;  // Of delayed acceptance, for each parameter.
  // Sampling a pool takes about a nanosecond for each record at each proposal.
  constexpr double proposals_a_draw = 12, fewest_proposals = 10'000;
  constexpr double records_a_draw = 8, records_a_corner = 30;
  constexpr double cycles_a_completion = 3;
  const auto p = static_cast<double>(source.coupled);
  const double screened =
      std::max(ess, ess_for_rhat) * simulations_a_draw * p * inner * source.cycle_cost;
  const double proposal = std::max(records_a_draw * ess, records_a_corner * std::exp2(p)) +
                          (source.has_unseen_data ? cycles_a_completion * source.cycle_cost : 0);
  return 2 * (fewest_proposals + proposals_a_draw * ess) * proposal < screened;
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

inline bool pooling_pays(const ChainSource& source, const RoughPlan& rough,
                         const Restarts& restarts, double ess) {
  const InnerLength& inner = rough.plan.inner;
  // A length at its cap, or a sampler that never moved, leaves no settled chain to pool.
  const bool is_settled = inner.advised <= inner.cycles && rough.plan.warnings.empty();
  if (!(source.cycle_cost > 0) || !is_settled) return false;
  const Coverage coverage = coverage_of(rough, source);
  if (coverage == Coverage::covered) return reweighting_pays(source, inner.cycles, ess);
  return coverage == Coverage::many_parameters && langevin_is_safe(restarts);
}

}  // namespace daavm::detail
