#pragma once

#include <concepts>
#include <string>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/core/rng.hpp"

// What a model and a surrogate must have. Chains call const members from several threads at once.
// Each member has a concept of its own, so that a compile error names the one that is missing.

namespace daavm {

namespace detail {

template <class M>
concept HasLatentLogH = requires(const M& model, const Vector& theta, Rng& rng) {
  { model.log_h(theta, rng) } -> std::convertible_to<double>;
};

template <class M>
concept Has_parameter_names = requires(const M& model) {
  { model.parameter_names() } -> std::convertible_to<std::vector<std::string>>;
};

template <class M>
concept Has_Data = HasLatentLogH<M> || std::copyable<typename M::Data>;

template <class M>
concept Has_observed = HasLatentLogH<M> || requires(const M& model) {
  { model.observed() } -> std::convertible_to<const typename M::Data&>;
};

template <class M>
concept Has_log_h = HasLatentLogH<M> ||
    requires(const M& model, const typename M::Data& y, const Vector& theta) {
  { model.log_h(y, theta) } -> std::convertible_to<double>;
};

template <class M>
concept Has_advance = HasLatentLogH<M> ||
    requires(const M& model, typename M::Data& y, const Vector& theta, int cycles, Rng& rng) {
  model.advance(y, theta, cycles, rng);
};

}  // namespace detail

/// A likelihood that cannot be evaluated, in either of the two forms below.
template <class M>
concept Model = detail::Has_parameter_names<M> && detail::Has_Data<M> && detail::Has_observed<M> &&
    detail::Has_log_h<M> && detail::Has_advance<M>;

/// A latent process. `log_h(theta, rng)` is the log of an unbiased estimate of the likelihood.
template <class M>
concept LatentModel = Model<M> && detail::HasLatentLogH<M>;

/// The likelihood is h(x | theta) / Z(theta), with Z unknown. `observed()` is x, `log_h(y, theta)`
/// is log h, and `advance(y, theta, cycles, rng)` moves y by `cycles` of a Markov chain that
/// leaves h(. | theta) invariant. A log h of minus infinity at x rejects theta unsimulated.
template <class M>
concept AuxiliaryModel = Model<M> && !LatentModel<M>;

/// `log_density(theta)` approximates the log posterior, prior included, up to a constant.
template <class S>
concept DensitySurrogate = requires(const S& surrogate, const Vector& theta) {
  { surrogate.log_density(theta) } -> std::convertible_to<double>;
};

/// `log_ratio(from, to, rng)` is a random approximation to the log posterior ratio, prior
/// included. The chain is exact if swapping `from` and `to` gives the law of its negative.
template <class S>
concept RatioSurrogate = requires(const S& surrogate, const Vector& theta, Rng& rng) {
  { surrogate.log_ratio(theta, theta, rng) } -> std::convertible_to<double>;
};

/// Screens nothing: the driver is then plain AVM, or particle MCMC for a latent model.
struct NoSurrogate {};

namespace detail {

template <class S>
concept Has_log_density_or_log_ratio =
    DensitySurrogate<S> || RatioSurrogate<S> || std::same_as<S, NoSurrogate>;

}  // namespace detail

/// A cheap stand-in for the posterior. A poor one costs time, never correctness.
template <class S>
concept Surrogate = std::move_constructible<S> && detail::Has_log_density_or_log_ratio<S>;

}  // namespace daavm
