#pragma once

#include "daavm/sampler/likelihoods/form.hpp"

namespace daavm::detail {

/// The exchange algorithm (Murray, Ghahramani and MacKay, 2006). With y drawn at theta*,
/// h(y | theta) / h(y | theta*) stands in for Z(theta) / Z(theta*).
template <AuxiliaryModel M>
class ExchangeLikelihood : public ProposesAll {
 public:
  explicit ExchangeLikelihood(const M& model) : model_(&model), simulator_(model) {}

  void start(Position& here, int inner, Rng& rng) const { evaluate(here, here, inner, rng); }

  bool evaluate(const Position& /*from*/, Position& to, int /*inner*/, Rng& /*rng*/) const {
    return evaluate_at(*model_, model_->observed(), to);
  }

  double log_ratio(const Position& from, const Position& to, int inner, Rng& rng) {
    return to.log_likelihood - from.log_likelihood +
           simulator_.simulate_log_ratio(to.theta, from.theta, inner, rng);
  }

 private:
  const M* model_;
  Simulator<M> simulator_;
};

}  // namespace daavm::detail
