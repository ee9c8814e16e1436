#pragma once

#include "daavm/estimators/mode_search.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/setup/pilot.hpp"

namespace daavm::detail {

/// The length that the posterior's edges need: at the pilot draws that lie furthest out in the
/// inner chain's slowest direction. The data are two standard deviations from typical there, so
/// some drift is only memory, and the limits are looser than at the centre.
inline int length_at_edges(ScoreSampler& scores, const Mode& mode, const Matrix& draws, int inner,
                           Index restarts) {
  const Vector direction = mode.decay.settled.covariance * mode.decay.slowest;
  std::vector<Vector> points;
  for (Index row = 0; row < draws.rows(); ++row) {
    points.push_back(scores.space().coordinates().to_free(draws.row(row).transpose()));
  }
  std::ranges::stable_sort(points, {}, [&](const Vector& point) { return direction.dot(point); });
  int longest = inner;
  for (const std::size_t edge : {points.size() / 40, points.size() - 1 - points.size() / 40}) {
    try {
      const InnerDecay decay = follow_restarts(scores, points[edge], inner, restarts);
      longest = std::max(longest, decay.length_for(1.6 * inner_tolerance, 3 * inner_tolerance));
    } catch (const RunawayError&) {
      // No length is right there. The chains count such draws, and warn.
    }
  }
  return std::min({longest, 4 * inner, longest_inner});
}

/// `gaussian` in the reciprocals of `parameters`, by the delta method. One that is known to no
/// better than a fifth is left alone, as its reciprocal would have a heavy tail.
inline Gaussian in_reciprocals(Gaussian gaussian, const std::vector<Index>& parameters) {
  constexpr Interval reciprocal{.low = 0, .reciprocal = true};
  const Vector theta = gaussian.centre();
  for (const Index i : parameters) {
    const Coordinates changed = gaussian.coordinates().with(i, reciprocal);
    const Vector slopes = gaussian.coordinates().slopes(theta);
    if (slopes[i] * std::sqrt(gaussian.covariance()(i, i)) > theta[i] / 5) continue;
    gaussian = {changed.to_free(theta),
                scaled(gaussian.covariance(), slopes.cwiseQuotient(changed.slopes(theta))),
                changed};
  }
  return gaussian;
}

/// The plan of a model whose auxiliary draws come from an inner chain.
inline Plan plan_auxiliary(ScoreSampler& scores, const WalkerFactory& walkers, const Vector& guess,
                           const Vector& safe, const std::vector<Index>& reciprocals,
                           const RunOptions& options) {
  const Coordinates& coordinates = scores.space().coordinates();
  const Index p = guess.size();
  // A length that the user set is only checked, which takes less care than choosing one.
  const Index restarts = restarts_for(p) / (options.inner ? 2 : 1);
  const int longest = options.inner ? std::clamp(*options.inner, 16, longest_inner) : longest_inner;
  const Mode mode = find_mode(scores, allowed_start(scores, guess), safe, longest, restarts);

  int advised = mode.advised_inner();
  int inner = options.inner.value_or(std::min(advised, longest_inner));
  Vector centre = mode.refined(scores);
  if (options.inner && mode.decay.drift.at(inner) > 0.5) {
    // So short a chain has a posterior of its own, and that is the one to find.
    centre = climb(scores, centre, safe, inner).free;
  }
  const Gaussian laplace{centre, positive_inverse(mode.slope.precision), coordinates};
  Pilot pilot = run_pilot(walkers, in_reciprocals(laplace, reciprocals),
                          coordinates.from_free(centre), inner, 1, setup_options(options));
  if (!options.inner) {
    inner = length_at_edges(scores, mode, pilot.draws, inner, restarts / 2);
    advised = std::max(advised, inner);
  }

  Plan plan{std::move(pilot.approximation), std::move(pilot.draws)};
  plan.inner = {inner, mode.decay.memory.at(inner), mode.decay.drift.at(inner), advised,
                mode.decay.curve};
  plan.simulations = scores.simulations(inner) + pilot.simulations;
  if (mode.decay.settled.covariance.isZero(0)) {
    plan.warnings.push_back({"still_inner",
                             "the inner sampler never changed log h, so its length could not be "
                             "checked. See that it moves the data, or use another sampler."});
  }
  return plan;
}

}  // namespace daavm::detail
