#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/pooled/completion.hpp"
#include "daavm/pooled/langevin_steps.hpp"
#include "daavm/sampler/walker.hpp"

// Langevin steps on a noisy gradient: the data's score, less that of an inner chain which keeps
// running while theta moves.

namespace daavm::detail {

/// An unbiased estimate of the log posterior's gradient in the free coordinates, if `simulation`
/// and the completion in `data` have settled there.
inline Vector noisy_gradient(const InnerChain& data, const InnerChain& simulation,
                             const SearchSpace& space, const Prior& prior, const Vector& free) {
  Vector gradient = plus_scaled(data.score(space, free), -1, simulation.score(space, free));
  const Vector steps = space.difference_steps(free);
  Vector theta = space.coordinates().from_free(free);
  for (Index i = 0; i < free.size(); ++i) {
    const auto at = [&](double side) {
      theta[i] = space.coordinates()[i].from_free(free[i] + side * steps[i]);
      return side == 0 ? 0 : free_log_prior(prior, theta);
    };
    const double slope = (at(1) - at(-1)) / (2 * steps[i]);
    at(0);
    if (std::isfinite(slope)) gradient[i] += slope;
  }
  return gradient;
}

/// One chain, whose steps move the coupled parameters. Its inner chain restarts from the data with
/// each block of moves, and a block has a stream of its own. So a checkpoint needs only where the
/// block began, and can replay it. A completion runs on, since it may have slow modes of its own.
class LangevinChain {
 public:
  /// A block is this many inner lengths, of which one goes on settling.
  static constexpr int lengths_a_block = 40;

  /// The arguments must outlive it. It moves `theta` in place.
  LangevinChain(const SettledSource& source, const Prior& prior, const LangevinSteps& steps,
                int inner, Vector& theta, Rng& rng)
      : prior_(prior),
        space_(prior),
        steps_{steps, steps.mirrored()},
        coupled_(source.coupled),
        inner_(inner),
        block_moves_(lengths_a_block * inner / steps.spacing + 1),
        data_(source.start()),
        simulation_(source.start()),
        theta_(theta),
        moves_(block_moves_) {
    data_->advance_unseen(theta_, source.completion_length(), rng);
  }

  StepInfo step(Rng& rng) {
    constexpr unsigned bits_past_a_double = 11;
    if (moves_ == block_moves_) start_block(rng() >> bits_past_a_double);
    return move();
  }

  /// The block's seed, its moves so far, and where it began. Between blocks that is here.
  [[nodiscard]] std::vector<double> saved() const {
    std::vector<double> values = moves_ == block_moves_ ? place() : block_start_;
    values.insert(values.begin(), {static_cast<double>(block_seed_), static_cast<double>(moves_)});
    return values;
  }

  void restore(const std::vector<double>& values) {
    if (std::ssize(values) < 2 + theta_.size() || !(values[1] >= 0 && values[1] <= block_moves_)) {
      throw InputError("the checkpoint's pool does not fit this model");
    }
    data_->restore({values.begin() + 2 + theta_.size(), values.end()});
    if (values[1] == block_moves_) return;
    std::copy_n(values.begin() + 2, theta_.size(), theta_.data());
    start_block(static_cast<std::uint64_t>(values[0]));
    while (moves_ < values[1]) move();
  }

 private:
  /// Theta, and then any completion.
  [[nodiscard]] std::vector<double> place() const {
    std::vector<double> values = data_->saved();
    values.insert(values.begin(), theta_.data(), theta_.data() + theta_.size());
    return values;
  }

  void start_block(std::uint64_t seed) {
    block_seed_ = seed;
    block_start_ = place();
    rng_ = Rng{seed};
    moves_ = 0;
    simulation_->restart_from(*data_);
    simulation_->advance(theta_, inner_, rng_);
  }

  StepInfo move() {
    constexpr double longest_pull = 1;  // In sds. Only a wall in the posterior pulls harder.
    const LangevinSteps& steps = steps_[block_seed_ % 2];
    ++moves_;
    simulation_->advance(theta_, steps.spacing, rng_);
    data_->advance_unseen(theta_, steps.spacing, rng_);
    move_uncoupled(*data_, theta_, coupled_, prior_, rng_);
    const Vector whole = space_.coordinates().to_free(theta_);
    const Vector gradient =
        leading_part(noisy_gradient(*data_, *simulation_, space_, prior_, whole), coupled_);
    Vector along(coupled_);
    Vector normals(coupled_);
    for (Index k = 0; k < coupled_; ++k) {
      along[k] = steps.axes.col(k).dot(gradient);
      normals[k] = standard_normal(rng_);
    }
    Vector pull = product(steps.drift, along);
    for (double& part : pull) part = std::clamp(part, -longest_pull, longest_pull);
    const Vector stride = product(steps.axes, plus_scaled(pull, 1, product(steps.noise, normals)));
    const Vector free = plus_scaled(leading_part(whole, coupled_), 1, stride);
    const Vector next = space_.coordinates().from_free(with_leading_part(whole, free));
    if (!space_.allows(next) || data_->log_h(next) == -infinity) return {Outcome::outside_support};
    theta_ = next;
    return {Outcome::accepted};
  }

  const Prior& prior_;
  SearchSpace space_;
  /// A block takes one at random, so that what turning adds to the error cancels.
  std::array<LangevinSteps, 2> steps_;
  Index coupled_;
  int inner_;
  int block_moves_;
  std::unique_ptr<InnerChain> data_;  ///< The observed data, or a completion of them.
  std::unique_ptr<InnerChain> simulation_;
  Vector& theta_;
  std::vector<double> block_start_;
  std::uint64_t block_seed_ = 0;
  int moves_;
  Rng rng_;
};

/// The arguments must outlive the factory and its walkers.
inline WalkerFactory langevin_walkers(const SettledSource& source, const Prior& prior,
                                      const LangevinSteps& steps) {
  return [&](const Vector& theta, const Tuning& tuning, Rng& rng) {
    const auto state = std::make_shared<ChainState>(theta, tuning, rng, source.coupled);
    const auto chain = std::make_shared<LangevinChain>(source, prior, steps, tuning.inner,
                                                       state->current.theta, rng);
    Walker walker{state, [chain](Rng& stream) { return chain->step(stream); }};
    if (!source.has_unseen_data || source.can_save_completion) {
      walker.completion = [chain] { return chain->saved(); };
      walker.restore_completion = [chain](const std::vector<double>& values) {
        chain->restore(values);
      };
    }
    return walker;
  };
}

}  // namespace daavm::detail
