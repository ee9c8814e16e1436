#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "daavm/estimators/mode_search.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"

namespace daavm {

namespace detail {

inline std::optional<Estimate> simulated_maximum(ScoreSampler& scores, const Vector& start) {
  const Index restarts = restarts_for(start.size());
  Mode mode = find_mode(scores, allowed_start(scores, start), Vector::Zero(start.size()),
                        longest_inner, restarts);
  const int inner = std::min(longest_inner, mode.advised_inner());
  const double noise = std::sqrt(static_cast<double>(start.size()) / static_cast<double>(restarts));
  for (int step = 0, steady_steps = 0; step < 10; ++step) {
    const Vector last_precision = mode.slope.precision.diagonal();
    mode = measure_mode(scores, mode.refined(scores), inner, restarts);
    if (!is_positive_definite(mode.decay.settled.covariance)) break;
    // Towards a maximum at infinity the information collapses from one step to the next.
    const bool is_steady =
        (mode.slope.precision.diagonal().array() > 0.65 * last_precision.array()).all();
    steady_steps = is_steady ? steady_steps + 1 : 0;
    if (steady_steps >= 2 && mode.slope.length(mode.slope.newton_step()) < 1.5 * noise) {
      Estimate estimate = scores.space().estimate(mode.refined(scores), mode.slope.precision);
      estimate.simulations = scores.simulations(inner);
      return estimate;
    }
  }
  return std::nullopt;
}

}  // namespace detail

/// The Monte Carlo maximum likelihood estimate, to about a tenth of a standard error, with the
/// inverse of the simulated information. It starts from `start`, or else from the MPLE if there is
/// one. The result is empty if the search finds no maximum.
template <AuxiliaryModel M>
std::optional<Estimate> monte_carlo_mle(const M& model, std::optional<Vector> start = {},
                                        const SetupOptions& options = {}) {
  const detail::SearchSpace space = detail::model_space(model);
  if constexpr (PseudoLikelihoodModel<M>) {
    if (const std::optional<Estimate> guess = start ? std::nullopt : mple(model)) {
      start = guess->theta;
    }
  }
  detail::ScoreSampler scores{model, space, options};
  return detail::simulated_maximum(scores, start ? detail::checked_start(space, *start)
                                                 : Vector(Vector::Zero(space.dimension())));
}

}  // namespace daavm
