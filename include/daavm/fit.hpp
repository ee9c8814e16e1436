#pragma once

#include <Eigen/Eigenvalues>
#include <concepts>
#include <memory>
#include <optional>
#include <utility>

#include "daavm/diagnostics/summary.hpp"
#include "daavm/estimators/monte_carlo_mle.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/pooled/run.hpp"
#include "daavm/sampler/delayed_acceptance_avm.hpp"
#include "daavm/sampler/surrogate_draws.hpp"
#include "daavm/surrogates/gaussian.hpp"
#include "daavm/surrogates/gaussian_process.hpp"
#include "daavm/surrogates/method_options.hpp"
#include "daavm/surrogates/subsample.hpp"

namespace daavm {

namespace detail {

inline GaussianSurrogate posterior_surrogate(const Plan& plan) {
  return GaussianSurrogate{plan.approximation, tail_dof(plan.approximation.dimension())};
}

/// Adds what it simulates to the plan's count.
template <Model M>
GaussianSurrogate gaussian_surrogate(const M& model, Plan& plan, Estimator estimator,
                                     const RunOptions& options) {
  if (estimator == Estimator::posterior) return posterior_surrogate(plan);
  if (has_unseen_data(model))
    throw InputError("the estimators mple and mcmle need data that are wholly seen");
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
    plan.approximation = gp::refitted_shape(surrogate_walkers(emulation.surrogate, prior),
                                            plan.approximation, setup_options(options));
  }
  return std::move(emulation.surrogate);
}

/// The model must outlive the result.
template <Model M, Surrogate S>
SamplerView screened_by(S surrogate, const M& model, const Prior& prior) {
  return view_of(
      std::make_shared<const Transition<M, S>>(borrowed(model), std::move(surrogate), prior));
}

/// The sampler behind the surrogate that `method` names.
template <Model M>
SamplerView sampler_for(const M& model, const Prior& prior, Plan& plan, const RunOptions& options,
                        const MethodOptions& method) {
  const auto behind = [&]<Surrogate S>(S surrogate) {
    if (!method.surrogate_only) return screened_by(std::move(surrogate), model, prior);
    return surrogate_view(std::make_shared<const S>(std::move(surrogate)), model.parameter_names(),
                          prior);
  };
  switch (method.method) {
    case Method::avm:
      return behind(NoSurrogate{});
    case Method::automatic:
    case Method::gaussian:
    case Method::pooled:
      return behind(gaussian_surrogate(model, plan, method.estimator, options));
    case Method::subsample:
      if constexpr (SubsettableModel<M>) {
        return behind(SubsampleSurrogate{model, prior, method.subsample});
      }
      break;
    case Method::gp:
      if constexpr (AuxiliaryModel<M>) {
        return behind(emulated_surrogate(model, prior, plan, method.gp, options));
      }
      break;
  }
  throw InputError("this model does not offer that method; use avm or gaussian");
}

template <Model M>
Fit fit_screened(const M& model, const Prior& prior, const RunOptions& options,
                 const MethodOptions& method, const SamplerBuilder& builder) {
  return run_sampler(
      options, identify(model, prior, options, digest(method)),
      [&] { return make_plan(model, prior, options); }, builder);
}

/// Pools if the method asks for that, or leaves it open and it pays.
template <Model M>
Fit fit_pooled_or_screened(const M& model, const Prior& prior, const RunOptions& options,
                           const MethodOptions& method, const SamplerBuilder& builder) {
  const bool is_asked_for = method.method == Method::pooled;
  const bool is_plain = method.estimator == Estimator::posterior && !method.surrogate_only;
  if (is_asked_for && !is_plain)
    throw InputError("the method pooled has no surrogate to choose or to sample");
  if constexpr (AuxiliaryModel<M>) {
    if (is_asked_for || (is_plain && method.method == Method::automatic)) {
      return run_pooled(pooled_problem(model, prior, options, builder), options,
                        identify(model, prior, options, digest(method)), is_asked_for);
    }
  } else if (is_asked_for) {
    throw InputError("the method pooled needs auxiliary data, which a latent model does not draw");
  }
  return fit_screened(model, prior, options, method, builder);
}

}  // namespace detail

/// Samples the posterior, and chooses all that the options leave open: the surrogate, the
/// proposal, the inner length and the number of draws.
template <Model M, std::convertible_to<Prior> P = Prior>
Fit fit(const M& model, const P& prior, const RunOptions& options = {},
        const MethodOptions& method = {}) {
  const Prior own = detail::prior_for(model, prior);
  detail::validate(options);
  const auto builder = [&](Plan& plan) {
    return detail::sampler_for(model, own, plan, options, method);
  };
  return detail::with_evidence(
      [&] { return detail::fit_pooled_or_screened(model, own, options, method, builder); }, model,
      own, options);
}

/// The same by the default method, and so without compiling the others. A call with no method
/// prefers this one, which is more special than `P`. The first argument keeps it out of `fit<M>`.
template <int = 0, Model M>
Fit fit(const M& model, const Prior& prior, const RunOptions& options = {}) {
  const Prior own = detail::prior_for(model, prior);
  detail::validate(options);
  const auto builder = [&](Plan& plan) {
    return detail::screened_by(detail::posterior_surrogate(plan), model, own);
  };
  const auto run = [&] {
    if constexpr (CostedModel<M>) {
      return detail::fit_pooled_or_screened(model, own, options, {}, builder);
    } else {
      return detail::fit_screened(model, own, options, {}, builder);
    }
  };
  return detail::with_evidence(run, model, own, options);
}

}  // namespace daavm
