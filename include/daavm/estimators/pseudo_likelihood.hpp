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
  const detail::Maximum maximum = detail::maximise(
      detail::in_free_coordinates(objective, space), space,
      start ? detail::checked_start(space, *start) : Vector(Vector::Zero(space.dimension())));
  if (!maximum.exists) return std::nullopt;
  return space.estimate(maximum.free, maximum.precision);
}

namespace detail {

/// A first guess at the mode, in free coordinates: that of the pseudo-likelihood times the prior,
/// which exists even where the MPLE does not, or else `free` itself.
template <AuxiliaryModel M>
Vector first_guess(const M& model, const SearchSpace& space, const Vector& free) {
  if constexpr (PseudoLikelihoodModel<M>) {
    const auto& objective = model.pseudo_likelihood();
    return maximise(in_free_coordinates(objective, space), space, free).free;
  } else {
    return free;
  }
}

}  // namespace detail
}  // namespace daavm
