#pragma once

#include "daavm/sampler/likelihoods/form.hpp"

namespace daavm::detail {

/// Particle MCMC (Andrieu, Doucet and Holenstein, 2010), or any other unbiased estimate of the
/// likelihood. A position keeps its estimate.
template <LatentModel M>
class ParticleLikelihood : public ProposesAll {
 public:
  explicit ParticleLikelihood(const M& model) : simulator_(model) {}

  void start(Position& here, int inner, Rng& rng) {
    here.log_likelihood = simulator_.log_likelihood_estimate(here.theta, inner, rng);
  }

  static bool evaluate(const Position& /*from*/, const Position& /*to*/, int /*inner*/,
                       Rng& /*rng*/) {
    return true;
  }

  double log_ratio(const Position& from, Position& to, int inner, Rng& rng) {
    start(to, inner, rng);
    return to.log_likelihood - from.log_likelihood;
  }

 private:
  Simulator<M> simulator_;
};

/// The same with correlated estimates. A position keeps its seeds too.
template <CorrelatedModel M>
class CorrelatedLikelihood : public ProposesAll {
 public:
  explicit CorrelatedLikelihood(const M& model) : model_(&model) {}

  void start(Position& here, int inner, Rng& rng) const {
    here.seeds = fresh_seeds(rng);
    estimate(here, inner);
  }

  static bool evaluate(const Position& from, Position& to, int /*inner*/, Rng& rng) {
    to.seeds = from.seeds;
    renew_seeds(to.seeds, rng() % seeds_a_filter, rng);
    return true;
  }

  double log_ratio(const Position& from, Position& to, int inner, Rng& /*rng*/) const {
    estimate(to, inner);
    return to.log_likelihood - from.log_likelihood;
  }

 private:
  void estimate(Position& position, int particles) const {
    position.log_likelihood = guarded_log("log_h", position.theta, [&] {
      return model_->log_h_from(position.seeds, position.theta, particles);
    });
  }

  const M* model_;
};

}  // namespace daavm::detail
