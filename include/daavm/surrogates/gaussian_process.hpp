#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/sampler/walker.hpp"
#include "daavm/setup/make_plan.hpp"
#include "daavm/surrogates/gaussian_process/contrasts.hpp"
#include "daavm/surrogates/gaussian_process/emulator.hpp"

namespace daavm {

/// A Gaussian process surrogate, and what went into it.
struct Emulation {
  GaussianProcessSurrogate surrogate;
  Matrix points;           ///< The design points that were used, a row each.
  Vector log_likelihoods;  ///< Their estimates, less that at the plan's centre.
  Vector ess;              ///< The effective sample size of each estimate.
  Index references = 0;    ///< The points at which importance samples were drawn.
  std::int64_t simulations = 0;
  std::vector<Warning> warnings{};
};

namespace detail::gp {

/// What emulating needs of a model.
struct Source {
  Contrasts contrasts;
  bool has_statistics = false;
  Prior prior;
};

/// The model must outlive the result.
template <AuxiliaryModel M>
Source source_of(const M& model, const Prior& prior, const Plan& plan, const SetupOptions& setup) {
  if (has_unseen_data(model)) {
    throw InputError(
        "the Gaussian process needs data that are wholly seen; use the method gaussian");
  }
  return {contrasts_of(model, std::max(1, plan.inner.cycles), setup), ExponentialFamily<M>,
          prior_for(model, prior)};
}

Emulation emulate_at(const Matrix& design, const Source& source, const Plan& plan,
                     const GaussianProcessOptions& options, const SetupOptions& setup);

/// `walkers` run plain AVM on the source's model.
Emulation emulate(const WalkerFactory& walkers, const Source& source, const Plan& plan,
                  const GaussianProcessOptions& options, const SetupOptions& setup);

/// `shape`, moved towards what a pilot run of `walkers` finds.
Gaussian refitted_shape(const WalkerFactory& walkers, const Gaussian& shape,
                        const SetupOptions& setup);

}  // namespace detail::gp

/// Builds the Gaussian process surrogate on a design of your own, a row a point.
template <AuxiliaryModel M>
Emulation emulate_at(const Matrix& design, const M& model, const Prior& prior, const Plan& plan,
                     const GaussianProcessOptions& options = {}, const SetupOptions& setup = {}) {
  return detail::gp::emulate_at(design, detail::gp::source_of(model, prior, plan, setup), plan,
                                options, setup);
}

/// Builds the Gaussian process surrogate: lays out a design around the plan's posterior, estimates
/// log Z there by importance sampling, and fits the process.
template <AuxiliaryModel M>
Emulation emulate(const M& model, const Prior& prior, const Plan& plan,
                  const GaussianProcessOptions& options = {}, const SetupOptions& setup = {}) {
  const detail::Transition<M, NoSurrogate> plain{detail::borrowed(model), {}, prior};
  return detail::gp::emulate(detail::walkers_of(plain),
                             detail::gp::source_of(model, prior, plan, setup), plan, options,
                             setup);
}

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/surrogates/gaussian_process.ipp"
#endif
