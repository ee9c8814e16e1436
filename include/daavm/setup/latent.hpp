#pragma once

#include "daavm/estimators/latent_mode.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/setup/pilot.hpp"

namespace daavm::detail {

inline Plan plan_from_pilot(const WalkerFactory& walkers, const Located& located, double noise,
                            const RunOptions& options) {
  Pilot pilot =
      run_pilot(walkers, located.approximation, located.approximation.centre(),
                std::max(1, located.particles), acceptance_ceiling(noise), setup_options(options));
  return {.approximation = std::move(pilot.approximation),
          .pilot_draws = std::move(pilot.draws),
          .inner = {.cycles = located.particles, .counts_particles = located.particles > 0},
          .noise = noise,
          .simulations = located.simulations + pilot.simulations,
          .warnings = latent_warnings(located, noise),
          .modes = located.modes};
}

/// The plan of a latent model whose posterior has been located.
template <LatentModel M>
Plan plan_latent(const M& model, const Prior& prior, Located located, const RunOptions& options) {
  constexpr Index runs = 24;
  Matrix estimates(runs, 1);
  parallel_for(runs, setup_options(options), [&](std::ptrdiff_t run) {
    Rng rng = Rng{options.seed}.stream("noise", run);
    try {
      estimates(run) = Simulator<M>{model}.log_likelihood_estimate(located.approximation.centre(),
                                                                   located.particles, rng);
    } catch (const RunawayError&) {
      estimates(run) = -infinity;
    }
  });
  // An estimate of zero is as good as any that is far too low.
  const double noise = std::sqrt(variance(estimates.cwiseMax(estimates.maxCoeff() - 6)));
  located.simulations += runs;
  const Transition<M, NoSurrogate> plain{borrowed(model), {}, prior};
  return plan_from_pilot(walkers_of(plain), located, std::isnan(noise) ? 3 : noise, options);
}

}  // namespace daavm::detail
