#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "daavm/estimators/score_sampler.hpp"
#include "daavm/sampler/blocks.hpp"

namespace daavm::detail {

/// A data set that a model's inner sampler moves, with the model's type erased. It starts as the
/// observed data. Several threads may call its const members at once.
class InnerChain {
 public:
  virtual ~InnerChain() = default;

  /// `other` must be of the same model.
  virtual void restart_from(const InnerChain& other) = 0;
  virtual void advance(const Vector& theta, int cycles, Rng& rng) = 0;
  /// Does nothing if all the data are seen.
  virtual void advance_unseen(const Vector& theta, int cycles, Rng& rng) = 0;

  [[nodiscard]] virtual double log_h(const Vector& theta) const = 0;
  [[nodiscard]] virtual Vector log_h_each(const Matrix& thetas) const = 0;
  [[nodiscard]] virtual double log_h_gain(const Vector& from, const Vector& to) const = 0;
  /// The gradient of log h in the space's free coordinates.
  [[nodiscard]] virtual Vector score(const SearchSpace& space, const Vector& free) const = 0;
  /// Empty unless the model is an exponential family in its coupled parameters. `theta` only words
  /// an error.
  [[nodiscard]] virtual Vector statistics(const Vector& theta) const = 0;

  /// The unseen part, as a checkpoint keeps it. Only for a source that `can_save_completion`.
  [[nodiscard]] virtual std::vector<double> saved() const = 0;
  virtual void restore(const std::vector<double>& values) = 0;
};

template <AuxiliaryModel M>
class InnerChainOf final : public InnerChain {
 public:
  explicit InnerChainOf(const M& model) : model_(&model), simulator_(model) {}

  void restart_from(const InnerChain& other) override {
    simulator_.restart_from(static_cast<const InnerChainOf&>(other).simulator_.draw());
  }
  void advance(const Vector& theta, int cycles, Rng& rng) override {
    simulator_.advance(theta, cycles, rng);
  }
  void advance_unseen([[maybe_unused]] const Vector& theta, [[maybe_unused]] int cycles,
                      [[maybe_unused]] Rng& rng) override {
    if constexpr (AugmentedModel<M>)
      simulator_.advance_unseen(simulator_.draw(), theta, cycles, rng);
  }

  [[nodiscard]] double log_h(const Vector& theta) const override {
    return detail::log_h(*model_, simulator_.draw(), theta);
  }
  [[nodiscard]] Vector log_h_each(const Matrix& thetas) const override {
    return detail::log_h_each(*model_, simulator_.draw(), thetas);
  }
  [[nodiscard]] double log_h_gain(const Vector& from, const Vector& to) const override {
    return detail::log_h_gain(*model_, simulator_.draw(), from, to);
  }
  [[nodiscard]] Vector score(const SearchSpace& space, const Vector& free) const override {
    return free_score(*model_, simulator_.draw(), space, free);
  }
  [[nodiscard]] Vector statistics([[maybe_unused]] const Vector& theta) const override {
    if constexpr (BlockedModel<M>) {
      return coupled_statistics(simulator_.draw());
    } else if constexpr (ExponentialFamily<M>) {
      return guarded("statistics", theta,
                     [&]() -> Vector { return model_->statistics(simulator_.draw()); });
    } else {
      return {};
    }
  }

  [[nodiscard]] std::vector<double> saved() const override {
    if constexpr (CanSaveCompletion<M>) {
      return completion_values(*model_, simulator_.draw());
    } else {
      return {};
    }
  }
  void restore([[maybe_unused]] const std::vector<double>& values) override {
    if constexpr (CanSaveCompletion<M>) simulator_.draw() = restored_completion(*model_, values);
  }

 private:
  const M* model_;
  Simulator<M> simulator_;
};

/// What pooling and the evidence need to know of an auxiliary model.
struct ChainSource {
  std::function<std::unique_ptr<InnerChain>()> start;
  Index coupled = 0;  ///< Z depends on this many leading parameters.
  bool has_statistics = false;
  bool has_unseen_data = false;
  bool can_save_completion = false;
  double cycle_cost = 0;  ///< A `CostedModel`'s, and otherwise 0.
};

/// The model must outlive the result.
template <AuxiliaryModel M>
ChainSource chain_source(const M& model) {
  ChainSource source{[&model] { return std::unique_ptr<InnerChain>(new InnerChainOf<M>{model}); },
                     coupled_parameters(model), ExponentialFamily<M> || BlockedModel<M>,
                     has_unseen_data(model), CanSaveCompletion<M>};
  if constexpr (CostedModel<M>) source.cycle_cost = model.cycle_cost();
  return source;
}

/// Redraws any parameters that Z does not depend on, given a completion.
inline void move_uncoupled(const InnerChain& completion, Vector& theta, Index coupled,
                           const Prior& prior, Rng& rng) {
  if (coupled == theta.size()) return;
  slice_sample(
      theta, coupled, prior, [&](const Vector& at) { return completion.log_h(at); }, rng);
}

/// A completion of unseen data starts from the model's own guess, which may be far from typical, so
/// it settles for this many inner lengths.
inline constexpr int completion_settling = 4;

}  // namespace daavm::detail
