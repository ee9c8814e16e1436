#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <memory>
#include <utility>

#include "daavm/core/model_calls.hpp"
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
    Simulator<M> simulator;
    ScratchOf<S> surrogate_scratch;
  };

  Transition(std::shared_ptr<const M> model, S surrogate, const Prior& prior)
      : model_(std::move(model)),
        surrogate_(std::move(surrogate)),
        prior_(prior_for(*model_, prior)) {}

  [[nodiscard]] const M& model() const { return *model_; }
  [[nodiscard]] const S& surrogate() const { return surrogate_; }
  /// The prior, cut down to the model's support.
  [[nodiscard]] const Prior& prior() const { return prior_; }

  /// A chain at `theta`. The state refers to the model, so it must not outlive this sampler.
  [[nodiscard]] State start(const Vector& theta, const Tuning& tuning, Rng& rng) const {
    check_tuning(theta, tuning);
    State state{{theta, tuning, rng}, Simulator<M>{*model_}, make_scratch(surrogate_)};
    Position& here = state.current;
    if (in_support(here)) {
      here.log_surrogate = log_surrogate(surrogate_, theta, state.surrogate_scratch);
      // An estimate can be zero or run away by chance, and a chain cannot start from that.
      for (int attempt = 0; attempt < 200; ++attempt) {
        try {
          if (evaluate_data(here) && std::isfinite(estimate(state, here, rng))) return state;
        } catch (const RunawayError&) {
          continue;
        }
      }
    }
    throw InputError("a chain cannot start at " + theta_text(theta) +
                     ": the prior or the likelihood is zero there");
  }

  /// Moves the chain by one proposal. It allocates nothing unless the model or surrogate does.
  StepInfo step(State& state, Rng& rng) const {
    Position& from = state.current;
    Position& to = state.candidate;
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
    if (!evaluate_data(to)) return {Outcome::outside_support};

    // Stage two: simulate, and divide the full ratio by the screen's.
    double log_ratio = to.log_prior - from.log_prior + log_q_ratio;
    try {
      log_ratio += likelihood_log_ratio(state, rng);
    } catch (const RunawayError&) {
      return {Outcome::runaway};
    }
    if (to.log_likelihood == -infinity) return {Outcome::zero_likelihood};
    if (!metropolis_accepts(log_ratio - log_screen, rng)) return {Outcome::rejected};

    std::swap(from, to);
    state.proposer.accept();
    return {Outcome::accepted};
  }

 private:
  void check_tuning(const Vector& theta, const Tuning& tuning) const {
    const Gaussian& shape = tuning.proposal.shape;
    const Index p = prior_.dimension();
    if (theta.size() != p || shape.dimension() != p ||
        tuning.reference.value_or(theta).size() != p) {
      throw InputError(
          "the start, the surrogate, the proposal and the reference must each have the "
          "model's " +
          std::to_string(p) + " parameters");
    }
    if (tuning.inner < 1 || !is_positive(tuning.clamp) || !shape.coordinates().contains(theta)) {
      throw InputError(
          "a chain needs a positive inner length, a positive and finite clamp, and a "
          "start inside the proposal's coordinates");
    }
  }

  bool in_support(Position& position) const {
    position.log_prior = log_prior(prior_, position.theta);
    return position.log_prior > -infinity;
  }

  /// Computes the part of the likelihood that needs no simulation. False if that is zero.
  bool evaluate_data(Position& position) const {
    const Vector& theta = position.theta;
    if constexpr (SometimesTractable<M>) {
      if (model_->is_tractable()) {
        position.log_likelihood =
            guarded_log("log_likelihood", theta, [&] { return model_->log_likelihood(theta); });
        return position.log_likelihood > -infinity;
      }
    }
    if constexpr (AuxiliaryModel<M>) {
      position.log_likelihood = log_h(*model_, model_->observed(), theta);
      return position.log_likelihood > -infinity;
    } else {
      return true;
    }
  }

  /// Completes the likelihood estimate that a position keeps: a particle filter's, or Møller's.
  double estimate(State& state, Position& position, Rng& rng) const {
    if constexpr (LatentModel<M>) {
      position.log_likelihood =
          state.simulator.log_likelihood_estimate(position.theta, state.tuning.inner, rng);
    } else if (state.tuning.reference && !is_tractable(*model_)) {
      position.log_likelihood += state.simulator.simulate_log_ratio(
          position.theta, *state.tuning.reference, state.tuning.inner, rng);
    }
    return position.log_likelihood;
  }

  double likelihood_log_ratio(State& state, Rng& rng) const {
    double log_ratio = estimate(state, state.candidate, rng) - state.current.log_likelihood;
    if constexpr (AuxiliaryModel<M>) {
      if (!state.tuning.reference && !is_tractable(*model_)) {
        // The exchange: h(y | theta) / h(y | theta*) stands in for Z(theta) / Z(theta*).
        log_ratio += state.simulator.simulate_log_ratio(state.candidate.theta, state.current.theta,
                                                        state.tuning.inner, rng);
      }
    }
    return log_ratio;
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
