#pragma once

#include <concepts>
#include <functional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/gaussian.hpp"
#include "daavm/core/model_calls.hpp"

namespace daavm::detail {

/// A model with unseen data, a cheap log h and a `Blocking`. In its coupled parameters it is an
/// exponential family, of `coupled_statistics(y)`.
template <class M>
concept BlockedModel = AugmentedModel<M> && !SometimesTractable<M> &&
                       requires(const M& model, const typename M::Data& y) {
  { model.blocking() } -> std::same_as<const Blocking&>;
  { coupled_statistics(y) } -> std::convertible_to<Vector>;
};

template <Model M>
Index coupled_parameters(const M& model) {
  if constexpr (BlockedModel<M>) {
    return model.blocking().coupled;
  } else {
    return std::ssize(model.parameter_names());
  }
}

Vector leading_part(const Vector& whole, Index count);
Vector with_leading_part(Vector whole, const Vector& part);
Matrix first_columns(const Matrix& matrix, Index count);

/// The law of the first `count` parameters.
Gaussian leading_marginal(const Gaussian& law, Index count);

/// `leading` for the first parameters, and apart from them `all` for the rest.
Gaussian with_leading_marginal(const Gaussian& all, const Gaussian& leading);

/// Redraws each parameter from `first` on, given the others, under the prior times exp(`log_h`).
/// It is Neal's (2003) slice sampler, with an interval as wide as the prior and no stepping out.
void slice_sample(Vector& theta, Index first, const Prior& prior,
                  const std::function<double(const Vector&)>& log_h, Rng& rng);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/sampler/blocks.ipp"
#endif
