#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/sampler/delayed_acceptance_avm.hpp"

namespace daavm {

namespace detail {

/// Metropolis-Hastings on a surrogate alone, which must outlive the walkers, as must the prior.
template <Surrogate S>
WalkerFactory surrogate_walkers(const S& surrogate, const Prior& prior) {
  struct State : ChainState {
    ScratchOf<S> scratch;
  };
  return [&surrogate, &prior](const Vector& theta, const Tuning& tuning, Rng& start_rng) {
    const auto state =
        std::make_shared<State>(State{{theta, tuning, start_rng}, make_scratch(surrogate)});
    state->current.log_surrogate = log_surrogate(surrogate, theta, state->scratch);
    const auto step = [&surrogate, &prior, state](Rng& rng) -> StepInfo {
      Position& from = state->current;
      Position& to = state->candidate;
      const double log_q_ratio = state->proposer.propose(from.theta, to.theta, rng);
      if (log_prior(prior, to.theta) == -infinity) return {Outcome::outside_support};
      const double log_ratio = surrogate_log_ratio(surrogate, *state, state->scratch, rng);
      if (!metropolis_accepts(log_ratio + log_q_ratio, rng)) return {Outcome::screened_out};
      std::swap(from, to);
      state->proposer.accept();
      return {Outcome::accepted};
    };
    return Walker{state, step};
  };
}

/// The prior must outlive the result.
template <Surrogate S>
SamplerView surrogate_view(std::shared_ptr<const S> surrogate, std::vector<std::string> names,
                           const Prior& prior) {
  if constexpr (std::same_as<S, NoSurrogate>) {
    throw InputError("the method avm has no surrogate to sample");
  } else {
    for (std::string& name : names) name.insert(0, "approximate_");
    return {.start_walker = surrogate_walkers(*surrogate, prior),
            .prior = &prior,
            .names = std::move(names),
            .method = method_name<S>(),
            .simulates = false,
            .approximate = true,
            .owner = surrogate};
  }
}

}  // namespace detail

/// Samples the sampler's surrogate alone, with no second stage, to compare it with the posterior.
/// These are not posterior draws: the fit is marked `approximate`, and so are its names.
template <Model M, Surrogate S>
Fit sample_surrogate(const DelayedAcceptanceAVM<M, S>& sampler, const Plan& plan,
                     const RunOptions& options = {}) {
  detail::validate(options);
  if (!options.checkpoint.folder.empty()) {
    throw InputError("to save a run of a surrogate alone, use fit with surrogate_only");
  }
  const detail::Hash method = detail::Hash{}.add("alone").add(detail::method_name<S>());
  return detail::run_sampler(
      options, detail::identify(sampler.model(), sampler.prior(), options, method),
      [&] { return plan; },
      [&](Plan&) {
        return detail::surrogate_view(detail::borrowed(sampler.surrogate()),
                                      sampler.model().parameter_names(), sampler.prior());
      });
}

}  // namespace daavm
