#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/sampler/mode_jump.hpp"
#include "daavm/sampler/proposal.hpp"

namespace daavm::detail {

/// The degrees of freedom of the shaped steps' Student t: close to the Gaussian where its mass
/// is, and heavier than a log-concave posterior further out.
inline double tail_dof(Index dimension) { return 8 + static_cast<double>(dimension); }

/// The overall acceptance rates that warm-up aims at. Each is near the one that gives the most
/// effective draws a simulation on a Gaussian posterior. A screened walk pays little for a long
/// step, so it accepts less. Stage two's rate alone would be no target: behind a screen it does
/// not fall as steps grow.
struct AcceptanceTargets {
  double walk = 0;
  double shaped = 0;

  /// `ceiling` is the rate for a step of length zero, which is under 1 if a noisy estimate is kept.
  static AcceptanceTargets of(Index dimension, bool screens, double ceiling) {
    const double few = 1 / static_cast<double>(dimension);
    const double walk = screens ? 0.08 + 0.14 * few : 0.23 + 0.19 * few;
    return {walk * ceiling, (dimension == 1 ? 0.30 : 0.44) * ceiling};
  }
};

/// The size of one kind of step, and how it has fared in warm-up.
struct StepSize {
  double size = 1;
  std::int64_t tried = 0;
  double travelled = 0;  ///< The sum of the accepted steps' squared lengths.
};

/// All that changes in a proposal, and so all that a checkpoint keeps of it.
struct ProposalState {
  StepSize walk;
  StepSize shaped;
  double shaped_share = 0;
  Vector momentum;
};

/// Proposes steps in the coordinates where a Gaussian `shape` is standard normal.
///
/// The walk adds normal noise. A shaped step rotates the position with a momentum, which is a
/// Crank-Nicolson step that keeps its direction until a rejection reverses it; with one parameter
/// it is a stride of nearly fixed length. The noise of an auxiliary draw caps how long a step can
/// be, and keeping the direction lets short steps add up instead of diffusing.
class Proposer {
 public:
  Proposer(const Proposal& proposal, Rng& rng)
      : shape_(proposal.shape),
        from_(shape_.dimension()),
        to_(shape_.dimension()),
        next_momentum_(shape_.dimension()) {
    const double step = 1.65 / std::sqrt(shape_.dimension());
    state_.walk.size = step;
    state_.shaped.size = is_stride() ? step : std::min(step, quarter_turn);
    state_.shaped_share = proposal.kind == ProposalKind::random_walk ? 0 : 0.95;
    state_.momentum.resize(shape_.dimension());
    for (double& value : state_.momentum) value = standard_normal(rng);
  }

  /// Mixes in jumps, if there are two modes or more.
  void jump_between(const std::vector<RoughMode>& modes, const Coordinates& coordinates) {
    jump_ = {modes, coordinates};
  }
  [[nodiscard]] bool was_jump() const { return was_jump_; }

  /// Sets `to`, and returns log q(from | to) - log q(to | from). The proposal counts as rejected
  /// unless `accept` follows.
  double propose(const Vector& from, Vector& to, Rng& rng) {
    was_jump_ = jump_.is_due(rng);
    if (was_jump_) return jump_.propose(from, to, rng);
    shape_.whiten(from, from_);
    was_shaped_ = rng.uniform() < state_.shaped_share;
    double log_ratio = 0;
    if (!was_shaped_) {
      for (Index i = 0; i < to_.size(); ++i) {
        to_[i] = from_[i] + state_.walk.size * standard_normal(rng);
      }
    } else {
      log_ratio = is_stride() ? stride(rng) : rotate(rng);
      state_.momentum = -state_.momentum;
    }
    shape_.unwhiten(to_, to);
    return log_ratio + shape_.coordinates().log_jacobian(to) -
           shape_.coordinates().log_jacobian(from);
  }

  void accept() {
    if (was_shaped_ && !was_jump_) state_.momentum.swap(next_momentum_);
  }

  /// Warm-up only: nudges the last step's size towards its kind's target acceptance rate.
  void adapt(bool accepted, bool screened_out, const AcceptanceTargets& targets) {
    // A rotation cannot grow without bound, so it is tuned on what its simulations yield alone.
    if (was_jump_ || (screened_out && was_shaped_ && !is_stride())) return;
    StepSize& step = was_shaped_ ? state_.shaped : state_.walk;
    const double miss = (accepted ? 1 : 0) - (was_shaped_ ? targets.shaped : targets.walk);
    const double gain = 2 / std::pow(static_cast<double>(step.tried++) + 20, 0.75);
    const double largest = was_shaped_ && !is_stride() ? quarter_turn : 1e6;
    step.size = std::clamp(step.size * std::exp(gain * miss), 1e-9, largest);
    if (accepted) step.travelled += (to_ - from_).squaredNorm();
  }

  /// Ends warm-up. Where the shape has proved poor, the walk takes over most steps.
  void freeze() {
    const auto pace = [](const StepSize& step) {
      return step.travelled / static_cast<double>(std::max<std::int64_t>(step.tried, 1));
    };
    if (state_.shaped.tried >= 50 && state_.walk.tried >= 5 &&
        pace(state_.walk) > 4 * pace(state_.shaped)) {
      state_.shaped_share = 0.3;
    }
  }

  [[nodiscard]] ProposalState& state() { return state_; }

 private:
  static constexpr double quarter_turn = std::numbers::pi / 2;

  [[nodiscard]] bool is_stride() const { return shape_.dimension() == 1; }

  double stride(Rng& rng) {
    const double length = state_.shaped.size * (0.6 + 0.8 * rng.uniform());
    to_[0] = from_[0] + std::copysign(length, state_.momentum[0]);
    next_momentum_ = state_.momentum;
    return 0;
  }

  /// Leaves the Student t invariant: it is a normal whose scale is drawn given the position.
  double rotate(Rng& rng) {
    const double cosine = std::cos(state_.shaped.size);
    const double sine = std::sin(state_.shaped.size);
    // At a quarter turn a kept momentum would only swing the chain to and fro.
    const double kept = std::min(0.75, 3 * cosine);
    const double fresh = std::sqrt(1 - kept * kept);
    for (double& value : state_.momentum) value = kept * value + fresh * standard_normal(rng);
    const double dof = tail_dof(from_.size());
    boost::random::gamma_distribution<double> chi_squared{
        (dof + static_cast<double>(from_.size())) / 2, 2};
    const double scale = std::sqrt((dof + from_.squaredNorm()) / chi_squared(rng));
    to_ = cosine * from_ + (sine * scale) * state_.momentum;
    next_momentum_ = cosine * state_.momentum - (sine / scale) * from_;
    return log_student(from_, dof) - log_student(to_, dof);
  }

  Gaussian shape_;
  ProposalState state_;
  ModeJump jump_;
  bool was_shaped_ = false;
  bool was_jump_ = false;
  Vector from_;
  Vector to_;
  Vector next_momentum_;
};

}  // namespace daavm::detail
