#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "daavm/core/stopwatch.hpp"
#include "daavm/estimators/latent_mode.hpp"
#include "daavm/estimators/mode_search.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/pilot.hpp"

namespace daavm {

/// What the set-up learns before the chains start. It does not depend on the run's length, its
/// chains or its threads, so one plan can serve several runs.
struct Plan {
  Gaussian approximation;  ///< Of the posterior, in coordinates of its own.
  Matrix pilot_draws;      ///< A row each. Chains start from these.
  InnerLength inner{};
  double noise = 0;  ///< The sd of a latent model's log-likelihood estimate at the centre.
  std::int64_t simulations = 0;
  double seconds = 0;
  std::vector<Warning> warnings{};
  std::vector<detail::RoughMode> modes{};  ///< If there are several, the chains jump between them.
};

namespace detail {

/// The acceptance rate of a step of length zero, when a log estimate with sd `noise` is kept.
inline double acceptance_ceiling(double noise) { return std::max(0.05, std::erfc(noise / 2)); }

/// The length that the posterior's edges need: at the pilot draws that lie furthest out in the
/// inner chain's slowest direction. The data are two standard deviations from typical there, so
/// some drift is only memory, and the limits are looser than at the centre.
inline int length_at_edges(ScoreSampler& scores, const Mode& mode, const Matrix& draws, int inner,
                           Index restarts) {
  const Vector direction = mode.decay.settled.covariance * mode.decay.slowest;
  std::vector<Vector> points;
  for (Index row = 0; row < draws.rows(); ++row) {
    points.push_back(scores.space().coordinates().to_free(draws.row(row).transpose()));
  }
  std::ranges::stable_sort(points, {}, [&](const Vector& point) { return direction.dot(point); });
  int longest = inner;
  for (const std::size_t edge : {points.size() / 40, points.size() - 1 - points.size() / 40}) {
    try {
      const InnerDecay decay = follow_restarts(scores, points[edge], inner, restarts);
      longest = std::max(longest, decay.length_for(1.6 * inner_tolerance, 3 * inner_tolerance));
    } catch (const RunawayError&) {
      // No length is right there. The chains count such draws, and warn.
    }
  }
  return std::min({longest, 4 * inner, longest_inner});
}

/// `gaussian` in the reciprocals of `parameters`, by the delta method. One that is known to no
/// better than a fifth is left alone, as its reciprocal would have a heavy tail.
inline Gaussian in_reciprocals(Gaussian gaussian, const std::vector<Index>& parameters) {
  constexpr Interval reciprocal{.low = 0, .reciprocal = true};
  const Vector theta = gaussian.centre();
  for (const Index i : parameters) {
    const Coordinates changed = gaussian.coordinates().with(i, reciprocal);
    const Vector slopes = gaussian.coordinates().slopes(theta);
    if (slopes[i] * std::sqrt(gaussian.covariance()(i, i)) > theta[i] / 5) continue;
    gaussian = {changed.to_free(theta),
                scaled(gaussian.covariance(), slopes.cwiseQuotient(changed.slopes(theta))),
                changed};
  }
  return gaussian;
}

/// The plan of a model whose auxiliary draws come from an inner chain.
inline Plan plan_auxiliary(ScoreSampler& scores, const WalkerFactory& walkers, const Vector& guess,
                           const Vector& safe, const std::vector<Index>& reciprocals,
                           const RunOptions& options) {
  const Coordinates& coordinates = scores.space().coordinates();
  const Index p = guess.size();
  // A length that the user set is only checked, which takes less care than choosing one.
  const Index restarts = restarts_for(p) / (options.inner ? 2 : 1);
  const int longest = options.inner ? std::clamp(*options.inner, 16, longest_inner) : longest_inner;
  const Mode mode = find_mode(scores, allowed_start(scores, guess), safe, longest, restarts);

  int advised = mode.advised_inner();
  int inner = options.inner.value_or(std::min(advised, longest_inner));
  Vector centre = mode.refined(scores);
  if (options.inner && mode.decay.drift.at(inner) > 0.5) {
    // So short a chain has a posterior of its own, and that is the one to find.
    centre = climb(scores, centre, safe, inner).free;
  }
  const Gaussian laplace{centre, positive_inverse(mode.slope.precision), coordinates};
  Pilot pilot = run_pilot(walkers, in_reciprocals(laplace, reciprocals),
                          coordinates.from_free(centre), inner, 1, setup_options(options));
  if (!options.inner) {
    inner = length_at_edges(scores, mode, pilot.draws, inner, restarts / 2);
    advised = std::max(advised, inner);
  }

  Plan plan{std::move(pilot.approximation), std::move(pilot.draws)};
  plan.inner = {inner, mode.decay.memory.at(inner), mode.decay.drift.at(inner), advised,
                mode.decay.curve};
  plan.simulations = scores.simulations(inner) + pilot.simulations;
  if (mode.decay.settled.covariance.isZero(0)) {
    plan.warnings.push_back({"still_inner",
                             "the inner sampler never changed log h, so its length could not be "
                             "checked. See that it moves the data, or use another sampler."});
  }
  return plan;
}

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

template <AuxiliaryModel M>
Plan plan_for(const M& model, const Prior& prior, const RunOptions& options) {
  SearchSpace space{prior};
  const Vector start = checked_start(space, options.start.value_or(prior.location()));
  const Transition<M, NoSurrogate> plain{borrowed(model), {}, prior};
  if constexpr (SometimesTractable<M>) {
    if (model.is_tractable()) {
      const auto exact = [&](const Vector& theta) -> double { return model.log_likelihood(theta); };
      const Maximum guess = first_guess(model, space, start);
      space.narrow_to(guess.precision);
      const Maximum mode = maximise(in_free_coordinates(exact, space), space, guess.free);
      if (mode.precision.size() == 0) throw InputError("the likelihood is zero at the start");
      const Gaussian laplace{mode.free, positive_inverse(mode.precision), prior.support()};
      Plan plan = plan_from_pilot(walkers_of(plain), {laplace}, 0, options);
      plan.simulations = 0;
      return plan;
    }
  }
  ScoreSampler scores{model, space, setup_options(options)};
  std::vector<Index> reciprocals;
  if constexpr (ReciprocalModel<M>) reciprocals = model.reciprocal_parameters();
  return plan_auxiliary(scores, walkers_of(plain),
                        options.start ? start : first_guess(model, space, start).free, start,
                        reciprocals, options);
}

template <LatentModel M>
Plan plan_for(const M& model, const Prior& prior, const RunOptions& options) {
  return plan_latent(
      model, prior,
      locate_latent(model, prior, options.start, setup_options(options), options.inner), options);
}

}  // namespace detail

/// Finds the posterior's mode and curvature, chooses or checks the inner length, and tries the
/// result on short chains. Of the options it reads `inner`, `seed`, `start`, `threads` and
/// `on_progress`.
template <Model M>
Plan make_plan(const M& model, const Prior& prior, const RunOptions& options = {}) {
  detail::validate(options);
  const detail::Stopwatch planning;
  Plan plan = detail::plan_for(model, detail::prior_for(model, prior), options);
  plan.seconds = planning.seconds();
  return plan;
}

}  // namespace daavm
