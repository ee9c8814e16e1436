#pragma once

#include "daavm/sampler/likelihoods/form.hpp"

namespace daavm::detail {

/// A likelihood that can be evaluated, so that the chain is plain Metropolis-Hastings.
template <SometimesTractable M>
class ExactLikelihood : public ProposesAll {
 public:
  explicit ExactLikelihood(const M& model) : model_(&model) {}

  void start(Position& here, int inner, Rng& rng) const { evaluate(here, here, inner, rng); }

  bool evaluate(const Position& /*from*/, Position& to, int /*inner*/, Rng& /*rng*/) const {
    to.log_likelihood =
        guarded_log("log_likelihood", to.theta, [&] { return model_->log_likelihood(to.theta); });
    return to.log_likelihood > -infinity;
  }

  static double log_ratio(const Position& from, const Position& to, int /*inner*/, Rng& /*rng*/) {
    return to.log_likelihood - from.log_likelihood;
  }

 private:
  const M* model_;
};

}  // namespace daavm::detail
