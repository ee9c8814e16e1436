#pragma once

#include <utility>
#include <vector>

#include "daavm/sampler/likelihoods/form.hpp"

namespace daavm::detail {

/// Data augmentation (Tanner and Wong, 1987) around the exchange algorithm. The unseen part of the
/// data moves given theta, and theta then moves as if that completion had been observed.
///
/// The completion moves only for a proposal that has passed the screen. That is exact, because the
/// proposal and the screen do not read it.
template <AugmentedModel M>
class AugmentedLikelihood : public ProposesAll {
 public:
  explicit AugmentedLikelihood(const M& model)
      : model_(&model), simulator_(model), completion_(model.observed()) {}

  void start(Position& here, int inner, Rng& rng) {
    if (!evaluate_completion(here)) return;
    for (int round = 0; round < settling_rounds; ++round) complete(here, inner, rng);
  }

  bool evaluate(Position& from, Position& to, int inner, Rng& rng) {
    complete(from, inner, rng);
    return evaluate_completion(to);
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

 protected:
  [[nodiscard]] const M& model() const { return *model_; }

  bool evaluate_completion(Position& position) const {
    return evaluate_at(*model_, completion_, position);
  }

  void complete(Position& here, int cycles, Rng& rng) {
    // A runaway spoils what it was moving, so a copy moves.
    simulator_.restart_from(completion_);
    simulator_.advance_unseen(simulator_.draw(), here.theta, cycles, rng);
    std::swap(completion_, simulator_.draw());
    evaluate_completion(here);
  }

 private:
  /// The first completion may be far from typical, and would pull theta after it.
  static constexpr int settling_rounds = 4;

  const M* model_;
  Simulator<M> simulator_;
  typename M::Data completion_;
};

}  // namespace daavm::detail
