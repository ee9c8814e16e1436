#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "daavm/pooled/completion.hpp"
#include "daavm/pooled/pool.hpp"
#include "daavm/sampler/surrogate_walkers.hpp"

// The chains that sample a pool's posterior. They draw no auxiliary data.

namespace daavm::detail {

/// The posterior given the data at which the pool's features are zero.
struct PooledPosterior {
  const Prior* prior;
  Pool pool;

  [[nodiscard]] double log_density(const Vector& theta) const {
    const double at_prior = log_prior(*prior, theta);
    return at_prior == -infinity ? at_prior : at_prior + pool.log_likelihood(theta);
  }
};

/// Data augmentation against a pool's Z. A completion's features tilt the pool's likelihood into
/// its own. A position's `log_likelihood` is the pool's, untilted.
class CompletingChain : public ChainState {
 public:
  /// The posterior must outlive it.
  CompletingChain(const PooledPosterior& posterior, const SettledSource& source,
                  const Vector& start, const Tuning& how, Rng& rng)
      : ChainState(start, how, rng, source.coupled),
        prior_(*posterior.prior),
        pool_(posterior.pool),
        coupled_(source.coupled),
        cycles_((source.completion_memory + 1) / 2),
        completion_(source.start()) {
    current.log_likelihood = pool_.log_likelihood(start);
    completion_->advance_unseen(start, source.completion_length(), rng);
  }

  StepInfo step(Rng& rng) {
    // A move costs a small part of a completion, and a few of them nearly forget their start.
    constexpr int moves = 3;
    completion_->advance_unseen(current.theta, cycles_, rng);
    move_uncoupled(*completion_, current.theta, coupled_, prior_, rng);
    const Vector features = pool_.features().of(*completion_);
    current.log_prior = log_prior(prior_, current.theta);
    for (int done = 1; done < moves; ++done) move(features, rng);
    return move(features, rng);
  }

  [[nodiscard]] InnerChain& completion() { return *completion_; }

 private:
  StepInfo move(const Vector& features, Rng& rng) {
    const double log_q_ratio = proposer.propose(current.theta, candidate.theta, rng);
    candidate.log_prior = log_prior(prior_, candidate.theta);
    if (candidate.log_prior == -infinity || completion_->log_h(candidate.theta) == -infinity)
      return {Outcome::outside_support};
    candidate.log_likelihood = pool_.log_likelihood(candidate.theta);
    if (candidate.log_likelihood == -infinity) return {Outcome::outside_support};
    const auto log_density = [&](const Position& at) {
      return at.log_prior + at.log_likelihood + pool_.features().weights(at.theta).dot(features);
    };
    if (!metropolis_accepts(log_density(candidate) - log_density(current) + log_q_ratio, rng))
      return {Outcome::rejected};
    std::swap(current, candidate);
    proposer.accept();
    return {Outcome::accepted};
  }

  const Prior& prior_;
  const Pool& pool_;
  Index coupled_;
  int cycles_;
  std::unique_ptr<InnerChain> completion_;
};

/// The arguments must outlive the factory and its walkers.
inline WalkerFactory pool_walkers(const PooledPosterior& posterior, const SettledSource& source) {
  if (!source.has_unseen_data) return surrogate_walkers(posterior, *posterior.prior);
  return [&](const Vector& theta, const Tuning& tuning, Rng& rng) {
    const auto chain = std::make_shared<CompletingChain>(posterior, source, theta, tuning, rng);
    Walker walker{chain, [chain](Rng& stream) { return chain->step(stream); }};
    if (source.can_save_completion) {
      walker.completion = [chain] { return chain->completion().saved(); };
      walker.restore_completion = [chain](const std::vector<double>& values) {
        chain->completion().restore(values);
      };
    }
    return walker;
  };
}

}  // namespace daavm::detail
