#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "daavm/sampler/identity.hpp"
#include "daavm/sampler/run.hpp"
#include "daavm/sampler/surrogate_walk.hpp"
#include "daavm/sampler/transition.hpp"
#include "daavm/setup/make_plan.hpp"

namespace daavm {

namespace detail {

/// How a run's chains move before warm-up tunes them.
template <Model M, Surrogate S>
Tuning initial_tuning(const Transition<M, S>& sampler, const Plan& plan,
                      const RunOptions& options) {
  ProposalKind kind = options.proposal;
  if (kind == ProposalKind::automatic && !Transition<M, S>::screens)
    kind = ProposalKind::random_walk;
  Tuning tuning{Proposal{plan.approximation, kind}, std::max(1, plan.inner.cycles)};
  if constexpr (ShapingSurrogate<S>) {
    if (kind == ProposalKind::shaped) tuning.proposal.shape = sampler.surrogate().approximation();
  }
  if (options.algorithm == Algorithm::moller) {
    if (LatentModel<M>) {
      throw InputError(
          "Møller's algorithm needs auxiliary data, which a latent model does not draw");
    }
    tuning.reference = plan.approximation.centre();
  }
  return tuning;
}

/// Runs `sampler` in a store that is already open.
template <Model M, Surrogate S>
Fit run_in(RunStore& store, const Transition<M, S>& sampler, const Plan& plan,
           const RunOptions& options) {
  const M& model = sampler.model();
  const bool simulates = !is_tractable(model);
  Tuning tuning = initial_tuning(sampler, plan, options);
  // Møller's log ratio has a variance near the squared distance from the reference.
  const double noise =
      tuning.reference && simulates ? std::sqrt(sampler.prior().dimension()) : plan.noise;
  const SamplerView view{.start_walker = walkers_of(sampler),
                         .tuning = std::move(tuning),
                         .prior = &sampler.prior(),
                         .names = model.parameter_names(),
                         .method = simulates ? method_name<S>() : "exact",
                         .screens = Transition<M, S>::screens,
                         .simulates = simulates,
                         .ceiling = acceptance_ceiling(noise)};
  Fit fit = Run{view, plan, options, store}.finish();
  if constexpr (ShapingSurrogate<S>) {
    fit.approximation = sampler.surrogate().approximation();
  } else if constexpr (DensitySurrogate<S>) {
    if (!options.checkpoint.folder.empty()) {
      auto scratch = make_scratch(sampler.surrogate());
      fit.surrogate_draws = walk_surrogate(
          [&](const Vector& theta) { return log_surrogate(sampler.surrogate(), theta, scratch); },
          plan.approximation, Rng{options.seed}.stream("surrogate draws"));
    }
  }
  if constexpr (SelfChecking<M>) {
    for (Warning& warning : model.check(fit.draws(), fit.inner.cycles, setup_options(options))) {
      if (std::ranges::find(fit.warnings, warning.code, &Warning::code) == fit.warnings.end()) {
        fit.warnings.push_back(std::move(warning));
      }
    }
  }
  fit.seconds = store.seconds();
  return fit;
}

}  // namespace detail

/// Delayed-acceptance auxiliary variable MCMC: `S` screens each proposal before `M` simulates.
/// With no surrogate it is the exchange algorithm, or particle MCMC for a latent model.
///
/// `run` does everything. To drive a chain yourself, use `start` and `step`, which
/// sampler/transition.hpp defines.
template <Model M, Surrogate S = NoSurrogate>
class DelayedAcceptanceAVM : public detail::Transition<M, S> {
 public:
  /// Keeps its own copy of the model.
  DelayedAcceptanceAVM(M model, S surrogate, const Prior& prior)
      : detail::Transition<M, S>(std::make_shared<const M>(std::move(model)), std::move(surrogate),
                                 prior) {
    if constexpr (ShapingSurrogate<S>) {
      const Index size = this->surrogate().approximation().dimension();
      if (size != prior.dimension()) {
        throw InputError("the surrogate has " + std::to_string(size) +
                         " parameters, but the model has " + std::to_string(prior.dimension()));
      }
    }
  }

  DelayedAcceptanceAVM(M model, const Prior& prior) requires std::same_as<S, NoSurrogate>
      : DelayedAcceptanceAVM(std::move(model), NoSurrogate{}, prior) {}

  /// Sets up, warms up and samples.
  [[nodiscard]] Fit run(const RunOptions& options = {}) const {
    return run_planned(options, [&] { return make_plan(this->model(), this->prior(), options); });
  }

  /// As `run`, with a set-up that is already done. The plan fixes the inner length.
  [[nodiscard]] Fit run(const RunOptions& options, const Plan& plan) const {
    if (options.inner && plan.inner.cycles > 0 && *options.inner != plan.inner.cycles) {
      throw InputError("the plan was made for an inner length of " +
                       std::to_string(plan.inner.cycles));
    }
    return run_planned(options, [&] { return plan; });
  }

 private:
  Fit run_planned(const RunOptions& options, const std::function<Plan()>& planner) const {
    detail::validate(options);
    // Probing can simulate far from the posterior, so it is done only for a run that is saved.
    const detail::Hash method = options.checkpoint.folder.empty()
                                    ? detail::Hash{}.add(detail::method_name<S>())
                                    : detail::probe_surrogate(this->surrogate(), this->prior());
    detail::RunStore store{options,
                           detail::identify(this->model(), this->prior(), options, method)};
    return detail::run_in(store, *this, store.plan(planner), options);
  }
};

}  // namespace daavm
