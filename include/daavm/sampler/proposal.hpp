#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/sampler/mode_jump.hpp"
#include "daavm/sampler/options.hpp"

namespace daavm {

namespace detail {

/// The degrees of freedom of the shaped steps' Student t: close to the Gaussian where its mass
/// is, and heavier than a log-concave posterior further out.
inline double tail_dof(Index dimension) { return 8 + static_cast<double>(dimension); }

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

}  // namespace detail

/// Proposes steps in the coordinates where a Gaussian `shape` is standard normal.
///
/// The walk adds normal noise. A shaped step rotates the position with a momentum, which is a
/// Crank-Nicolson step that keeps its direction until a rejection reverses it; with one parameter
/// it is a stride of nearly fixed length. The noise of an auxiliary draw caps how long a step can
/// be, and keeping the direction lets short steps add up instead of diffusing.
class Proposal {
 public:
  explicit Proposal(Gaussian shape, ProposalKind kind = ProposalKind::random_walk)
      : shape_(std::move(shape)),
        from_(shape_.dimension()),
        to_(shape_.dimension()),
        next_momentum_(shape_.dimension()) {
    const double step = 1.65 / std::sqrt(shape_.dimension());
    state_.walk.size = step;
    state_.shaped.size = is_stride() ? step : std::min(step, quarter_turn);
    state_.shaped_share = kind == ProposalKind::random_walk ? 0 : 0.95;
    state_.momentum = Vector::Zero(shape_.dimension());
  }

  [[nodiscard]] const Gaussian& shape() const { return shape_; }

  /// Mixes in jumps, if there are two modes or more.
  void jump_between(const std::vector<detail::RoughMode>& modes, const Coordinates& coordinates) {
    jump_ = {modes, coordinates};
  }
  [[nodiscard]] bool was_jump() const { return was_jump_; }

  /// Draws the momentum. Call it once, before the first step.
  void start(Rng& rng) {
    for (double& value : state_.momentum) value = detail::standard_normal(rng);
  }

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
        to_[i] = from_[i] + state_.walk.size * detail::standard_normal(rng);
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
  void adapt(bool accepted, bool screened_out, double walk_target, double shaped_target) {
    // A rotation cannot grow without bound, so it is tuned on what its simulations yield alone.
    if (was_jump_ || (screened_out && was_shaped_ && !is_stride())) return;
    detail::StepSize& step = was_shaped_ ? state_.shaped : state_.walk;
    const double miss = (accepted ? 1 : 0) - (was_shaped_ ? shaped_target : walk_target);
    const double gain = 2 / std::pow(static_cast<double>(step.tried++) + 20, 0.75);
    const double largest = was_shaped_ && !is_stride() ? quarter_turn : 1e6;
    step.size = std::clamp(step.size * std::exp(gain * miss), 1e-9, largest);
    if (accepted) step.travelled += (to_ - from_).squaredNorm();
  }

  /// Ends warm-up. Where the shape has proved poor, the walk takes over most steps.
  void freeze() {
    const auto pace = [](const detail::StepSize& step) {
      return step.travelled / static_cast<double>(std::max<std::int64_t>(step.tried, 1));
    };
    if (state_.shaped.tried >= 50 && state_.walk.tried >= 5 &&
        pace(state_.walk) > 4 * pace(state_.shaped)) {
      state_.shaped_share = 0.3;
    }
  }

  [[nodiscard]] detail::ProposalState& state() { return state_; }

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
    for (double& value : state_.momentum)
      value = kept * value + fresh * detail::standard_normal(rng);
    const double dof = detail::tail_dof(from_.size());
    boost::random::gamma_distribution<double> chi_squared{
        (dof + static_cast<double>(from_.size())) / 2, 2};
    const double scale = std::sqrt((dof + from_.squaredNorm()) / chi_squared(rng));
    to_ = cosine * from_ + (sine * scale) * state_.momentum;
    next_momentum_ = cosine * state_.momentum - (sine / scale) * from_;
    return detail::log_student(from_, dof) - detail::log_student(to_, dof);
  }

  Gaussian shape_;
  detail::ProposalState state_;
  detail::ModeJump jump_;
  bool was_shaped_ = false;
  bool was_jump_ = false;
  Vector from_;
  Vector to_;
  Vector next_momentum_;
};

}  // namespace daavm
