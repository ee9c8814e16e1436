#pragma once

#include "daavm/core/symmetric.hpp"
#include "daavm/estimators/score_sampler.hpp"

// A trust-region Newton method on simulated derivatives. The log likelihood's gradient is the
// data's score less the mean simulated score, and its curvature is their covariance.

namespace daavm::detail {

/// The log posterior's derivatives at one point of the free coordinates.
struct Derivatives {
  Vector free;
  Vector gradient;
  Matrix precision;

  [[nodiscard]] Vector newton_step() const;
  /// The length of `step` in standard deviations.
  [[nodiscard]] double length(const Vector& step) const;
};

/// `simulated` holds the moments of the scores that were simulated at `free`.
Derivatives derivatives_from(const ScoreSampler& scores, const Vector& free,
                             const Moments& simulated);

/// Newton's step or its diagonal (Jacobi) form, whichever gains more once `space` has limited it.
/// Far from the mode, noise in the correlations can make one coordinate use up the whole limit.
/// Test: "a step ignores the correlations when one coordinate would use up its limit".
Vector best_limited_step(const Derivatives& here, const SearchSpace& space);

/// Ascends from `start` until the mode is within about a standard deviation, with inner chains of
/// `inner` cycles. `safe` is a point to retreat towards if simulations run away at the start.
Derivatives approach_mode(ScoreSampler& scores, const Vector& start, const Vector& safe, int inner);

/// A point that the prior and the data allow: `free`, or else the first of a widening scatter.
/// Test: "the search leaves a start that the data rule out".
Vector allowed_start(const ScoreSampler& scores, const Vector& free);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/trust_region.ipp"
#endif
