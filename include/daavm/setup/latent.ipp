#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/core/text.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/estimators/latent_mode.hpp"
#include "daavm/estimators/particle_count.hpp"
#include "daavm/estimators/search_watch.hpp"
#include "daavm/sampler/slow_run.hpp"
#include "daavm/setup/correlated_noise.hpp"
#include "daavm/setup/latent.hpp"

namespace daavm::detail {

/// The sd of the log-likelihood estimate at the mode.
inline double noise_at_mode(const LatentView& model, const Located& located,
                            const SetupOptions& options) {
  constexpr double never_accepted = 6;  // So far under the best, an estimate is as good as zero.
  constexpr double if_all_zero = never_accepted / 2;  // The most that this floor leaves.

  Matrix estimates(Index{1}, repeats_for_variance);
  parallel_for(estimates.size(), options, [&](std::ptrdiff_t run) {
    Rng rng = Rng{options.seed}.stream("noise", run);
    estimates(run) = model.estimate(located.approximation.centre(), located.particles, rng);
  });
  const double best = *std::max_element(estimates.data(), estimates.data() + estimates.size());
  if (best == -infinity) return if_all_zero;
  for (Index run = 0; run < estimates.size(); ++run) {
    estimates(run) = std::max(estimates(run), best - never_accepted);
  }
  return std::sqrt(column_moments(estimates).covariance(0, 0));
}

/// The particles of the chains' filters, and the noise that those leave in a log ratio.
struct Filtering {
  InnerLength inner;
  double noise = 0;
  std::int64_t simulations = repeats_for_variance;
};

inline Filtering plan_filtering(const LatentView& model, const Located& located, const Prior& prior,
                                bool is_given, const SetupOptions& options) {
  InnerLength inner{.cycles = located.particles, .counts_particles = located.particles > 0};
  if (!model.estimate_from) return {inner, noise_at_mode(model, located, options)};
  CorrelatedNoise correlated{model, located.approximation, prior, options};
  if (!is_given) {
    inner.advised = std::exchange(inner.cycles, correlated.choose(inner.cycles));
    return {inner, correlated.sd(inner.cycles), correlated.simulations()};
  }
  const double variance = std::pow(noise_at_mode(model, located, options), 2);
  const double needed =
      std::min<double>(inner.cycles * variance / aimed_variance, most_chosen_particles);
  inner.advised = std::max(inner.cycles, static_cast<int>(needed));
  return {inner, correlated.sd(inner.cycles), correlated.simulations() + repeats_for_variance};
}

inline std::string mode_text(const RoughMode& mode, const Coordinates& coordinates) {
  constexpr int digits = 3;
  const Vector theta = coordinates.from_free(mode.centre);
  std::vector<std::string> values;
  for (Index i = 0; i < theta.size(); ++i) values.push_back(to_text(theta[i], digits));
  return "(" + join(values) + ")";
}

inline std::vector<Warning> latent_warnings(const Located& located, double noise) {
  constexpr double sticky_noise = 1.7;  // Even a perfect proposal is then accepted under 1 in 4.
  constexpr double notable_log_mass = 4.5;  // Under the best mode's: about 1% of the draws.

  std::vector<Warning> warnings;
  if (noise > sticky_noise) {
    warnings.push_back({"noisy_likelihood",
                        "the log-likelihood estimate has an sd of about " + to_text(noise, 2) +
                            " at the mode, so the chains will stick. Use more particles; if there "
                            "are many already, the model does not suit the data."});
  }
  const std::vector<RoughMode>& modes = located.modes;
  if (modes.size() > 1 && modes[1].log_mass > modes[0].log_mass - notable_log_mass) {
    const Coordinates& coordinates = located.approximation.coordinates();
    warnings.push_back(
        {"several_modes", "the posterior has a mode near " + mode_text(modes[0], coordinates) +
                              " and another near " + mode_text(modes[1], coordinates) +
                              ". The chains jump between them, so a mean may describe "
                              "neither. Look at the draws, or rule one out with the prior."});
  }
  return warnings;
}

inline std::string cause_of_slow_pilot(const Located& located) {
  std::vector<std::string> names;
  for (Index i = 1; i <= located.approximation.dimension(); ++i)
    names.push_back("parameter " + std::to_string(i));
  if (const std::string ridge = ridge_text(located.approximation, names); !ridge.empty()) {
    return "the posterior has a flat ridge" + ridge +
           ". Narrow it with option `prior`, or drop a parameter.";
  }
  return "each estimate of the likelihood is costly" +
         (located.particles > 0 ? ", at " + std::to_string(located.particles) + " particles" : "") +
         ". Raise option `threads`, or try a smaller model first.";
}

DAAVM_INLINE Plan plan_latent(const LatentView& model, const WalkerFactory& walkers,
                              const Prior& prior, const RunOptions& options) {
  std::string cause =
      "the search for the mode goes on. The likely cause is a flat ridge, or many steps in each "
      "run of the filter. Narrow the parameters with option `prior`, or raise option `threads`.";
  const SetupOptions setup = SearchWatch::over(setup_options(options), [&] { return cause; });
  const Located located = locate_latent(model, prior, options.start, setup, options.inner);
  cause = cause_of_slow_pilot(located);
  const auto [inner, noise, simulations] =
      plan_filtering(model, located, prior, options.inner.has_value(), setup);
  Pilot pilot = run_pilot(walkers, located.approximation, located.approximation.centre(),
                          std::max(1, inner.cycles), acceptance_ceiling(noise), setup);
  return {.approximation = std::move(pilot.approximation),
          .pilot_draws = std::move(pilot.draws),
          .inner = inner,
          .noise = noise,
          .simulations = located.simulations + simulations + pilot.simulations,
          .warnings = latent_warnings(located, noise),
          .modes = located.modes};
}

}  // namespace daavm::detail
