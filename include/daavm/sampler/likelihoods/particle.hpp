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

}  // namespace daavm::detail
