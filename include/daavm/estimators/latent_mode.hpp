#pragma once

#include <optional>

#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// A rough place for a latent model's posterior, from noisy estimates alone: the best of a random
/// search that narrows as it goes. The pilot run refines it.
template <LatentModel M>
Located locate_latent(const M& model, const Prior& prior, const std::optional<Vector>& start,
                      const SetupOptions& options) {
  const SearchSpace space{prior};
  const Coordinates& coordinates = prior.support();
  Simulator<M> simulator{model};
  Rng rng = Rng{options.seed}.stream("latent search");
  Vector best = checked_start(space, start.value_or(prior.location()));
  double best_value = -infinity;
  double scale = 1;
  const int trials = 300 * static_cast<int>(prior.dimension());
  for (int trial = 0; trial < trials; ++trial) {
    report_setup(options);
    Vector free = best;
    for (Index i = 0; trial > 0 && i < free.size(); ++i) {
      free[i] += scale * space.scales()[i] * standard_normal(rng);
    }
    const Vector theta = coordinates.from_free(free);
    if (!space.allows(theta)) continue;
    const double value = log_prior(prior, theta) + coordinates.log_jacobian(theta) +
                         simulator.log_likelihood_estimate(theta, rng);
    if (best_value > -infinity) scale *= value > best_value - 4 ? 1.05 : 0.97;
    if (value > best_value) {
      best = free;
      best_value = value;
    }
  }
  if (best_value == -infinity) {
    throw InputError("the likelihood estimate was zero at every point tried; give a start");
  }
  const Vector variances = (scale * space.scales()).array().square();
  return {Gaussian{best, variances.asDiagonal(), coordinates}, trials};
}

}  // namespace daavm::detail
