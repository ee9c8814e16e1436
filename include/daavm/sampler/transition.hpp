#pragma once

#include <algorithm>
#include <concepts>
#include <memory>
#include <utility>
#include <variant>

#include "daavm/core/model_calls.hpp"
#include "daavm/sampler/likelihood.hpp"
#include "daavm/sampler/state.hpp"
#include "daavm/sampler/surrogate_calls.hpp"

namespace daavm::detail {

/// One transition of delayed-acceptance auxiliary variable MCMC.
template <Model M, Surrogate S>
class Transition {
 public:
  static constexpr bool screens = !std::same_as<S, NoSurrogate>;

  /// One chain's position, tuning and working space. `theta()` is where it stands.
  struct State : ChainState {
    LikelihoodOf<M> likelihood;
    ScratchOf<S> surrogate_scratch;
  };

  Transition(std::shared_ptr<const M> model, S surrogate, const Prior& prior)
      : model_(std::move(model)),
        surrogate_(std::move(surrogate)),
        prior_(prior_for(*model_, prior)) {
    check_surrogate_members<S>();
  }

  [[nodiscard]] const M& model() const { return *model_; }
  [[nodiscard]] const S& surrogate() const { return surrogate_; }
  /// The prior, cut down to the model's support.
  [[nodiscard]] const Prior& prior() const { return prior_; }

  /// A chain at `theta`. The state refers to the model, so it must not outlive this sampler.
  [[nodiscard]] State start(const Vector& theta, const Tuning& tuning, Rng& rng) const {
    check_tuning(theta, tuning, prior_.dimension());
    State state{{theta, tuning, rng, coupled_parameters(*model_)},
                make_likelihood(*model_, tuning),
                make_scratch(surrogate_)};
    Position& here = state.current;
    if (!in_support(here)) refuse_start(theta);
    here.log_surrogate = log_surrogate(surrogate_, theta, state.surrogate_scratch);
    start_likelihood(here, [&] {
      std::visit([&]<LikelihoodForm F>(F& form) { form.start(here, tuning.inner, rng); },
                 state.likelihood);
    });
    return state;
  }

  /// Moves the chain by one proposal. It allocates nothing unless the model or surrogate does.
  StepInfo step(State& state, Rng& rng) const {
    return std::visit([&]<LikelihoodForm F>(F& form) { return this->step(state, form, rng); },
                      state.likelihood);
  }

 private:
  template <LikelihoodForm Likelihood>
  StepInfo step(State& state, Likelihood& likelihood, Rng& rng) const {
    Position& from = state.current;
    Position& to = state.candidate;
    if (likelihood.refresh(from, prior_, state.tuning.inner, rng))
      from.log_surrogate = log_surrogate(surrogate_, from.theta, state.surrogate_scratch);
    const double log_q_ratio = state.proposer.propose(from.theta, to.theta, rng);
    if (!in_support(to)) return {Outcome::outside_support};

    // Stage one: the surrogate stands in for the posterior.
    double log_screen = 0;
    if constexpr (screens) {
      const double limit = state.tuning.clamp;
      const double guess = surrogate_log_ratio(surrogate_, state, state.surrogate_scratch, rng);
      log_screen = std::clamp(guess + log_q_ratio, -limit, limit);
      if (state.proposer.was_jump()) log_screen = 0;  // The surrogate knows one mode.
      if (!metropolis_accepts(log_screen, rng)) return {Outcome::screened_out};
    }

    // Stage two: simulate, and divide the full ratio by the screen's.
    double log_ratio = to.log_prior - from.log_prior + log_q_ratio;
    try {
      if (!likelihood.evaluate(from, to, state.tuning.inner, rng))
        return {Outcome::outside_support};
      log_ratio += likelihood.log_ratio(from, to, state.tuning.inner, rng);
    } catch (const RunawayError&) {
      return {Outcome::runaway};
    }
    if (to.log_likelihood == -infinity) return {Outcome::zero_likelihood};
    if (!metropolis_accepts(log_ratio - log_screen, rng)) return {Outcome::rejected};

    std::swap(from, to);
    state.proposer.accept();
    return {Outcome::accepted};
  }

  bool in_support(Position& position) const {
    position.log_prior = log_prior(prior_, position.theta);
    return position.log_prior > -infinity;
  }

  std::shared_ptr<const M> model_;
  S surrogate_;
  Prior prior_;
};

/// A pointer that does not own: `object` must outlive it.
template <std::destructible T>
std::shared_ptr<const T> borrowed(const T& object) {
  return {std::shared_ptr<const T>{}, &object};
}

}  // namespace daavm::detail
