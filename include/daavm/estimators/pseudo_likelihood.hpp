#pragma once

#include <optional>

#include "daavm/estimators/newton.hpp"

namespace daavm {

/// The maximum pseudo-likelihood estimate, or nothing if it does not exist. Its covariance is the
/// pseudo-likelihood's own, which understates the error when the data are dependent.
template <PseudoLikelihoodModel M>
std::optional<Estimate> mple(const M& model, const std::optional<Vector>& start = {}) {
  const detail::SearchSpace space = detail::model_space(model);
  if (space.dimension() == 0) return std::nullopt;
  const auto& objective = model.pseudo_likelihood();
  Vector free = Vector::Zero(space.dimension());
  if constexpr (requires { objective.start(); }) {
    free = space.coordinates().to_free(objective.start());
  }
  if (start) free = detail::checked_start(space, *start);
  const detail::Maximum maximum = detail::maximise(
      detail::in_free_coordinates(detail::objective_view(objective), space), space, free);
  if (!maximum.exists) return std::nullopt;
  return space.estimate(maximum.free, maximum.precision);
}

namespace detail {

/// A first guess at the mode, in free coordinates: that of the pseudo-likelihood times the prior,
/// which exists even where the MPLE does not, or else `free` itself, with no precision.
template <AuxiliaryModel M>
Maximum first_guess(const M& model, const SearchSpace& space, const Vector& free) {
  if constexpr (PseudoLikelihoodModel<M>) {
    const auto& objective = model.pseudo_likelihood();
    return maximise(in_free_coordinates(objective_view(objective), space), space, free);
  } else {
    return {free, {}};
  }
}

}  // namespace detail
}  // namespace daavm
