#pragma once

#include "daavm/core/stopwatch.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/setup/auxiliary.hpp"
#include "daavm/setup/latent.hpp"

namespace daavm {

namespace detail {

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
