#pragma once

#include <optional>

#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/estimators/score_sampler.hpp"

namespace daavm {

namespace detail {

/// Newton steps on simulated scores from `start`, a free point, until they are lost in the noise.
std::optional<Estimate> simulated_maximum(ScoreSampler& scores, const Vector& start);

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

#ifndef DAAVM_COMPILED
#include "daavm/estimators/monte_carlo_mle.ipp"
#endif
