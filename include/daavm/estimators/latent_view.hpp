#pragma once

#include <functional>
#include <optional>
#include <string>

#include "daavm/core/filter_seeds.hpp"
#include "daavm/core/model_calls.hpp"
#include "daavm/estimators/iterated_filtering.hpp"

namespace daavm::detail {

/// A `LatentModel` with its type erased. Its functions are called from several threads.
struct LatentView {
  /// The log of an estimate of the likelihood. A simulation that runs away estimates zero.
  std::function<double(const Vector& theta, int particles, Rng& rng)> estimate;
  bool takes_particles = false;
  std::optional<SwarmView> swarm{};
  /// Empty unless the model `ExplainsZero`.
  std::function<std::string(const Vector& theta, int particles, Rng& rng)> explain_zero{};
  /// Empty unless it is a `CorrelatedModel`.
  std::function<double(const FilterSeeds&, const Vector& theta, int particles)> estimate_from{};
};

/// The model must outlive the view.
template <LatentModel M>
LatentView latent_view(const M& model) {
  const auto estimate = [&model](const Vector& theta, int particles, Rng& rng) {
    try {
      return Simulator<M>{model}.log_likelihood_estimate(theta, particles, rng);
    } catch (const RunawayError&) {
      return -infinity;
    }
  };
  LatentView view{estimate, ParticleModel<M>};
  if constexpr (SwarmModel<M>) view.swarm = swarm_view(model);
  if constexpr (ExplainsZero<M>) {
    view.explain_zero = [&model](const Vector& theta, int particles, Rng& rng) -> std::string {
      return model.explain_zero(theta, particles, rng);
    };
  }
  if constexpr (CorrelatedModel<M>) {
    view.estimate_from = [&model](const FilterSeeds& seeds, const Vector& theta, int particles) {
      return guarded_log("log_h", theta, [&] { return model.log_h_from(seeds, theta, particles); });
    };
  }
  return view;
}

}  // namespace daavm::detail
