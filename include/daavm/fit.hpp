#pragma once

#include <optional>
#include <utility>

#include "daavm/diagnostics/summary.hpp"
#include "daavm/estimators/monte_carlo_mle.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/sampler/delayed_acceptance_avm.hpp"
#include "daavm/sampler/surrogate_draws.hpp"
#include "daavm/surrogates/gaussian.hpp"
#include "daavm/surrogates/gaussian_process.hpp"
#include "daavm/surrogates/method_options.hpp"
#include "daavm/surrogates/subsample.hpp"

namespace daavm {

namespace detail {

/// Adds what it simulates to the plan's count.
template <Model M>
GaussianSurrogate gaussian_surrogate(const M& model, Plan& plan, Estimator estimator,
                                     const RunOptions& options) {
  if (estimator == Estimator::posterior) {
    return GaussianSurrogate{plan.approximation, tail_dof(plan.approximation.dimension())};
  }
  std::optional<Estimate> estimate;
  if constexpr (PseudoLikelihoodModel<M>) {
    if (estimator == Estimator::mple) estimate = mple(model, plan.approximation.centre());
  }
  if constexpr (AuxiliaryModel<M>) {
    if (estimator == Estimator::mcmle) {
      estimate = monte_carlo_mle(model, plan.approximation.centre(), setup_options(options));
    }
  }
  if (!estimate) {
    throw InputError(
        "that estimate does not exist for this model and data; use the estimator "
        "posterior, which folds in the prior");
  }
  plan.simulations += estimate->simulations;
  return GaussianSurrogate{*estimate};
}

/// Adds its simulations and warnings to the plan, and reshapes the plan's Gaussian.
template <AuxiliaryModel M>
GaussianProcessSurrogate emulated_surrogate(const M& model, const Prior& prior, Plan& plan,
                                            const GaussianProcessOptions& gp,
                                            const RunOptions& options) {
  Emulation emulation = emulate(model, prior, plan, gp, setup_options(options));
  plan.simulations += emulation.simulations;
  plan.warnings.insert(plan.warnings.end(), emulation.warnings.begin(), emulation.warnings.end());
  if (options.proposal != ProposalKind::random_walk) {
    // The emulator has seen more of the posterior than the pilot did, and costs nothing to sample.
    plan.approximation =
        run_pilot(surrogate_walkers(emulation.surrogate, prior), plan.approximation,
                  plan.approximation.centre(), 1, 1, setup_options(options))
            .approximation;
  }
  return std::move(emulation.surrogate);
}

/// Builds the surrogate that `method` names, and runs the chains behind it.
template <Model M>
Fit fit_planned(RunStore& store, const M& model, const Prior& prior, Plan plan,
                const RunOptions& options, const MethodOptions& method) {
  const auto run = [&]<Surrogate S>(S surrogate) {
    if (method.surrogate_only) {
      return run_surrogate_in(store, surrogate, model.parameter_names(), prior, plan, options);
    }
    return run_in(store, Transition<M, S>{borrowed(model), std::move(surrogate), prior}, plan,
                  options);
  };
  switch (method.method) {
    case Method::avm:
      return run(NoSurrogate{});
    case Method::automatic:
    case Method::gaussian:
      return run(gaussian_surrogate(model, plan, method.estimator, options));
    case Method::subsample:
      if constexpr (SubsettableModel<M>) {
        return run(SubsampleSurrogate{model, prior, method.subsample});
      }
      break;
    case Method::gp:
      if constexpr (AuxiliaryModel<M>) {
        return run(emulated_surrogate(model, prior, plan, method.gp, options));
      }
      break;
  }
  throw InputError("this model does not offer that method; use avm or gaussian");
}

}  // namespace detail

/// Samples the posterior, and chooses all that the options leave open: the surrogate, the
/// proposal, the inner length and the number of draws.
template <Model M>
Fit fit(const M& model, const Prior& prior, const RunOptions& options = {},
        const MethodOptions& method = {}) {
  detail::validate(options);
  const Prior own_prior = detail::prior_for(model, prior);
  detail::RunStore store{options,
                         detail::identify(model, own_prior, options, detail::digest(method))};
  const Plan& plan = store.plan([&] { return make_plan(model, own_prior, options); });
  return detail::fit_planned(store, model, own_prior, plan, options, method);
}

}  // namespace daavm
