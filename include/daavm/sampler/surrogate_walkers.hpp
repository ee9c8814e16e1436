#pragma once

#include <memory>
#include <utility>

#include "daavm/sampler/walker.hpp"

namespace daavm::detail {

/// Metropolis-Hastings on a surrogate alone, which must outlive the walkers, as must the prior.
template <Surrogate S>
WalkerFactory surrogate_walkers(const S& surrogate, const Prior& prior) {
  struct State : ChainState {
    ScratchOf<S> scratch;
  };
  return [&surrogate, &prior](const Vector& theta, const Tuning& tuning, Rng& start_rng) {
    const auto state = std::make_shared<State>(
        State{{theta, tuning, start_rng, theta.size()}, make_scratch(surrogate)});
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

}  // namespace daavm::detail
