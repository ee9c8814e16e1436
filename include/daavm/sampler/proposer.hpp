#pragma once

#include <cstdint>
#include <numbers>
#include <vector>

#include "daavm/core/compiled.hpp"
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
  Proposer(const Proposal& proposal, Rng& rng);

  /// Mixes in jumps, if there are two modes or more.
  void jump_between(const std::vector<RoughMode>& modes, const Coordinates& coordinates);
  [[nodiscard]] bool was_jump() const { return was_jump_; }

  /// Sets `to`, and returns log q(from | to) - log q(to | from). The proposal counts as rejected
  /// unless `accept` follows. Parameters past the shape's are copied.
  double propose(const Vector& from, Vector& to, Rng& rng);

  void accept() {
    if (was_shaped_ && !was_jump_) state_.momentum.swap(next_momentum_);
  }

  /// Warm-up only: nudges the last step's size towards its kind's target acceptance rate.
  void adapt(bool accepted, bool screened_out, const AcceptanceTargets& targets);

  /// Ends warm-up. Where the shape has proved poor, the walk takes over most steps.
  void freeze();

  [[nodiscard]] ProposalState& state() { return state_; }

 private:
  static constexpr double quarter_turn = std::numbers::pi / 2;

  [[nodiscard]] bool is_stride() const { return shape_.dimension() == 1; }

  double stride(Rng& rng);

  /// Leaves the Student t invariant: it is a normal whose scale is drawn given the position.
  double rotate(Rng& rng);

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

#ifndef DAAVM_COMPILED
#include "daavm/sampler/proposer.ipp"
#endif
