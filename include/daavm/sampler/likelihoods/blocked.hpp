#pragma once

#include "daavm/sampler/blocks.hpp"
#include "daavm/sampler/likelihoods/augmented.hpp"

namespace daavm::detail {

/// Data augmentation in blocks. Only the coupled parameters take exchange steps, so that an
/// auxiliary draw adds no more noise than it must. The completion moves before the screen, with the
/// other parameters.
template <BlockedModel M>
class BlockedLikelihood : public AugmentedLikelihood<M> {
 public:
  using AugmentedLikelihood<M>::AugmentedLikelihood;

  void start(Position& here, int /*inner*/, Rng& rng) {
    // The first completion may be far from typical, and would pull the parameters after it.
    constexpr int settling_cycles = 50;
    if (this->evaluate_completion(here)) this->complete(here, settling_cycles, rng);
  }

  /// Moves the completion and the uncoupled parameters in turn. They mix no faster for a longer
  /// inner chain, but more rounds are then worth their cost.
  bool refresh(Position& here, const Prior& prior, int inner, Rng& rng) {
    constexpr int inner_cycles_a_round = 24;
    constexpr int cycles_a_round = 2;
    const auto given_completion = [this](const Vector& theta) {
      return log_h(this->model(), this->completion(), theta);
    };
    for (int round = 0; round <= inner / inner_cycles_a_round; ++round) {
      this->complete(here, cycles_a_round, rng);
      slice_sample(here.theta, this->model().blocking().coupled, prior, given_completion, rng);
    }
    here.log_prior = log_prior(prior, here.theta);
    this->evaluate_completion(here);
    return true;
  }

  bool evaluate(const Position& /*from*/, Position& to, int /*inner*/, Rng& /*rng*/) const {
    return this->evaluate_completion(to);
  }
};

}  // namespace daavm::detail
