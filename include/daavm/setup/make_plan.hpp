#pragma once

#include <optional>
#include <vector>

#include "daavm/core/stopwatch.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/sampler/transition.hpp"
#include "daavm/setup/augmented.hpp"
#include "daavm/setup/auxiliary.hpp"
#include "daavm/setup/blocked.hpp"
#include "daavm/setup/exact.hpp"
#include "daavm/setup/latent.hpp"

namespace daavm {

namespace detail {

template <AuxiliaryModel M>
ScoreView planning_view(const M& model, const SearchSpace& space, std::uint64_t seed) {
  if constexpr (AugmentedModel<M>) {
    return augmented_view(model, space, seed);
  } else {
    return score_view(model, space);
  }
}

/// The point of the model's known constant, if it has one that the prior allows. Both points are in
/// free coordinates.
template <AuxiliaryModel M>
std::optional<Vector> known_start(const M& model, const SearchSpace& space, const Vector& centre) {
  if constexpr (NormalisableModel<M>) {
    const std::optional<KnownConstant> known =
        model.known_constant(space.coordinates().from_free(centre));
    if (known && space.allows(known->theta)) return space.coordinates().to_free(known->theta);
  }
  return std::nullopt;
}

/// Hands the model, with its type erased, to the planner of its form.
template <AuxiliaryModel M>
Plan plan_for(const AuxiliaryPlanner& planner, const M& model, const WalkerFactory& walkers,
              const Prior& prior, const RunOptions& options) {
  const SearchSpace space{prior};
  const Vector start = checked_start(space, options.start.value_or(prior.location()));
  if constexpr (SometimesTractable<M>) {
    if (model.is_tractable()) {
      return plan_exact([&](const Vector& theta) -> double { return model.log_likelihood(theta); },
                        walkers, space, first_guess(model, space, start), options);
    }
  }
  ScoreSampler scores{planning_view(model, space, options.seed), space, setup_options(options)};
  std::vector<Index> reciprocals;
  if constexpr (ReciprocalModel<M>) reciprocals = model.reciprocal_parameters();
  const Vector guess = options.start ? start : first_guess(model, space, start).free;
  try {
    return planner({scores, walkers, guess, start, reciprocals});
  } catch (const RunawayError&) {
    // Where the constant is known, simulations are tame.
    // Test: "a poor MPLE does not end a fit".
    const std::optional<Vector> tame =
        options.start ? std::nullopt : known_start(model, space, start);
    if (!tame) throw;
    return planner({scores, walkers, *tame, *tame, reciprocals});
  }
}

template <BlockedModel M>
Plan plan_for(const AuxiliaryPlanner& planner, const M& model, const WalkerFactory& walkers,
              const Prior& prior, const RunOptions& options) {
  return plan_blocked(planner, model, walkers, prior, options);
}

template <LatentModel M>
Plan plan_for(const AuxiliaryPlanner& /*planner*/, const M& model, const WalkerFactory& walkers,
              const Prior& prior, const RunOptions& options) {
  return plan_latent(latent_view(model), walkers, prior, options);
}

/// `planner` serves a model that has to simulate auxiliary data.
template <Model M>
Plan plan_by(const AuxiliaryPlanner& planner, const M& model, const Prior& prior,
             const RunOptions& options) {
  validate(options);
  const Stopwatch planning;
  const Transition<M, NoSurrogate> plain{borrowed(model), {}, prior};
  Plan plan = plan_for(planner, model, walkers_of(plain), plain.prior(), options);
  plan.seconds = planning.seconds();
  return plan;
}

}  // namespace detail

/// Finds the posterior's mode and curvature, chooses or checks the inner length, and tries the
/// result on short chains. Of the options it reads `inner`, `seed`, `start`, `threads` and
/// `on_progress`.
template <Model M>
Plan make_plan(const M& model, const Prior& prior, const RunOptions& options = {}) {
  return detail::plan_by(
      [&](const detail::AuxiliarySearch& search) {
        return detail::plan_auxiliary(search, options);
      },
      model, prior, options);
}

}  // namespace daavm
