#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/sampler/likelihoods/form.hpp"

namespace daavm::detail {

/// A model with unseen data whose Z depends on its first `coupled_parameters()` alone, and whose
/// log h is cheap. `first_parameters()` suit the completion that `observed()` is.
template <class M>
concept BlockedModel = AugmentedModel<M> && !SometimesTractable<M> && requires(const M& model) {
  { model.coupled_parameters() } -> std::convertible_to<Index>;
  { model.first_parameters() } -> std::convertible_to<Vector>;
};

/// The law of the first `count` parameters.
Gaussian leading_marginal(const Gaussian& law, Index count);

/// Redraws each parameter from `first` on, given the others, under the prior times exp(`log_h`).
/// It is Neal's (2003) slice sampler, with an interval as wide as the prior and no stepping out.
void slice_sample(Vector& theta, Index first, const Prior& prior,
                  const std::function<double(const Vector&)>& log_h, Rng& rng);

/// Data augmentation in blocks. Given a completion of the data, the parameters that Z does not
/// depend on have a known density, and are drawn from it. Only the others take exchange steps, so
/// that an auxiliary draw adds no more noise than it must.
template <BlockedModel M>
class BlockedLikelihood {
 public:
  explicit BlockedLikelihood(const M& model)
      : model_(&model),
        simulator_(model),
        completion_(model.observed()),
        from_(model.coupled_parameters()),
        to_(model.coupled_parameters()) {}

  void start(Position& here, int /*inner*/, Rng& rng) {
    // The first completion may be far from typical, and would pull the parameters after it.
    constexpr int settling_cycles = 50;
    if (!evaluate_at(*model_, completion_, here)) return;
    simulator_.advance_unseen(completion_, here.theta, settling_cycles, rng);
    evaluate_at(*model_, completion_, here);
  }

  /// Moves the completion and the uncoupled parameters in turn. They mix no faster for a longer
  /// inner chain, but more rounds are then worth their cost.
  void refresh(Position& here, const Prior& prior, int inner, Rng& rng) {
    constexpr int inner_cycles_a_round = 24;
    constexpr int cycles_a_round = 2;
    for (int round = 0; round <= inner / inner_cycles_a_round; ++round) {
      simulator_.advance_unseen(completion_, here.theta, cycles_a_round, rng);
      slice_sample(
          here.theta, from_.size(), prior,
          [this](const Vector& theta) { return log_h(*model_, completion_, theta); }, rng);
    }
    here.log_prior = log_prior(prior, here.theta);
    evaluate_at(*model_, completion_, here);
  }

  /// As `proposer.propose`, for a proposer of the coupled parameters.
  double propose(Proposer& proposer, const Vector& from, Vector& to, Rng& rng) {
    std::copy_n(from.data(), from_.size(), from_.data());
    const double log_q_ratio = proposer.propose(from_, to_, rng);
    to = from;
    std::copy_n(to_.data(), to_.size(), to.data());
    return log_q_ratio;
  }

  bool evaluate(const Position& /*from*/, Position& to, int /*inner*/, Rng& /*rng*/) const {
    return evaluate_at(*model_, completion_, to);
  }

  double log_ratio(const Position& from, const Position& to, int inner, Rng& rng) {
    simulator_.restart_from(completion_);
    const typename M::Data& y = simulator_.advance(to.theta, inner, rng);
    return to.log_likelihood - from.log_likelihood + log_h_gain(*model_, y, to.theta, from.theta);
  }

  [[nodiscard]] const typename M::Data& completion() const { return completion_; }

  [[nodiscard]] std::vector<double> saved() const requires CanSaveCompletion<M> {
    return completion_values(*model_, completion_);
  }
  void restore(const std::vector<double>& values) requires CanSaveCompletion<M> {
    completion_ = restored_completion(*model_, values);
  }

 private:
  const M* model_;
  Simulator<M> simulator_;
  typename M::Data completion_;
  Vector from_;
  Vector to_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/sampler/likelihoods/blocked.ipp"
#endif
