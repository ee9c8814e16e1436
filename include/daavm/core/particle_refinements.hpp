#pragma once

#include <concepts>
#include <functional>
#include <string>

#include "daavm/core/concepts.hpp"

// Optional abilities of a latent model. `ParticleFilter` has them all.

namespace daavm {

namespace detail {
inline constexpr Index max_particles = 10'000'000;
}  // namespace detail

/// `log_h(theta, particles, rng)` gives an estimate whose variance falls as the particles grow.
/// Their number is the model's inner length: `RunOptions::inner`, or else chosen at the mode.
template <class M>
concept ParticleModel = LatentModel<M> &&
    requires(const M& model, const Vector& theta, int particles, Rng& rng) {
  { model.log_h(theta, particles, rng) } -> std::convertible_to<double>;
};

/// Moves each row of `swarm` a little, and sets that row of `theta` to the parameters it stands
/// for.
using Perturbation = std::function<void(Eigen::ArrayXXd& swarm, Eigen::ArrayXXd& theta)>;

/// `filter_swarm(swarm, perturb, rng)` is one pass of iterated filtering. Each particle carries a
/// row of `swarm`, which is perturbed at each of the `times()` and resampled with it.
template <class M>
concept SwarmModel = LatentModel<M> &&
    requires(const M& model, Eigen::ArrayXXd& swarm, const Perturbation& perturb, Rng& rng) {
  { model.times() } -> std::convertible_to<Index>;
  model.filter_swarm(swarm, perturb, rng);
};

/// `explain_zero(theta, particles, rng)` says why the estimate at theta is zero, for an error
/// message.
template <class M>
concept ExplainsZero = LatentModel<M> &&
    requires(const M& model, const Vector& theta, int particles, Rng& rng) {
  { model.explain_zero(theta, particles, rng) } -> std::convertible_to<std::string>;
};

}  // namespace daavm
