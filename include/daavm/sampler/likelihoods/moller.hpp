#pragma once

#include <utility>

#include "daavm/sampler/likelihoods/form.hpp"

namespace daavm::detail {

/// Møller, Pettitt, Reeves and Berthelsen (2006). With y drawn at theta,
/// h(y | reference) / h(y | theta) estimates Z(reference) / Z(theta). A position keeps its
/// estimate.
template <AuxiliaryModel M>
class MollerLikelihood : public ProposesAll {
 public:
  MollerLikelihood(const M& model, Vector reference)
      : model_(&model), simulator_(model), reference_(std::move(reference)) {}

  void start(Position& here, int inner, Rng& rng) {
    if (evaluate(here, here, inner, rng)) add_estimate(here, inner, rng);
  }

  bool evaluate(const Position& /*from*/, Position& to, int /*inner*/, Rng& /*rng*/) const {
    return evaluate_at(*model_, model_->observed(), to);
  }

  double log_ratio(const Position& from, Position& to, int inner, Rng& rng) {
    add_estimate(to, inner, rng);
    return to.log_likelihood - from.log_likelihood;
  }

 private:
  void add_estimate(Position& position, int inner, Rng& rng) {
    position.log_likelihood +=
        simulator_.simulate_log_ratio(position.theta, reference_, inner, rng);
  }

  const M* model_;
  Simulator<M> simulator_;
  Vector reference_;
};

}  // namespace daavm::detail
