#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>

#include "daavm/sampler/proposer.hpp"

namespace daavm::detail {

namespace stepping {

/// Over the root of the parameters: the best walk for an exchange chain, whose noise makes it
/// shorter than the 2.38 of an exact one.
inline constexpr double first_size = 1.65;
/// The rest are the walk's, which can leave a tail that the shape misses.
inline constexpr double shaped_share = 0.95;
/// Robbins and Monro's gain, `gain / (steps + delay)^decay`, and the range that keeps a size
/// finite.
inline constexpr double gain = 2, delay = 20, decay = 0.75;
inline constexpr double smallest_size = 1e-9, largest_size = 1e6;
/// The shape is poor if the walk travels this many times as fast, over so many steps of each.
inline constexpr double poor_pace = 4, poor_shaped_share = 0.3;
inline constexpr std::int64_t fewest_shaped = 50, fewest_walked = 5;
/// A stride is uniform on this range of its size, so that the chain does not stay on a grid.
inline constexpr double shortest_stride = 0.6, stride_range = 0.8;
/// The share of its momentum that a rotation keeps, and that share over the cosine of a wide one.
inline constexpr double persistence = 0.75, persistence_per_cosine = 3;

}  // namespace stepping

DAAVM_INLINE Proposer::Proposer(const Proposal& proposal, Rng& rng)
    : shape_(proposal.shape),
      from_(shape_.dimension()),
      to_(shape_.dimension()),
      next_momentum_(shape_.dimension()) {
  const double step = stepping::first_size / std::sqrt(shape_.dimension());
  state_.walk.size = step;
  state_.shaped.size = is_stride() ? step : std::min(step, quarter_turn);
  state_.shaped_share = proposal.kind == ProposalKind::random_walk ? 0 : stepping::shaped_share;
  state_.momentum.resize(shape_.dimension());
  for (double& value : state_.momentum) value = standard_normal(rng);
}

DAAVM_INLINE void Proposer::jump_between(const std::vector<RoughMode>& modes,
                                         const Coordinates& coordinates) {
  jump_ = {modes, coordinates};
}

DAAVM_INLINE double Proposer::propose(const Vector& from, Vector& to, Rng& rng) {
  for (Index i = shape_.dimension(); i < from.size(); ++i) to[i] = from[i];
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

DAAVM_INLINE void Proposer::adapt(bool accepted, bool screened_out,
                                  const AcceptanceTargets& targets) {
  // A rotation cannot grow without bound, so it is tuned on what its simulations yield alone.
  if (was_jump_ || (screened_out && was_shaped_ && !is_stride())) return;
  StepSize& step = was_shaped_ ? state_.shaped : state_.walk;
  const double miss = (accepted ? 1 : 0) - (was_shaped_ ? targets.shaped : targets.walk);
  const double gain = stepping::gain / std::pow(static_cast<double>(step.tried++) + stepping::delay,
                                                stepping::decay);
  const double largest = was_shaped_ && !is_stride() ? quarter_turn : stepping::largest_size;
  step.size = std::clamp(step.size * std::exp(gain * miss), stepping::smallest_size, largest);
  if (accepted) step.travelled += (to_ - from_).squaredNorm();
}

DAAVM_INLINE void Proposer::freeze() {
  const auto pace = [](const StepSize& step) {
    return step.travelled / static_cast<double>(std::max<std::int64_t>(step.tried, 1));
  };
  if (state_.shaped.tried >= stepping::fewest_shaped &&
      state_.walk.tried >= stepping::fewest_walked &&
      pace(state_.walk) > stepping::poor_pace * pace(state_.shaped)) {
    state_.shaped_share = stepping::poor_shaped_share;
  }
}

DAAVM_INLINE double Proposer::stride(Rng& rng) {
  const double length =
      state_.shaped.size * (stepping::shortest_stride + stepping::stride_range * rng.uniform());
  to_[0] = from_[0] + std::copysign(length, state_.momentum[0]);
  next_momentum_ = state_.momentum;
  return 0;
}

DAAVM_INLINE double Proposer::rotate(Rng& rng) {
  const double cosine = std::cos(state_.shaped.size);
  const double sine = std::sin(state_.shaped.size);
  // At a quarter turn a kept momentum would only swing the chain to and fro.
  const double kept = std::min(stepping::persistence, stepping::persistence_per_cosine * cosine);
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

}  // namespace daavm::detail
